import { type Estimator, Imputer, Normalizer, Pipeline, RLAR, type SearchSpace } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { type Lab, type Task, withNearest } from "../../lab.js";
import { onePartIn, perClass, searchBothWays } from "./tasks.js";

const DECADES = [0.001, 0.01, 0.1, 1, 10];
const remark =
  "The paper has 10 splits, and searches 10 × 10 values of α and β, seemingly on its test rows; we try 5 × 5 on " +
  'the UCI sets and 4 × 2 on images. We read its "normalized" as rows of unit length.';

function search(lab: Lab, grid: SearchSpace, task: Task, ...cleaning: Estimator[]) {
  const steps = [...cleaning, new Normalizer()];
  return searchBothWays(lab, new Pipeline([...steps, new RLAR()]), grid, task, withNearest(...steps));
}

const onUci = (name: string, figure: number, label = "last"): Experiment => ({
  method: "RLAR",
  protocol: `${name}, 20 % for training, 10 splits`,
  published: [figure, "Table II"],
  sameData: true,
  remark,
  async run(lab) {
    const task = onePartIn(await lab.read(`uci/${name.toLowerCase()}.arff`, { label }), 5, 10);
    return search(lab, { sparsityPenalty: DECADES, locality: DECADES }, task, new Imputer());
  },
});

const onImages = (
  name: string,
  file: string,
  trainPerClass: number,
  published: Experiment["published"],
): Experiment => ({
  method: "RLAR",
  protocol: `${name}, ${trainPerClass} a class, 5 splits`,
  published,
  sameData: true,
  remark,
  async run(lab) {
    const task = perClass(await lab.read(file), trainPerClass, 5);
    return search(lab, { sparsityPenalty: [0.01, 0.05, 0.1, 0.5], locality: [0.1, 1] }, task);
  },
});

export const rlar: Paper = {
  name: "RLAR",
  authors: "Hu and Zhang",
  experiments: [
    {
      ...onUci("Dermatology", 95.99),
      remark:
        "Searched as the other UCI sets. The paper's whole grid gives 93.9; standardising the columns in place of the " +
        'rows gives 95.1, so its unspecified "normalized" may be the cause.',
    },
    onUci("Diabetes", 57.0),
    onUci("Ionosphere", 86.76),
    onUci("Iris", 96.58),
    onUci("Wine", 90.34, "first"),
    onImages("Alphadigits", "binaryalphadigs.mat", 13, [66.92, "Table III"]),
    onImages("Extended Yale B", "YaleB_32x32.mat", 15, [95.07, "Table IV"]),
    onImages("COIL20", "COIL20.mat", 20, [98.58, "Table VI"]),
  ],
};
