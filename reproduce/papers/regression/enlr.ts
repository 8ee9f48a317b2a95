import { DENLR, ENLR, type Estimator, MENLR, type SearchSpace } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { withNearest } from "../../lab.js";
import { perClassTask, RANDOM_FACES, randomFacesAr } from "./data.js";

const onYaleB = (model: Estimator, method: string, figure: number, grid: SearchSpace = {}): Experiment => ({
  method,
  protocol: "Extended Yale B, 20 per class, 10 splits",
  published: [figure, "Table I"],
  sameData: true,
  remark: "Three ridge penalties are tried in 3 folds of the training rows. The paper tries 81 settings in 10 folds.",
  async run(lab) {
    const task = perClassTask(await lab.read("YaleB_32x32.mat"), 20);
    return {
      ours: await lab.chosenOnTraining(model, { ridgePenalty: [0.002, 0.02, 0.2], ...grid }, task),
      baseline: await lab.score(withNearest(), task),
    };
  },
});

export const enlr: Paper = {
  name: "ENLR",
  authors: "Zhang et al.",
  experiments: [
    onYaleB(new ENLR(), "ENLR", 94.28),
    onYaleB(new DENLR(), "DENLR", 96.66),
    {
      ...onYaleB(new MENLR(), "MENLR", 97.27, { maxIter: [12, 500] }),
      remark:
        "Searched as for ENLR, and with `maxIter` 12 or 500. The authors' program stops short of the optimum, and 12 " +
        "iterations give its predictions.",
    },
    {
      method: "DENLR",
      protocol: "AR with occlusion, 11 per class, 10 splits, default options",
      published: [95.69, "Table IV"],
      sameData: false,
      remark: RANDOM_FACES,
      async run(lab) {
        const task = perClassTask(await randomFacesAr(lab), 11);
        return { ours: await lab.score(new DENLR(), task), baseline: await lab.score(withNearest(), task) };
      },
    },
  ],
};
