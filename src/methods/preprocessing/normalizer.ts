import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { BaseTransformer } from "../../core/roles.js";
import { unitRows } from "../../core/rows.js";
import { joinColumns, splitViews } from "../../core/views.js";

const declaration = {
  name: "Normalizer",
  summary: "Scales each row to unit Euclidean length.",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {},
  state: {},
} satisfies Declaration;

/**
 * The usual scaling for images and embeddings. A row of zeros stays as it is. Each view is scaled on its own.
 *
 * @example new Normalizer().fitTransform(X)
 */
export class Normalizer extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint() {
    return { doubles: 0 };
  }

  protected learn() {
    return {};
  }

  protected apply(X: Matrix): Matrix {
    const { viewWidths } = this.fitted;
    return viewWidths.length === 1 ? unitRows(X) : joinColumns(splitViews(X, viewWidths).map(unitRows));
  }
}
