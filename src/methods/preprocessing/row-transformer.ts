import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { BaseTransformer } from "../../core/roles.js";
import { joinColumns, splitViews } from "../../core/views.js";

/** Applies a step that looks along each row to each view on its own. */
export const byView = (X: Matrix, viewWidths: readonly number[], step: (view: Matrix) => Matrix): Matrix =>
  viewWidths.length === 1 ? step(X) : joinColumns(splitViews(X, viewWidths).map(step));

const center = operation<{ X: Matrix; standardize: boolean }, { Z: Matrix }>("centerRows");

/** Gives each row the mean 0 and, if asked, the standard deviation 1. */
export const centerRows = (X: Matrix, standardize = false): Matrix => center({ X, standardize }).Z;

/** A step that learns nothing, and changes each row of each view on its own. */
export abstract class RowTransformer<D extends Declaration> extends BaseTransformer<D> {
  protected abstract changeRows(view: Matrix): Matrix;

  protected override footprint() {
    return { doubles: 0 };
  }

  protected learn() {
    return {} as StateOf<D>;
  }

  protected apply(X: Matrix): Matrix {
    return byView(X, this.fitted.viewWidths, (view) => this.changeRows(view));
  }
}
