import type { Declaration } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, integer, nullable, type OptionValues } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { nComponents, nNeighbors, stopping } from "../shared/common-options.js";
import { type LinearMap, linearMap, SparseProjection } from "../shared/linear-projection.js";
import { pcaEnergyIfNeeded, resolvePcaEnergy, robustLossSparsity, smoothing } from "../shared/sparsity-options.js";

const declaration = {
  name: "RJSR",
  summary: "Robust jointly sparse regression: reduced rank, an unsquared loss, and axes tied to a neighbour graph.",
  roles: ["transformer", "selector"],
  supervised: true,
  options: {
    nComponents: nComponents('one fewer than the classes, which only the "graph" constraint can exceed'),
    ...robustLossSparsity(0.03, { min: 0 }),
    constraint: choice(["graph", "pursuit", "none"], {
      grid: ["graph", "none"],
      doc: "Keep the axes orthonormal under the graph, run the paper's matching pursuit, or use no graph.",
    }),
    graph: choice(["signless", "adjacency"], {
      doc: 'The "graph" constraint uses degrees plus links, or the links alone as in the paper.',
    }),
    nNeighbors: nNeighbors(4),
    nAtoms: nullable(
      integer({
        min: 1,
        doc: 'For "pursuit", the atoms in each axis. By default half the features left after PCA, or the outputs if more.',
      }),
    ),
    pcaEnergy: pcaEnergyIfNeeded,
    smoothing,
    innerIter: integer({
      default: 10,
      min: 1,
      max: 1000,
      doc: 'For "graph", the updates of the axes in an iteration.',
    }),
    ...stopping(50, 1e-4, "the change of the objective, relative to the part that the axes can affect,"),
  },
  state: linearMap,
  citation:
    "D. Mo, Z. Lai, Robust Jointly Sparse Regression with Generalized Orthogonal Learning for Image Feature " +
    "Selection, 2019.",
} satisfies Declaration;

type Input = { X: Matrix; labels: Uint32Array; pcaEnergy: number | null } & Omit<
  OptionValues<typeof declaration.options>,
  "pcaEnergy"
>;

const solvers = {
  graph: solver<Input, LinearMap>("ConstrainedRjsr"),
  pursuit: solver<Input, LinearMap>("PursuedRjsr"),
  none: solver<Input, LinearMap>("UnconstrainedRjsr"),
};

/**
 * A reduced-rank regression with an unsquared loss. It can give more axes than there are classes.
 *
 * @example new RJSR({ constraint: "none" }).fitTransform(X, y)
 */
export class RJSR extends SparseProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    const { rows, cols } = training.X;
    const { constraint, nNeighbors } = this.options;
    const reduced = Math.min(rows, cols);
    const regression = super.footprint(training).doubles + 2 * rows * reduced + 4 * reduced ** 2;
    if (constraint === "none") return { doubles: regression };
    const doubles = regression + rows * reduced + 8 * rows * Math.min(nNeighbors, rows);
    if (constraint === "graph") return { doubles };
    return { doubles: doubles + 4 * rows ** 2, remedy: 'The constraints "graph" and "none" need no n×n matrix.' };
  }

  protected learn(training: Training): LinearMap {
    const { X, labels } = training;
    const pcaEnergy = resolvePcaEnergy(this.options.pcaEnergy, training);
    return training.iterate(solvers[this.options.constraint], { X, labels, ...this.options, pcaEnergy });
  }
}
