import { SubspaceKernelFeatures, stratifiedKFold } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { type Task, withNearest } from "../../lab.js";
import { rotated } from "./data.js";

const [FOLDS, REPEATS] = [5, 20];
const WIDTHS = { "kernel.gammaScale": [1 / 64, 1 / 16, 0.25, 1, 4] };

function onGenes(name: string, error: number): Experiment {
  return {
    method: "SKFE",
    protocol: `${name}, 20 × 5 folds, width chosen on test rows`,
    published: [100 - error, "Table 2"],
    sameData: true,
    async run(lab) {
      const genes = rotated(await lab.read(`genes/${name.replaceAll(" ", "_")}.mat`));
      const splits = stratifiedKFold(genes.y, { folds: FOLDS, repeats: REPEATS });
      const repeats = Array.from({ length: REPEATS }, (_, i) => splits.slice(i * FOLDS, (i + 1) * FOLDS));
      const eachRepeat = (score: (task: Task) => Promise<number[]>) =>
        Promise.all(repeats.map(async (splits) => (await score({ ...genes, splits })).reduce((a, b) => a + b) / FOLDS));
      const model = withNearest(new SubspaceKernelFeatures());
      return {
        ours: await eachRepeat((task) => lab.bestOnTest(model, WIDTHS, task)),
        chosenOnTraining: await eachRepeat((task) => lab.chosenOnTraining(model, WIDTHS, task)),
        baseline: await eachRepeat((task) => lab.score(withNearest(), task)),
      };
    },
  };
}

export const SKFE: Paper = {
  name: "SKFE",
  authors: "Wu and Farquhar",
  experiments: [
    onGenes("Brain Tumor 1", 12.0),
    onGenes("Brain Tumor 2", 27.3),
    onGenes("Leukemia 1", 4.86),
    onGenes("DLBCL", 3.57),
  ],
};
