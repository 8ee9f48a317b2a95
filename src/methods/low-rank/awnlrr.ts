import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice, nullable, number, type OptionValues } from "../../core/options.js";
import { BaseClusterer } from "../../core/roles.js";
import { matrix, scalar } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { clusterLabels, clusterOptions, type KMeansStarts, kMeansStarts } from "../shared/clusterer.js";
import { decades, nNeighbors, penaltySchedule, stopping } from "../shared/common-options.js";
import { bestGroups, codeRegularization, ridgeCoder, ridgeCoding, ridgeCodingState } from "../shared/representation.js";

const BY_SOLVER = { published: { locality: 10, penalty: 10 }, split: { locality: 1, penalty: 0.5 } };

const declaration = {
  name: "AWNLRR",
  summary: "Clusters a learnt graph, in which each row is a non-negative, low-rank mix of rows near it.",
  roles: ["clusterer"],
  supervised: false,
  options: {
    ...clusterOptions,
    weightSmoothing: number({
      default: 1,
      above: 0,
      grid: [0.1, 1, 100],
      doc: "λ₁, relative to the mean squared distance to a neighbour. Higher makes a row's `weights` more alike.",
    }),
    lowRank: number({
      default: 1,
      min: 0,
      grid: decades(-1, 1),
      doc: "λ₂, the weight of the graph's nuclear norm, relative to that distance over d. Higher makes it denser.",
    }),
    locality: nullable(
      number({
        min: 0,
        grid: [1, 3, 10, 30],
        doc: 'λ₃ times d: the price of a link for its squared length. By default 10, or 1 for "split".',
      }),
    ),
    nNeighbors: nNeighbors(10, "How many nearest rows each row is linked to at the start."),
    solver: choice(["published", "split"], {
      doc: 'The paper\'s update of the graph, or "split", whose every step is exact.',
    }),
    ...penaltySchedule(BY_SOLVER.published.penalty, 1.1, 1e8),
    penalty: nullable(
      number({
        above: 0,
        grid: [1, 3, 10, 30],
        doc: 'μ at the start, times d. It shapes the graph, so tune it too. By default 10, or 0.5 for "split".',
      }),
    ),
    ...stopping(200, 1e-3, "every constraint's gap, and the graph's change, as a root mean square over the rows,"),
    regularization: codeRegularization("For `predict`: the ridge on a new row's code"),
  },
  state: {
    ...clusterLabels,
    ...ridgeCodingState,
    graph: matrix("rows", "rows"),
    weights: matrix("rows", "features"),
    objective: scalar(),
  },
  citation:
    "J. Wen, B. Zhang, Y. Xu, J. Yang, N. Han, Adaptive Weighted Nonnegative Low-Rank Representation, Pattern " +
    "Recognition, 2018.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const learnGraph = solver<
  { X: Matrix } & OptionValues<typeof declaration.options>,
  Pick<State, "graph" | "weights" | "objective">
>("Awnlrr");
const cutGraph = operation<KMeansStarts & { X: Matrix; graph: Matrix }, Pick<State, "labels">>("cutGraph");
const graphAffinity = operation<{ graph: Matrix }, { affinity: Matrix }>("graphAffinity");

/**
 * Adaptive weighted non-negative low-rank representation, then spectral clustering. Scale images to unit length first.
 *
 * @example const { labels, affinity } = new AWNLRR({ nClusters: 10 }).fit(X)
 */
export class AWNLRR extends BaseClusterer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return {
      doubles: 16 * X.rows ** 2 + 10 * X.data.length,
      remedy: "Cluster a sample of the rows, and predict the rest",
    };
  }

  protected learn(training: Training): State {
    const { X } = training;
    const { options } = this;
    this.checkAtMost("nClusters", X.rows, "the number of rows");
    const usual = BY_SOLVER[options.solver];
    const settings = { locality: options.locality ?? usual.locality, penalty: options.penalty ?? usual.penalty };
    const learnt = training.iterate(learnGraph, { X, ...options, ...settings });
    const { labels } = training.keepWarning(cutGraph({ X, graph: learnt.graph, ...kMeansStarts(options) }));
    const { coder } = ridgeCoder({ references: X, regularization: options.regularization });
    return { ...learnt, labels, coder, references: Matrix.from(X) };
  }

  /** The cluster whose rows rebuild each row best, by the rule of CRC. */
  predict(X: Rows): number[] {
    return Array.from(bestGroups(this.checkRows(X), this.state, ridgeCoding(this.state.coder)));
  }

  /** Entry (i, j) is the part of training row i in row j. Each row of it sums to 1, and the diagonal is zero. */
  get graph(): Matrix {
    return Matrix.from(this.state.graph);
  }

  /** The mean of `graph` and its transpose: the matrix that is clustered. */
  get affinity(): Matrix {
    return graphAffinity({ graph: this.state.graph }).affinity;
  }

  /** How much each entry of the training rows counts. A row sums to 1, and its badly rebuilt entries get least. */
  get weights(): Matrix {
    return Matrix.from(this.state.weights);
  }

  /** Its value at `graph` and `weights`. Those in `history` are at iterates that do not yet meet the constraints. */
  get objective(): number {
    return this.state.objective;
  }
}
