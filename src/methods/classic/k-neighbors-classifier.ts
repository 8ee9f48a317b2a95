import { copyChecked } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { choice, integer } from "../../core/options.js";
import { BaseClassifier } from "../../core/roles.js";
import { findNeighbors, inMetric, largestInRows, unitRows } from "../../core/rows.js";
import { matrix, where } from "../../core/state.js";
import { atLeast, classIndices } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { relativeMargins, withWinnersOnTop } from "../shared/class-scores.js";
import { metric } from "../shared/common-options.js";

const declaration = {
  name: "KNeighborsClassifier",
  summary: "A vote among the nearest training rows.",
  roles: ["classifier"],
  supervised: true,
  options: {
    nNeighbors: integer({ default: 5, min: 1, grid: [1, 3, 5, 9], doc: "How many rows vote." }),
    weights: choice(["uniform", "distance"], {
      grid: ["uniform", "distance"],
      doc: "Equal votes, or votes in inverse proportion to distance.",
    }),
    metric: metric("euclidean"),
  },
  state: {
    references: where(matrix("rows", "features"), atLeast("rows", "nNeighbors")),
    rowClasses: classIndices("rows"),
  },
  citation:
    "T. Cover, P. Hart, Nearest Neighbor Pattern Classification, IEEE Transactions on Information Theory, 1967.",
} satisfies Declaration;

/**
 * Exact k-nearest-neighbour classification. Of equally distant rows the earlier is taken, and a tied vote goes to the
 * first of `classes`.
 *
 * @example new KNeighborsClassifier({ nNeighbors: 1 }).fit(X, y).predict(X)
 */
export class KNeighborsClassifier extends BaseClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: 2 * X.data.length };
  }

  protected learn({ X, labels }: Training): StateOf<typeof declaration> {
    this.checkAtMost("nNeighbors", X.rows, "the number of rows");
    return { references: this.options.metric === "cosine" ? unitRows(X) : copyChecked(X), rowClasses: labels };
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(this.#shares(X));
  }

  /**
   * Each class's votes, out of `nNeighbors`, plus at most a third that grows as its nearest row is nearer than those of
   * the other classes. That part ranks the queries that have equal votes, as with one neighbour most do.
   */
  decisionFunction(X: Rows): Matrix {
    const rows = this.checkRows(X);
    const { nNeighbors, metric } = this.options;
    const scores = this.#shares(rows);
    const winners = largestInRows(scores);
    const margins = relativeMargins(this.state, inMetric(rows, metric));
    for (let i = 0; i < scores.rows; i++) {
      const votes = scores.row(i).map((share) => share * nNeighbors);
      const [second, first] = votes.toSorted().slice(-2);
      // A narrow lead leaves less room, or the margins would overturn it.
      const room = Math.min(first - second, 1) / 3;
      scores.row(i).set(votes.map((vote, code) => vote + room * margins.get(i, code)));
    }
    return withWinnersOnTop(scores, winners);
  }

  /** Each class's share of the vote. */
  predictProba(X: Rows): Matrix {
    return this.#shares(this.checkRows(X));
  }

  #shares(X: Matrix): Matrix {
    const { references, rowClasses } = this.state;
    const { nNeighbors: count, metric } = this.options;
    const { indices, distances } = findNeighbors({ references, queries: inMetric(X, metric), count });
    const shares = new Matrix(X.rows, this.classes.length);
    for (let i = 0; i < X.rows; i++) {
      const row = shares.row(i);
      let total = 0;
      for (let k = i * count; k < (i + 1) * count; k++) {
        const vote = this.#vote(distances.data[k], distances.data[i * count]);
        row[rowClasses[indices[k]]] += vote;
        total += vote;
      }
      for (let j = 0; j < row.length; j++) row[j] /= total;
    }
    return shares;
  }

  /** Relative to the nearest neighbour's, so that exact matches take the whole vote and nothing is divided by zero. */
  #vote(distance: number, nearest: number): number {
    if (this.options.weights === "uniform" || distance === nearest) return 1;
    // Between unit rows, the cosine distance is half the squared Euclidean one.
    return (nearest / distance) ** (this.options.metric === "cosine" ? 2 : 1);
  }
}
