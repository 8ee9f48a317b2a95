import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, integer, nullable, number, type OptionValues } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { nComponents, nNeighbors, penaltySchedule, stopping } from "../shared/common-options.js";
import { type LinearMap, LinearProjection, linearMap } from "../shared/linear-projection.js";

const declaration = {
  name: "CrossViewAlignment",
  summary: "Draws each class together across poses or cameras, and pushes the classes apart within each.",
  roles: ["transformer"],
  supervised: true,
  options: {
    nComponents: nComponents("every direction that parts the classes more than it spreads them"),
    localWeight: number({ default: 100, min: 0, doc: "α, the weight of the distances between neighbours." }),
    globalWeight: number({ default: 0.01, min: 0, doc: "λ₂, the weight of the distances between class means." }),
    noisePenalty: number({ default: 1, min: 0, doc: "λ₁, the price of what neither low-rank part explains." }),
    nNeighbors: nNeighbors(5, "How many nearest rows of its class, in any domain, each row is drawn to."),
    nViewNeighbors: nNeighbors(5, "How many nearest rows of other classes, in its domain, each row is pushed from."),
    pcaComponents: integer({
      default: 100,
      min: 1,
      grid: [30, 100, 300],
      doc: "Work on at most this many principal components.",
    }),
    init: choice(["half", "zero"], {
      grid: ["half", "zero"],
      doc: "Whether the class part and the view part each start as half of the data, or as zero.",
    }),
    viewTerm: choice(["objective", "printed"], {
      doc: "The sign in the view part's step: that of the paper's objective, or of its equation 22.",
    }),
    ...penaltySchedule(0.1, 1.3, 1e10),
    penalty: nullable(
      number({ above: 0, doc: "μ at the start. By default, five times the bound above which every step is convex." }),
    ),
    ...stopping(200, 1e-6, "the largest residual of any row"),
  },
  state: linearMap,
  citation:
    "A. Li, Y. Ding, X. Zheng, D. Chen, G. Sun, K. Lin, Bio-Inspired Structure Representation Based Cross-View " +
    "Discriminative Subspace Learning via Simultaneous Local and Global Alignment, 2020.",
} satisfies Declaration;

const crossViewAlignment = solver<
  { X: Matrix; labels: Uint32Array; domains: Uint32Array | undefined } & OptionValues<typeof declaration.options>,
  LinearMap
>("CrossViewAlignment");

/**
 * A projection with orthonormal axes, for rows that share their columns but come from several poses or cameras. These
 * are the `domains` of the fit. Rows need not be paired, and new rows need no domain.
 *
 * @example new CrossViewAlignment().fit(X, objects, { domains: poses }).transform(queries)
 */
export class CrossViewAlignment extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (this.options.localWeight > 0 || this.options.globalWeight > 0) return;
    throw new SubspaceError(
      "INVALID_OPTION",
      "The options localWeight and globalWeight of CrossViewAlignment cannot both be 0: nothing would be aligned.",
    );
  }

  protected override footprint({ X }: Training): Footprint {
    const { pcaComponents, nNeighbors, nViewNeighbors } = this.options;
    const side = Math.min(X.rows, X.cols);
    const edges = Math.min(nNeighbors + nViewNeighbors, X.rows);
    const lanczosSteps = 300;
    const perRow = 24 * Math.min(pcaComponents, side) + 6 * edges + lanczosSteps;
    return { doubles: 2 * X.data.length + 4 * side ** 2 + X.rows * perRow };
  }

  protected learn(training: Training): LinearMap {
    const { X, labels, domains } = training;
    return training.iterate(crossViewAlignment, { X, labels, domains, ...this.options });
  }
}
