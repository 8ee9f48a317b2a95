import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { integer, number } from "../../core/options.js";
import { BaseClusterer } from "../../core/roles.js";
import { nearest } from "../../core/rows.js";
import { matrix, scalar, where } from "../../core/state.js";
import { nonNegative, sized } from "../../core/state-rules.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { clusterLabels, clusterOptions, type KMeansStarts, kMeansStarts } from "../shared/clusterer.js";

const declaration = {
  name: "KMeans",
  summary: "Clusters of rows around their means.",
  roles: ["clusterer"],
  supervised: false,
  options: {
    ...clusterOptions,
    maxIter: integer({ default: 300, min: 1, doc: "The most iterations of each start." }),
    tol: number({
      default: 1e-4,
      min: 0,
      doc: "A start ends once the centres' squared movement is at most this share of a feature's mean variance.",
    }),
  },
  state: {
    ...clusterLabels,
    centers: where(
      matrix("clusters", "features"),
      sized<{ nClusters: number }>("clusters", ({ options }) => options.nClusters),
    ),
    inertia: where(scalar(), nonNegative),
  },
  citation:
    "S. Lloyd, Least Squares Quantization in PCM, IEEE Transactions on Information Theory, 1982. " +
    "D. Arthur, S. Vassilvitskii, k-means++: The Advantages of Careful Seeding, SODA, 2007.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const lloyd = solver<KMeansStarts & { X: Matrix; maxIterEach: number; shiftTol: number }, { centers: Matrix }>(
  "KMeans",
);
const clustersAround = operation<{ X: Matrix; centers: Matrix }, State>("clustersAround");

/**
 * k-means from greedy k-means++ starts. `history` runs through every start in turn.
 *
 * @example new KMeans({ nClusters: 10 }).fitPredict(X)
 */
export class KMeans extends BaseClusterer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: 2 * X.data.length + Math.min(this.options.nClusters, X.rows) * (X.rows + 4 * X.cols) };
  }

  protected learn(training: Training): State {
    const { X } = training;
    const { nInit, maxIter, tol } = this.options;
    this.checkAtMost("nClusters", X.rows, "the number of rows");
    // The solver ends each start by itself, and reports no change once the last has ended.
    const stopping = { maxIterEach: maxIter, shiftTol: tol, maxIter: nInit * maxIter, tol: 0 };
    return clustersAround({ X, ...training.iterate(lloyd, { X, ...kMeansStarts(this.options), ...stopping }) });
  }

  /** The cluster whose centre is nearest to each row. */
  predict(X: Rows): number[] {
    return Array.from(nearest(this.state.centers, this.checkRows(X)));
  }

  get centers(): Matrix {
    return Matrix.from(this.state.centers);
  }

  /** The sum of the squared distances from the training rows to their centres. */
  get inertia(): number {
    return this.state.inertia;
  }
}
