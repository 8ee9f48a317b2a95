// The splits and the comparison that these papers share.
import { type Estimator, perClassSplits, type SearchSpace, stratifiedKFold } from "subspace-learn";
import type { Outcome } from "../../experiment.js";
import { type Lab, type Task, withNearest } from "../../lab.js";

type Data = Pick<Task, "X" | "y">;

export function perClass({ X, y }: Data, trainPerClass: number, repeats: number): Task {
  return { X, y, splits: perClassSplits(y, { trainPerClass, repeats }) };
}

/** Random splits that train on one of so many equal parts of each class. */
export function onePartIn({ X, y }: Data, parts: number, repeats: number): Task {
  const firstFolds = stratifiedKFold(y, { folds: parts, repeats }).filter((_, i) => i % parts === 0);
  return { X, y, splits: firstFolds.map(({ train, test }) => ({ train: test, test: train })) };
}

/** For a paper that reports the best of a grid on its test rows. */
export async function searchBothWays(
  lab: Lab,
  model: Estimator,
  grid: SearchSpace,
  task: Task,
  baseline: Estimator = withNearest(),
): Promise<Outcome> {
  return {
    ours: await lab.bestOnTest(model, grid, task),
    chosenOnTraining: await lab.chosenOnTraining(model, grid, task),
    baseline: await lab.score(baseline, task),
  };
}
