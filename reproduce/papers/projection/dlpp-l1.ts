import { DLPPL1 } from "subspace-learn";
import type { Experiment, Paper } from "../../experiment.js";
import { pick } from "../../lab.js";
import { sweepDimensions, upTo } from "./sweep.js";
import { perClass } from "./tasks.js";

const MOST_AXES = 100;
const LAST_DIGIT = 10;

const onAlphadigits = (group: "digits" | "letters", figure: number): Experiment => ({
  method: "DLPP-L1",
  protocol: `Alphadigits, ${group}, 9 a class, 10 splits`,
  published: [figure, "Table I"],
  sameData: true,
  remark: `The paper picks the dimension on its test rows, and gives no range; ours goes up to 59 for digits and ${MOST_AXES} for letters.`,
  async run(lab) {
    const { X, y } = await lab.read("binaryalphadigs.mat");
    const rows = [...y.keys()].filter((row) => (Number(y[row]) <= LAST_DIGIT ? "digits" : "letters") === group);
    const task = perClass({ X: X.selectRows(rows), y: pick(y, rows) }, 9, 10);
    // An inner fold trains on 6 rows a class, which bounds the axes.
    const axes = Math.min(MOST_AXES, 6 * new Set(task.y).size - 1);
    return sweepDimensions(lab, [new DLPPL1({ stepRule: "fixed", nComponents: axes })], upTo(axes), task);
  },
});

export const dlppL1: Paper = {
  name: "DLPP-L1",
  authors: "Zhong et al.",
  experiments: [onAlphadigits("digits", 85.9), onAlphadigits("letters", 69.3)],
};
