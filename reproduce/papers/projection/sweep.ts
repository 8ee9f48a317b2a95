// Accuracy against dimension, for methods whose outputs come best first: one fit serves every dimension.
import { accuracy, type Matrix, type Split, stratifiedKFold, type Transformer } from "subspace-learn";
import type { Outcome } from "../../experiment.js";
import { type Lab, pick, type Task, withNearest } from "../../lab.js";

export const upTo = (last: number, step = 1) =>
  Array.from({ length: Math.floor(last / step) }, (_, i) => (i + 1) * step);

export const leadingColumns = (X: Matrix, count: number) => X.selectColumns([...Array(count).keys()]);

/** The position of the candidate with the best total, given each trial's scores of all candidates. */
export function bestCandidate(trials: readonly number[][]): number {
  const totals = trials[0].map((_, i) => trials.reduce((total, scores) => total + scores[i], 0));
  return totals.indexOf(Math.max(...totals));
}

/** The nearest neighbour's accuracy with the best of the models, cut to the best of the dimensions. */
export async function sweepDimensions(
  lab: Lab,
  models: readonly Transformer[],
  dimensions: readonly number[],
  task: Task,
): Promise<Outcome> {
  const { X, y, splits } = task;

  async function scoreCandidates({ train, test }: Split): Promise<number[]> {
    const [known, unknown] = [X.selectRows(train), X.selectRows(test)];
    const fits = models.map((model) => model.clone().fitAsync(known, pick(y, train), { pool: lab.pool }));
    return (await Promise.all(fits)).flatMap((model) => {
      const [references, queries] = [model.transform(known), model.transform(unknown)];
      return dimensions.map((count) => {
        const nearest = withNearest().fit(leadingColumns(references, count), pick(y, train));
        return 100 * accuracy(pick(y, test), nearest.predict(leadingColumns(queries, count)));
      });
    });
  }

  async function chooseWithin(rows: readonly number[]): Promise<number> {
    const folds = stratifiedKFold(pick(y, rows), { folds: 3 });
    const trials = folds.map(({ train, test }) =>
      scoreCandidates({ train: pick(rows, train), test: pick(rows, test) }),
    );
    return bestCandidate(await Promise.all(trials));
  }

  const onTest = await Promise.all(splits.map(scoreCandidates));
  const choices = await Promise.all(splits.map(({ train }) => chooseWithin(train)));
  const best = bestCandidate(onTest);
  return {
    ours: onTest.map((scores) => scores[best]),
    chosenOnTraining: onTest.map((scores, split) => scores[choices[split]]),
    baseline: await lab.score(withNearest(), task),
  };
}
