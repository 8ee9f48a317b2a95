import { type Estimator, KernelDA, KernelNDA, KernelSDA, Pipeline, type SearchSpace, SVC } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { type Lab, withNearest } from "../../lab.js";
import { arFaces } from "./ar-faces.js";
import { readParts, trainingOnFirst } from "./data.js";

const monk = (n: number) => (lab: Lab) => readParts(lab, `uci/monks-${n}.train`, `uci/monks-${n}.test`);

// The paper does not give the last two splits. With these, the largest class is 82.1 % and 64.3 % of the test rows,
// which are the figures that its Table IV repeats wherever a method fails.
const SETS = {
  "Monk 1": monk(1),
  "Monk 2": monk(2),
  "Monk 3": monk(3),
  "Ionosphere, first 200 train": async (lab: Lab) => trainingOnFirst(200, await lab.read("uci/ionosphere.arff")),
  "Pima, first 600 train": async (lab: Lab) => trainingOnFirst(600, await lab.read("uci/diabetes.arff")),
  "AR, one sitting trains": (lab: Lab) =>
    arFaces(lab, ["neutral", "expressions", "lights"], ["otherNeutral", "otherExpressions", "otherLights"]),
};

const column =
  (method: string, classifier: string, table: string, model: () => Estimator, grid?: SearchSpace) =>
  (name: keyof typeof SETS, figure: number, remark?: string): Experiment => ({
    method,
    protocol: `${name}, ${classifier}`,
    published: [figure, table],
    sameData: true,
    remark,
    async run(lab) {
      const task = await SETS[name](lab);
      const ours = grid ? lab.chosenOnTraining(model(), grid, task, 10) : lab.score(model(), task);
      return { ours: await ours, baseline: await lab.score(withNearest(), task) };
    },
  });

const kda = column("KDA", "nearest mean", "Table I", () => new KernelDA());
const ksda = column("KSDA", "1-NN", "Table II", () => withNearest(new KernelSDA()));
const knda = column("KNDA", "1-NN", "Table II", () => withNearest(new KernelNDA({ nComponents: 100 })), {
  "KernelNDA.nNeighbors": [1, 3, 5, 9],
});
const KNDA_RANK = "The paper keeps every direction, whose number varies from fold to fold; we keep 100.";
const ksdaSvm = column(
  "KSDA",
  "linear SVM",
  "Table IV",
  () => new Pipeline([new KernelSDA(), new SVC({ kernel: "linear" })]),
);

export const KSDA: Paper = {
  name: "KSDA",
  authors: "You et al.",
  experiments: [
    kda("Monk 1", 84.0),
    kda("Pima, first 600 train", 78.6),
    ksda("Monk 1", 89.1),
    ksda("Monk 2", 77.8),
    ksda(
      "Monk 3",
      94.4,
      "The criterion picks 3 subclasses; with 1 we get 94.4. The paper states no ridge, and none from 0.0001 to 10 gives more than 92.8.",
    ),
    ksda("Ionosphere, first 200 train", 94.4),
    ksda(
      "Pima, first 600 train",
      75.0,
      "On 168 test rows, 1 to 5 or 10 subclasses give 63.1 to 72.6, and a count for each class 73.2. Ridges and scaling do not close the gap. The paper's PCA baseline is also 3.6 points above ours.",
    ),
    {
      ...ksda("AR, one sitting trains", 96.7),
      sameData: false,
      remark:
        "Ours are 55 × 40 and leave out the occluded images; the paper's are aligned to 29 × 21 and include them.",
    },
    knda("Monk 2", 85.0, KNDA_RANK),
    knda("Ionosphere, first 200 train", 87.4, KNDA_RANK),
    ksdaSvm("Monk 3", 95.6),
    ksdaSvm("Ionosphere, first 200 train", 93.4),
  ],
};
