import { DLSL, perClassSplits } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { withNearest } from "../../lab.js";
import { DISGUISES, disguisedAr, plainAr, type Samples, stack, subset, unitLength } from "./data.js";

function divide(samples: Samples, trainPerClass: number) {
  const [{ train, test }] = perClassSplits(samples.y, { trainPerClass, repeats: 1 });
  return { train: subset(samples, train), test: subset(samples, test) };
}

const onAr = (disguise: keyof typeof DISGUISES, figure: number): Experiment => ({
  method: "DLSL",
  protocol: `AR with ${disguise}, 7 plain + 1 occluded per class, 1 split`,
  published: [figure, "Table 6"],
  sameData: false,
  remark:
    "Our images are 55 × 40, not 64 × 64, and the paper does not say which ones train, so we draw them at random. " +
    "As there, the fit sees the test rows without their labels.",
  async run(lab) {
    const plain = await plainAr(lab);
    const parts = [divide(plain, 7), divide(await disguisedAr(lab, DISGUISES[disguise], plain), 1)];
    const [train, test] = [stack(...parts.map((part) => part.train)), stack(...parts.map((part) => part.test))];
    const { X, y } = stack(train, test);
    const rows = [...y.keys()];
    const split = { train: rows.slice(0, train.y.length), test: rows.slice(train.y.length) };
    const task = { X: unitLength(X), y, splits: [split] };
    return {
      ours: await lab.score(new DLSL(), { ...task, target: task.X.selectRows(split.test) }),
      baseline: await lab.score(withNearest(), task),
    };
  },
});

export const dlsl: Paper = {
  name: "DLSL",
  authors: "Liao and Gu",
  experiments: [onAr("sunglasses", 90.33), onAr("scarves", 87.88)],
};
