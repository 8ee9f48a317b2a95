import { type Estimator, JGSC, KNeighborsClassifier, Pipeline, RJGSC, stratifiedKFold } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { unitLength } from "./data.js";

const onFaces = (coder: Estimator, method: string, set: string): Experiment => ({
  method,
  protocol: `${set}, 10 folds, 5 nearest neighbours`,
  published: null,
  sameData: true,
  baseline: "5-NN",
  remark:
    "The paper has only plots. We fold once, not ten times, try three sparsities in 3 inner folds, and keep half of " +
    "two atoms for each training row, where it has an atom for each pixel.",
  async run(lab) {
    const { X, y } = await lab.read(`warp${set}.mat`);
    const task = { X: unitLength(X), y, splits: stratifiedKFold(y, { folds: 10 }) };
    const vote = new KNeighborsClassifier({ nNeighbors: 5 });
    return {
      ours: await lab.chosenOnTraining(new Pipeline([coder, vote]), { sparsity: [0.01, 0.05, 0.2] }, task),
      baseline: await lab.score(vote, task),
    };
  },
});

export const jgsc: Paper = {
  name: "JGSC",
  authors: "Zhu et al.",
  experiments: [
    onFaces(new JGSC(), "JGSC", "AR10P"),
    onFaces(new RJGSC(), "RJGSC", "AR10P"),
    onFaces(new JGSC(), "JGSC", "PIE10P"),
  ],
};
