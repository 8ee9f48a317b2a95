import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { centerRows, RowTransformer } from "./row-transformer.js";

const declaration = {
  name: "StandardNormalVariate",
  summary: "Gives each row zero mean and unit variance (SNV).",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {},
  state: {},
  citation:
    "R. Barnes, M. Dhanoa, S. Lister, Standard Normal Variate Transformation and De-Trending of Near-Infrared " +
    "Diffuse Reflectance Spectra, Applied Spectroscopy, 1989.",
} satisfies Declaration;

/**
 * Takes from each spectrum the offset and the gain that scattering gives it. A flat row becomes zeros.
 *
 * @example new StandardNormalVariate().fitTransform(X)
 */
export class StandardNormalVariate extends RowTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected changeRows(X: Matrix): Matrix {
    return centerRows(X, true);
  }
}
