import { KernelFractionalStepDA, type KernelOption, perClassSplits } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { withNearest } from "../../lab.js";

const DIMENSIONS = { nComponents: [10, 15, 20, 30, 39] };

function onOrl(name: string, kernel: KernelOption, figure: number): Experiment {
  return {
    method: "Fractional-step KDA",
    protocol: `ORL, ${name}, 3 train, dimension chosen on test rows`,
    published: [figure, "Table A.1"],
    sameData: false,
    remark: "The paper has 200 people of FERET. ORL has 40, at the same size. We try 5 dimensions on 10 splits.",
    async run(lab) {
      const { X, y } = await lab.read("orl_faces");
      const task = { X, y, splits: perClassSplits(y, { trainPerClass: 3, repeats: 10 }) };
      const model = withNearest(new KernelFractionalStepDA({ kernel, weightPower: 12 }));
      return {
        ours: await lab.bestOnTest(model, DIMENSIONS, task),
        chosenOnTraining: await lab.chosenOnTraining(model, DIMENSIONS, task),
        baseline: await lab.score(withNearest(), task),
      };
    },
  };
}

export const FRACTIONAL_STEP: Paper = {
  name: "Fractional-step KDA",
  authors: "Dai et al.",
  experiments: [
    onOrl("cosine polynomial 0.4", { type: "cosinePolynomial", degree: 0.4, gamma: 1e-9 }, 90.0),
    onOrl("non-normal RBF 1.8", { type: "nonNormalRbf", degree: 1.8, gamma: 1e-9 }, 91.65),
  ],
};
