import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, nullable, number } from "../../core/options.js";
import { vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import { nComponents } from "../shared/common-options.js";
import { LinearProjection, linearMap } from "../shared/linear-projection.js";

const declaration = {
  name: "PCA",
  summary: "Principal component analysis: the orthogonal directions of greatest variance.",
  roles: ["transformer"],
  supervised: false,
  options: {
    nComponents: nComponents("every direction that has variance"),
    energy: nullable(
      number({
        above: 0,
        max: 1,
        grid: [0.9, 0.95, 0.99],
        doc: "In place of `nComponents`: keep the fewest components that hold this share of the variance.",
      }),
    ),
    whiten: boolean({ default: false, grid: [false, true], doc: "Scale each output to unit variance." }),
  },
  state: {
    ...linearMap,
    explainedVariance: vector("outputs"),
    explainedVarianceRatio: vector("outputs"),
  },
  citation:
    "K. Pearson, On Lines and Planes of Closest Fit to Systems of Points in Space, Philosophical Magazine, 1901.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const pca = operation<{ X: Matrix; nComponents: number | null; energy: number | null }, State>("pca");

/**
 * Principal component analysis, through the smaller of the two Gram matrices.
 *
 * @example new PCA({ nComponents: 2 }).fitTransform(X)
 */
export class PCA extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (this.options.nComponents !== null && this.options.energy !== null) {
      throw new SubspaceError("INVALID_OPTION", "PCA takes nComponents or energy, not both.");
    }
  }

  protected learn({ X }: Training): State {
    this.checkAtMost("nComponents", Math.min(X.rows, X.cols), "the smaller of the numbers of rows and features");
    return pca({ X, ...this.options });
  }

  protected override apply(X: Matrix): Matrix {
    const Z = super.apply(X);
    if (!this.options.whiten) return Z;
    const factors = this.state.explainedVariance.map((variance) => (variance > 0 ? variance ** -0.5 : 0));
    for (let i = 0; i < Z.data.length; i++) Z.data[i] *= factors[i % Z.cols];
    return Z;
  }

  /** The variance along each axis, dividing by n − 1. */
  get explainedVariance(): Float64Array {
    return this.state.explainedVariance.slice();
  }

  get explainedVarianceRatio(): Float64Array {
    return this.state.explainedVarianceRatio.slice();
  }
}
