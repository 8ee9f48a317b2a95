import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { unitRows } from "../../core/rows.js";
import { RowTransformer } from "./row-transformer.js";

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
export class Normalizer extends RowTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected changeRows(X: Matrix): Matrix {
    return unitRows(X);
  }
}
