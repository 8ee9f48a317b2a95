import {
  EigenRegularizedKDA,
  GradientOrientations,
  gridSearchAsync,
  type ImageShape,
  perClassSplits,
  type Split,
} from "subspace-learn";
import type { Experiment, Outcome, Paper } from "../../experiment.js";
import { type Lab, pick, type Task, withNearest } from "../../lab.js";
import { arFaces, type Shot } from "./ar-faces.js";

const WIDTHS = { "kernel.gammaScale": [1 / 16, 0.25, 1] };
const ORIENTATIONS =
  "Orientations take forward differences, and the direction of their training mean is projected out.";
const total = (scores: readonly number[]) => scores.reduce((a, b) => a + b);

type Input = "orientations" | "pixels";

/**
 * The rows of one split as the method sees them. A lit or occluded face holds only a part of the training mean, so
 * centring would leave the rest of it, negated, in every such row. Its direction is removed first.
 */
function seenAs(input: Input, imageShape: ImageShape, { X, y }: Task, split: Split): Task {
  if (input === "pixels") return { X, y, splits: [split] };
  const orientations = new GradientOrientations({ imageShape, differences: "forward", projectOutMean: true });
  return { X: orientations.fit(X.selectRows(split.train)).transform(X), y, splits: [split] };
}

/** The width is chosen on each split's training rows, and then one dimension for all splits on their test rows. */
async function recognise(lab: Lab, input: Input, imageShape: ImageShape, images: Task): Promise<Outcome> {
  const { y } = images;
  const model = new EigenRegularizedKDA({ spectrum: "null" });
  const dimensions = [0.5, 0.75, 1].map((share) => Math.round(share * (new Set(y).size - 1)));
  const bySplit: number[][] = [];
  const [chosenOnTraining, baseline]: number[][] = [[], []];
  for (const split of images.splits) {
    const task = seenAs(input, imageShape, images, split);
    const options = { grid: WIDTHS, folds: 3, refit: false, pool: lab.pool };
    const tuned = await gridSearchAsync(model, task.X.selectRows(split.train), pick(y, split.train), options);
    const scores = dimensions.map((nComponents) => lab.score(tuned.model.clone({ nComponents }), task));
    bySplit.push((await Promise.all(scores)).flat());
    const grid = { ...WIDTHS, nComponents: dimensions.toReversed() };
    chosenOnTraining.push(...(await lab.chosenOnTraining(model, grid, task)));
    baseline.push(...(await lab.score(withNearest(), task)));
  }
  const byDimension = dimensions.map((_, i) => bySplit.map((scores) => scores[i]));
  const ours = byDimension.reduce((best, scores) => (total(scores) > total(best) ? scores : best));
  return { ours, chosenOnTraining, baseline };
}

const onYaleB = (input: Input, figure: number): Experiment => ({
  method: "ER-KDA",
  protocol: `Extended Yale B ${input}, 5 train, dimension chosen on test rows`,
  published: [figure, "Table I"],
  sameData: false,
  remark:
    "Ours are 32 × 32; the paper's are aligned by hand at 64 × 64. We try 3 widths and 3 dimensions on 20 splits. " +
    ORIENTATIONS,
  async run(lab) {
    const { X, y } = await lab.read("YaleB_32x32.mat");
    const splits = perClassSplits(y, { trainPerClass: 5, repeats: 20 });
    return recognise(lab, input, [32, 32], { X, y, splits });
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
    `${ORIENTATIONS} The nearest neighbour does better without these options: 90.0, 87.7 and 76.1.`,
  run: async (lab) => recognise(lab, input, [40, 55], await arFaces(lab, ["neutral", "expressions"], [test])),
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
