import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { nullable, number, type OptionValues } from "../../core/options.js";
import { firstRows } from "../../core/rows.js";
import { matrix } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import { nComponents, penaltySchedule, stopping } from "../shared/common-options.js";
import { LinearProjection, linearMap } from "../shared/linear-projection.js";

const declaration = {
  name: "RobustPCA",
  summary: "Splits the data into a low-rank part and sparse gross errors.",
  roles: ["transformer"],
  supervised: false,
  options: {
    nComponents: nComponents("the rank of the low-rank part"),
    noisePenalty: nullable(
      number({ above: 0, doc: "λ, the price of an error. Lower moves more into `sparse`. By default, 1/√max(n, d)." }),
    ),
    ...penaltySchedule(1.25, 1.5, 1e9),
    ...stopping(200, 1e-7, "the relative size of X − lowRank − sparse"),
  },
  state: { ...linearMap, lowRank: matrix("rows", "features"), sparse: matrix("rows", "features") },
  citation:
    "E. Candès, X. Li, Y. Ma, J. Wright, Robust Principal Component Analysis?, Journal of the ACM, 2011. " +
    "Z. Lin, M. Chen, Y. Ma, The Augmented Lagrange Multiplier Method for Exact Recovery of Corrupted Low-Rank " +
    "Matrices, 2010.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const robustPca = solver<{ X: Matrix } & OptionValues<typeof declaration.options>, State>("RobustPca");

/**
 * Principal component pursuit. `transform` projects rows onto the span of the low-rank part, without centring.
 *
 * @example const { lowRank, sparse } = new RobustPCA().fit(X)
 */
export class RobustPCA extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: 11 * X.data.length + 4 * Math.min(X.rows, X.cols) ** 2 };
  }

  protected learn(training: Training): State {
    const parts = training.iterate(robustPca, { X: training.X, ...this.options });
    this.checkAtMost("nComponents", parts.components.rows, "the rank of the low-rank part");
    return { ...parts, components: firstRows(parts.components, this.options.nComponents) };
  }

  /** The training rows without their errors. */
  get lowRank(): Matrix {
    return Matrix.from(this.state.lowRank);
  }

  /** The errors, most of which are exactly zero. */
  get sparse(): Matrix {
    return Matrix.from(this.state.sparse);
  }
}
