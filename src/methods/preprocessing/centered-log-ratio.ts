import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { Logarithm, logarithm } from "./logarithm.js";
import { byView, centerRows } from "./row-transformer.js";

/**
 * For compositions, such as microbiome counts, where a row's total tells of the measurement and not of the sample.
 *
 * @example new CenteredLogRatio({ negatives: "zero" }).fitTransform(X)
 */
export class CenteredLogRatio extends Logarithm {
  static readonly declaration = {
    name: "CenteredLogRatio",
    summary: "The logarithm of each value over its row's geometric mean.",
    ...logarithm,
    citation:
      "J. Aitchison, The Statistical Analysis of Compositional Data, Journal of the Royal Statistical Society B, 1982.",
  } satisfies Declaration;

  protected override apply(X: Matrix): Matrix {
    return byView(super.apply(X), this.fitted.viewWidths, (view) => centerRows(view));
  }
}
