import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { boolean, number, type OptionValues } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { decades, metric, normalize, stopping } from "../shared/common-options.js";
import { type Chosen, chooseRidge, chosenRidge, ridgeInUse, withAutoRidge } from "../shared/ridge.js";
import { LabelRegression, labelRegression, type Regression } from "./label-regression.js";

const declaration = {
  ...labelRegression,
  name: "DLSR",
  summary: "Discriminative least squares: ridge regression that lets an output overshoot its label for free.",
  options: {
    ridgePenalty: withAutoRidge(
      number({ default: 0.01, min: 0, grid: decades(-5, 0), doc: "β, the weight of the squared weights." }),
    ),
    fitIntercept: boolean({ default: false, grid: [false, true], doc: "Learn an offset for each output." }),
    normalize,
    metric: metric("cosine"),
    ...stopping(30, 1e-4, "the relative change of the weights"),
  },
  state: { ...labelRegression.state, ...chosenRidge },
  citation:
    "S. Xiang, F. Nie, G. Meng, C. Pan, C. Zhang, Discriminative Least Squares Regression for Multiclass " +
    "Classification and Feature Selection, IEEE Transactions on Neural Networks and Learning Systems, 2012.",
} satisfies Declaration;

const draggedRegression = solver<
  { X: Matrix; labels: Uint32Array } & OptionValues<typeof declaration.options>,
  Regression
>("Dlsr");

/** What DLSR and FDLSR share. "auto" is the best penalty for their first step, which is plain ridge regression. */
export abstract class DraggedRegression<D extends Declaration & typeof declaration> extends LabelRegression<D> {
  protected abstract drag(training: Training, ridgePenalty: number): Regression;

  protected regress(training: Training): Regression & Chosen {
    const { ridgePenalty, ...preparation } = this.options as OptionValues<typeof declaration.options>;
    if (ridgePenalty !== "auto") return this.drag(training, ridgePenalty);
    const { penalty } = chooseRidge({ X: training.X, labels: training.labels, ...preparation, elsewhere: 0 });
    return { ...this.drag(training, penalty), chosenRidge: penalty };
  }

  /** The value in use, also if the option is "auto". */
  get ridgePenalty(): number {
    return ridgeInUse(this.options.ridgePenalty, this.fitted.state);
  }
}

/**
 * Ridge regression onto labels that are dragged outwards wherever an output already lies beyond them.
 *
 * @example new DLSR().fit(X, y).predict(X)
 */
export class DLSR extends DraggedRegression<typeof declaration> {
  static readonly declaration = declaration;

  protected drag(training: Training, ridgePenalty: number): Regression {
    const { X, labels } = training;
    return training.iterate(draggedRegression, { X, labels, ...this.options, ridgePenalty });
  }
}
