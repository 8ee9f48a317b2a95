import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { boolean, number, type OptionValues } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { decades } from "../shared/common-options.js";
import { DLSR, DraggedRegression } from "./dlsr.js";
import type { Regression } from "./label-regression.js";

const declaration = {
  ...DLSR.declaration,
  name: "FDLSR",
  summary: "Fisher discriminative least squares: DLSR whose targets are also pulled together within each class.",
  options: {
    dragWeight: number({
      default: 1,
      above: 0,
      grid: decades(-2, 0),
      doc: "α, how closely the targets keep to the dragged labels.",
    }),
    fisherWeight: number({
      default: 1,
      min: 0,
      grid: decades(-3, 0),
      doc: "λ, how strongly the targets of a class are pulled together.",
    }),
    exactTargets: boolean({
      default: true,
      doc: "Solve for the targets exactly. False is the paper's step, which reaches the same limit more slowly.",
    }),
    ...DLSR.declaration.options,
  },
  citation:
    "Z. Chen, X.-J. Wu, J. Kittler, Fisher Discriminative Least Squares Regression for Image Classification, " +
    "arXiv, 2019.",
} satisfies Declaration;

const fisherDraggedRegression = solver<
  { X: Matrix; labels: Uint32Array } & OptionValues<typeof declaration.options>,
  Regression
>("Fdlsr");

/**
 * A good first choice for faces and embeddings with two or more rows in each class.
 *
 * @example new FDLSR({ ridgePenalty: 0.1 }).fit(X, y).predict(X)
 */
export class FDLSR extends DraggedRegression<typeof declaration> {
  static readonly declaration = declaration;

  protected drag(training: Training, ridgePenalty: number): Regression {
    const { X, labels } = training;
    return training.iterate(fisherDraggedRegression, { X, labels, ...this.options, ridgePenalty });
  }
}
