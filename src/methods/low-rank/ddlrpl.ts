import { checkResult } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { Footprint, StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { integer, number, type OptionValues } from "../../core/options.js";
import { project } from "../../core/rows.js";
import { matrix, scalar } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { decades, nComponents, normalize, pcaEnergy, penaltySchedule, stopping } from "../shared/common-options.js";
import { LinearProjection, linearMap } from "../shared/linear-projection.js";

const weight = (initial: number, grid: number[], doc: string) => number({ default: initial, min: 0, grid, doc });

const declaration = {
  name: "DDLRPL",
  summary: "Dual discriminative low-rank projection: a low-rank map that cleans the rows, then an orthonormal one.",
  roles: ["transformer"],
  supervised: true,
  options: {
    nComponents: nComponents("one for each class, or for each principal component if those are fewer"),
    noisePenalty: weight(1e-3, decades(-3, 0), "γ, the price of what the cleaning removes."),
    compactness: weight(1e-3, decades(-3, 0), "β, how strongly the outputs are drawn to the centre of their class."),
    regressionWeight: weight(1, decades(-1, 1), "α, how well a linear classifier must label the outputs."),
    centroidWeight: weight(1, decades(-1, 1), "λ, how well that classifier must label the class centres."),
    classifierRidge: number({
      default: 1e-4,
      above: 0,
      doc: "τ, the weight of that classifier's squared weights. It keeps the map from shrinking to nothing.",
    }),
    pcaEnergy: pcaEnergy(0.99),
    normalize,
    ...penaltySchedule(0.01, 1.1, 1e6),
    powerSteps: integer({ default: 1, min: 1, max: 1000, doc: "Updates of the orthonormal map in each iteration." }),
    ...stopping(300, 1e-5, "the larger residual of the two constraints"),
  },
  state: { ...linearMap, basis: matrix("outputs", "features"), scale: scalar() },
  citation:
    "T. Su, D. Feng, M. Wang, M. Chen, Dual Discriminative Low-Rank Projection Learning for Robust Image " +
    "Classification, IEEE Transactions on Circuits and Systems for Video Technology, 2023.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const dualLowRankProjection = solver<
  { X: Matrix; labels: Uint32Array } & OptionValues<typeof declaration.options>,
  State
>("Ddlrpl");

const recoverFromFeatures = operation<{ X: Matrix; Z: Matrix; normalize: boolean } & State, { clean: Matrix }>(
  "ddlrplRecover",
);

/**
 * A projection for small sets of images, to be followed by the nearest neighbour. Spare components do no harm.
 *
 * @example new Pipeline([new DDLRPL(), new KNeighborsClassifier({ nNeighbors: 1 })]).fit(X, y)
 */
export class DDLRPL extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (this.options.regressionWeight > 0 || this.options.centroidWeight > 0) return;
    throw new SubspaceError(
      "INVALID_OPTION",
      "The options regressionWeight and centroidWeight of DDLRPL cannot both be 0: the map would collapse. Raise one.",
    );
  }

  protected override footprint({ X, classCount }: Training): Footprint {
    const rank = Math.min(X.rows, X.cols);
    const outputs = Math.min(this.options.nComponents ?? classCount, rank);
    const thin = (12 * X.rows + 3 * X.cols + 12 * rank) * outputs + 2 * X.rows * classCount;
    return { doubles: 2 * X.data.length + 3 * X.rows * rank + 6 * rank ** 2 + thin };
  }

  protected learn(training: Training): State {
    return training.iterate(dualLowRankProjection, { X: training.X, labels: training.labels, ...this.options });
  }

  protected override apply(X: Matrix): Matrix {
    return project(X, this.map, this.options.normalize);
  }

  /**
   * The rows as the low-rank map cleans them, in the columns and units of X. They need not be training rows.
   * The map keeps only what tells the classes apart, much shrunk, so they lie near the mean and restore no image.
   */
  recover(X: Rows): Matrix {
    const rows = this.checkRows(X);
    const { normalize } = this.options;
    return checkResult(
      recoverFromFeatures({ X: rows, Z: this.apply(rows), normalize, ...this.state }).clean,
      this.name,
    );
  }

  /** The orthonormal axes, one to a row, along which recovered rows depart from the mean. */
  get basis(): Matrix {
    return Matrix.from(this.state.basis);
  }
}
