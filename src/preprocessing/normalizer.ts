import type { Declaration } from "../core/contract.js";
import type { Matrix } from "../core/matrix.js";
import { BaseTransformer } from "../core/roles.js";
import { unitRows } from "../core/rows.js";

const declaration = {
  name: "Normalizer",
  summary: "Scales each row to unit Euclidean length.",
  roles: ["transformer"],
  supervised: false,
  options: {},
  state: {},
} satisfies Declaration;

/**
 * The usual scaling for images and embeddings. A row of zeros stays as it is. Fitting records only the width.
 *
 * @example new Normalizer().fitTransform(X)
 */
export class Normalizer extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override workingSize(): number {
    return 0;
  }

  protected learn() {
    return {};
  }

  protected apply(X: Matrix): Matrix {
    return unitRows(X);
  }
}
