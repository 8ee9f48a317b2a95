import { checkMatrix } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix, MatrixLike } from "../../core/matrix.js";
import { number, type OptionValues } from "../../core/options.js";
import { project } from "../../core/rows.js";
import { matrix, vector } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import { decades, nComponents, stopping } from "../shared/common-options.js";
import { linearMap, SparseProjection } from "../shared/linear-projection.js";

const usualComponents = 30;

const declaration = {
  name: "JointSparsePixelWeightedPCA",
  summary: "PCA that gives less weight to the features that it cannot reconstruct, and ranks the features.",
  roles: ["transformer", "selector"],
  supervised: false,
  options: {
    nComponents: nComponents(`${usualComponents}, or all if there are fewer`),
    sparsity: number({
      default: 0.1,
      min: 0,
      grid: [0.01, 0.1, 1, 3],
      doc: "λ, the weight of the row lengths, on data of a standard size. From 1 to 3 switches features off.",
    }),
    regularization: number({
      default: 0.01,
      min: 0,
      grid: decades(-3, 0),
      doc: "β, a ridge on each feature in proportion to its error. It must be above 0 if `sparsity` is 0.",
    }),
    weightFloor: number({
      default: 0.1,
      min: 0,
      max: 1,
      doc: "A feature's error counts as at least this share of the mean error, which caps its weight.",
    }),
    ...stopping(100, 1e-3, "the relative change of the feature scores"),
  },
  state: { ...linearMap, recovery: matrix("features", "outputs"), weights: vector("features") },
  citation:
    "S. Yi, Z. He, Y.-M. Cheung, W.-S. Chen, Unified Sparse Subspace Learning via Self-Contained Regression, " +
    "IEEE Transactions on Circuits and Systems for Video Technology, 2017.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const weightedPca = solver<{ X: Matrix; usualComponents: number } & OptionValues<typeof declaration.options>, State>(
  "JointSparsePixelWeightedPca",
);

/**
 * For data in which some features, such as dead pixels or bad sensors, are noisy in every row.
 *
 * @example new JointSparsePixelWeightedPCA({ nComponents: 10 }).fit(X).weights
 */
export class JointSparsePixelWeightedPCA extends SparseProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (this.options.sparsity > 0 || this.options.regularization > 0) return;
    throw new SubspaceError("INVALID_OPTION", `${this.name} needs sparsity or regularization to be above 0.`);
  }

  protected override footprint({ X }: Training) {
    const rank = Math.min(X.rows, X.cols);
    const outputs = Math.min(this.options.nComponents ?? usualComponents, rank);
    return { doubles: 2 * X.data.length + X.cols * (3 * rank + 10 * outputs) + 4 * rank ** 2 };
  }

  protected learn(training: Training): State {
    return training.iterate(weightedPca, { X: training.X, usualComponents, ...this.options });
  }

  /** Rebuilds rows from what `transform` made of them. */
  inverseTransform(Y: MatrixLike): Matrix {
    const { mean, recovery } = this.state;
    const outputs = checkMatrix(Y, "Y");
    if (outputs.cols !== recovery.cols) {
      throw new SubspaceError(
        "SHAPE_MISMATCH",
        `Y has ${count(outputs.cols, "column")}, but this ${this.name} has ${count(recovery.cols, "component")}.`,
      );
    }
    return project(outputs, { mean: new Float64Array(recovery.cols), components: recovery, intercept: mean });
  }

  /** The axes that `inverseTransform` combines, one to a row. They are orthonormal under `weights`. */
  get recovery(): Matrix {
    return this.state.recovery.transpose();
  }

  /** How far each feature is trusted: low where it is badly reconstructed. */
  get weights(): Float64Array {
    return this.state.weights.slice();
  }
}
