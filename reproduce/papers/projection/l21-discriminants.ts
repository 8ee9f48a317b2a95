import { L21FLDA, L21SDA, Normalizer } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { withNearest } from "../../lab.js";
import { perClass } from "./tasks.js";

const FILES = { ORL: "ORL.mat", "Extended Yale B": "YaleB_32x32.mat" };
const METHODS = {
  // The paper keeps the eigenvectors of the within-class scatter.
  L21FLDA: () => new L21FLDA({ basis: "within", pcaEnergy: 1, sparsity: 0 }),
  L21SDA: () => new L21SDA({ sparsity: 0 }),
};

type Setup = [method: keyof typeof METHODS, data: keyof typeof FILES, trainPerClass: number, repeats: number];

function experiment(setup: Setup, published: Experiment["published"], { penalty = true } = {}): Experiment {
  const [method, data, trainPerClass, repeats] = setup;
  return {
    method,
    protocol: `${data}, ${trainPerClass} a person, ${repeats} splits${penalty ? "" : ", no penalty"}`,
    published,
    sameData: true,
    remark: penalty
      ? "The paper has 50 splits, and does not give the scale of the pixels that its penalties suit. We scale rows to " +
        "unit length, and choose among three relative penalties by 3-fold cross-validation."
      : undefined,
    async run(lab) {
      const task = perClass(await lab.read(FILES[data]), trainPerClass, repeats);
      const model = withNearest(new Normalizer(), METHODS[method]());
      return {
        ours: await (penalty
          ? lab.chosenOnTraining(model, { sparsity: [0.005, 0.02, 0.1] }, task)
          : lab.score(model, task)),
        baseline: await lab.score(withNearest(new Normalizer()), task),
      };
    },
  };
}

export const l21Discriminants: Paper = {
  name: "L21FLDA",
  authors: "Shi et al.",
  experiments: [
    experiment(["L21FLDA", "ORL", 5, 50], [93.24, "Table 1"], { penalty: false }),
    experiment(["L21SDA", "ORL", 5, 50], [77.56, "Table 1"], { penalty: false }),
    experiment(["L21FLDA", "ORL", 5, 50], [93.29, "Table 2"]),
    experiment(["L21SDA", "ORL", 5, 20], [92.4, "Table 2"]),
    experiment(["L21FLDA", "Extended Yale B", 20, 10], [94.4, "Table 3"]),
    experiment(["L21SDA", "Extended Yale B", 20, 10], [94.23, "Table 3"]),
  ],
};
