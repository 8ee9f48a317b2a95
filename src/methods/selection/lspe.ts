import type { Declaration, Selector } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, choice, integer, nullable, number, type OptionValues } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import { project } from "../../core/rows.js";
import { requireMemory } from "../../core/runtime.js";
import { indices, matrix, scalar, vector, where } from "../../core/state.js";
import { atLeast, counts, distinct, positive } from "../../core/state-rules.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { decades, heatWidth, nNeighbors, stopping } from "../shared/common-options.js";
import { ranking } from "../shared/linear-projection.js";

const declaration = {
  name: "LSPE",
  summary: "Selects features, without labels, by a sparse embedding that preserves locality and similarity.",
  roles: ["transformer", "selector"],
  supervised: false,
  options: {
    nFeatures: nullable(integer({ min: 1, doc: "How many features to select. By default, `nComponents`." })),
    nComponents: nullable(
      integer({ min: 1, doc: "The size of the embedding. By default `nFeatures`, or else a third of the features." }),
    ),
    sparsity: number({ default: 1, above: 0, grid: decades(-1, 2), doc: "α, the weight of the features' lengths." }),
    graphWeight: number({ default: 1, above: 0, grid: decades(-2, 1), doc: "β, the relative weight of the graph." }),
    nNeighbors: nNeighbors(5),
    heatWidth,
    standardize: boolean({
      default: true,
      grid: [true, false],
      doc: "Give the features equal variance first. Without this it favours those that vary least.",
    }),
    coefficientUpdate: choice(["published", "sylvester"], {
      doc: "Follow the paper's update rules, or solve the objective that it states.",
    }),
    ...stopping(20, 1e-4, "the relative change of the objective"),
  },
  state: {
    mean: vector("features"),
    scale: where(vector("features"), positive),
    featureScores: vector("features"),
    /** Higher for a feature that stayed in the running longer. */
    survival: where(vector("features"), atLeast("features", "nFeatures")),
    /** The last eigenproblem: the lowest `rank` eigenvectors of diag(weights) + residualsᵀ·residuals. */
    rank: where(
      scalar(),
      counts,
      (rank, { sizes }) => rank > sizes.live && `is above the ${sizes.live} features that vary`,
    ),
    live: where(indices("live", "features"), distinct),
    weights: vector("live"),
    residuals: matrix("rows", "live"),
  },
  citation:
    "X. Fang, Y. Xu, X. Li, Z. Fan, H. Liu, Y. Chen, Locality and Similarity Preserving Embedding for Feature " +
    "Selection, Neurocomputing, 2014.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const selection = solver<{ X: Matrix; usualComponents: number } & OptionValues<typeof declaration.options>, State>(
  "Lspe",
);
const solveForComponents = operation<State & { features: number }, { components: Matrix }>("lspeComponents");

/** The projection can be far larger than the data and selection does not need it, so it is found only on demand. */
const projections = new WeakMap<State, Matrix>();

/**
 * `transform` returns the selected columns as they are, best first.
 *
 * @example new LSPE({ nFeatures: 50 }).fit(X).selectedFeatures
 */
export class LSPE extends BaseTransformer<typeof declaration> implements Selector {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    const order = Math.min(X.cols, 10 * X.rows);
    return { doubles: 7 * X.data.length + 12 * X.rows ** 2 + 4 * order ** 2 };
  }

  protected learn(training: Training): State {
    const { X } = training;
    this.checkAtMost("nFeatures", X.cols, "the number of features");
    const usualComponents = this.options.nFeatures ?? Math.max(1, Math.round(X.cols / 3));
    return training.iterate(selection, { X, usualComponents, ...this.options });
  }

  protected apply(X: Matrix): Matrix {
    return X.selectColumns(this.selectedFeatures);
  }

  /** The length of each feature's row of the projection, from 0 to 1. */
  get featureScores(): Float64Array {
    return this.state.featureScores.slice();
  }

  /** Every feature, best first. Those whose score fell to zero follow in the reverse order of their falling. */
  get ranking(): number[] {
    return ranking(this.state.survival);
  }

  get selectedFeatures(): number[] {
    return this.ranking.slice(0, this.options.nFeatures ?? this.state.rank);
  }

  /** The orthonormal axes of the embedding, one to a row, over the centred and scaled features. */
  get components(): Matrix {
    return Matrix.from(this.#projection);
  }

  /** The rows in the learnt embedding. */
  embed(X: Rows): Matrix {
    const { mean, scale } = this.state;
    const { rows, cols, data } = this.#projection;
    const components = new Matrix(
      rows,
      cols,
      data.map((weight, i) => weight / scale[i % cols]),
    );
    return project(this.checkRows(X), { mean, components });
  }

  get #projection(): Matrix {
    const { state, nFeaturesIn: features } = this;
    const known = projections.get(state);
    if (known !== undefined) return known;
    requireMemory(
      () => "LSPE's projection",
      4 * state.live.length ** 2 + 2 * features * state.rank,
      "Lower nComponents",
    );
    const { components } = solveForComponents({ ...state, features });
    projections.set(state, components);
    return components;
  }
}
