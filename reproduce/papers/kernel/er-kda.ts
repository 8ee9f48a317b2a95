import {
  EigenRegularizedKDA,
  GradientOrientations,
  gridSearchAsync,
  type ImageShape,
  perClassSplits,
} from "subspace-learn";
import type { Experiment, Outcome, Paper } from "../../experiment.js";
import { type Lab, pick, type Task, withNearest } from "../../lab.js";
import { arFaces, type Shot } from "./ar-faces.js";

const WIDTHS = { "kernel.gammaScale": [1 / 16, 0.25, 1] };
const total = (scores: readonly number[]) => scores.reduce((a, b) => a + b);

/** The width is chosen on each split's training rows, and then one dimension for all splits on their test rows. */
async function recognise(lab: Lab, task: Task): Promise<Outcome> {
  const { X, y } = task;
  const model = new EigenRegularizedKDA({ spectrum: "null" });
  const dimensions = [0.5, 0.75, 1].map((share) => Math.round(share * (new Set(y).size - 1)));
  const bySplit = await Promise.all(
    task.splits.map(async (split) => {
      const options = { grid: WIDTHS, folds: 3, refit: false, pool: lab.pool };
      const tuned = await gridSearchAsync(model, X.selectRows(split.train), pick(y, split.train), options);
      const scores = dimensions.map((nComponents) =>
        lab.score(tuned.model.clone({ nComponents }), { X, y, splits: [split] }),
      );
      return (await Promise.all(scores)).flat();
    }),
  );
  const byDimension = dimensions.map((_, i) => bySplit.map((scores) => scores[i]));
  return {
    ours: byDimension.reduce((best, scores) => (total(scores) > total(best) ? scores : best)),
    chosenOnTraining: await lab.chosenOnTraining(model, { ...WIDTHS, nComponents: dimensions.toReversed() }, task),
    baseline: await lab.score(withNearest(), task),
  };
}

type Input = "orientations" | "pixels";

const seenAs = (input: Input, imageShape: ImageShape, task: Task): Task =>
  input === "pixels" ? task : { ...task, X: new GradientOrientations({ imageShape }).fitTransform(task.X) };

const onYaleB = (input: Input, figure: number): Experiment => ({
  method: "ER-KDA",
  protocol: `Extended Yale B ${input}, 5 train, dimension chosen on test rows`,
  published: [figure, "Table I"],
  sameData: false,
  remark:
    "Ours are 32 × 32; the paper's are aligned by hand at 64 × 64. We try 3 widths and 3 dimensions on 20 splits.",
  async run(lab) {
    const { X, y } = await lab.read("YaleB_32x32.mat");
    const splits = perClassSplits(y, { trainPerClass: 5, repeats: 20 });
    return recognise(lab, seenAs(input, [32, 32], { X, y, splits }));
  },
});

const onAr = (input: Input, change: string, test: Shot, published: Experiment["published"]): Experiment => ({
  method: "ER-KDA",
  protocol: `AR ${input}, ${change}, dimension chosen on test rows`,
  published,
  sameData: false,
  remark:
    "Ours are 55 × 40; the paper's are aligned by hand at 64 × 64. Our files do not name the sittings, so we tell " +
    "the clean images apart by likeness and test on the occluded ones of both. We try 3 widths and 3 dimensions. " +
    "On occluded orientations the paper's kernel PCA is also 17 points above our baseline, which points to the images.",
  run: async (lab) => recognise(lab, seenAs(input, [40, 55], await arFaces(lab, ["neutral", "expressions"], [test]))),
});

export const ER_KDA: Paper = {
  name: "ER-KDA",
  authors: "Zafeiriou et al.",
  experiments: [
    onYaleB("orientations", 100),
    onYaleB("pixels", 78.3),
    onAr("orientations", "expressions", "otherExpressions", [100, "Table III"]),
    onAr("orientations", "lighting", "otherLights", [100, "Table IV"]),
    onAr("orientations", "occlusion", "occluded", [95.67, "Table V"]),
    onAr("pixels", "occlusion", "occluded", [24.75, "Table V"]),
  ],
};
