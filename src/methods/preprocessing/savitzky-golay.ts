import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { integer, type OptionValues } from "../../core/options.js";
import { RowTransformer } from "./row-transformer.js";

const declaration = {
  name: "SavitzkyGolay",
  summary: "Smooths each row, or takes its derivative, by fitting a polynomial around each column.",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {
    windowLength: integer({ default: 15, min: 3, max: 1001, doc: "The columns in each fit; an odd number." }),
    degree: integer({ default: 2, min: 0, max: 6, doc: "That of the polynomial." }),
    derivative: integer({ default: 0, min: 0, max: 6, doc: "0 smooths; 1 removes an offset, and 2 a slope too." }),
  },
  state: {},
  citation:
    "A. Savitzky, M. Golay, Smoothing and Differentiation of Data by Simplified Least Squares Procedures, " +
    "Analytical Chemistry, 1964.",
} satisfies Declaration;

const filter = operation<OptionValues<typeof declaration.options> & { X: Matrix }, { Z: Matrix }>("savitzkyGolay");

/**
 * For spectra whose columns are evenly spaced and in order. Beyond either end of a row, its last value repeats.
 *
 * @example new SavitzkyGolay({ derivative: 1 }).fitTransform(X)
 */
export class SavitzkyGolay extends RowTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    const { windowLength, degree, derivative } = this.options;
    const fault =
      (windowLength % 2 === 0 && `windowLength must be odd, not ${windowLength}`) ||
      (degree >= windowLength && `degree ${degree} needs a windowLength above it, not ${windowLength}`) ||
      (derivative > degree && `derivative ${derivative} needs a degree of at least that, not ${degree}`);
    if (fault) throw new SubspaceError("INVALID_OPTION", `In SavitzkyGolay, ${fault}.`);
  }

  protected changeRows(X: Matrix): Matrix {
    return filter({ X, ...this.options }).Z;
  }
}
