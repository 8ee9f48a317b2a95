import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { boolean, number, type OptionValues } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { decades, metric, normalize, stopping } from "../common-options.js";
import { LabelRegression, labelRegression, type Regression } from "./label-regression.js";

const declaration = {
  ...labelRegression,
  name: "DLSR",
  summary: "Discriminative least squares: ridge regression that lets an output overshoot its label for free.",
  options: {
    ridgePenalty: number({ default: 0.01, min: 0, grid: decades(-5, 0), doc: "β, the weight of the squared weights." }),
    fitIntercept: boolean({ default: false, grid: [false, true], doc: "Learn an offset for each output." }),
    normalize,
    metric: metric("cosine"),
    ...stopping(30, 1e-4, "the relative change of the weights"),
  },
  citation:
    "S. Xiang, F. Nie, G. Meng, C. Pan, C. Zhang, Discriminative Least Squares Regression for Multiclass " +
    "Classification and Feature Selection, IEEE Transactions on Neural Networks and Learning Systems, 2012.",
} satisfies Declaration;

const draggedRegression = solver<
  { X: Matrix; labels: Uint32Array } & OptionValues<typeof declaration.options>,
  Regression
>("DraggedRegression");

/**
 * Ridge regression onto labels that are dragged outwards wherever an output already lies beyond them.
 *
 * @example new DLSR().fit(X, y).predict(X)
 */
export class DLSR extends LabelRegression<typeof declaration> {
  static readonly declaration = declaration;

  protected regress(training: Training): Regression {
    return training.iterate(draggedRegression, { X: training.X, labels: training.labels, ...this.options });
  }
}
