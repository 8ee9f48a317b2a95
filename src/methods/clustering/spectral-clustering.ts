import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, choice, type OptionValues } from "../../core/options.js";
import { BaseClusterer } from "../../core/roles.js";
import type { Training } from "../../core/training.js";
import { clusterLabels, clusterOptions, type KMeansStarts, kMeansStarts } from "../shared/clusterer.js";
import { heatWidth, nNeighbors } from "../shared/common-options.js";
import { type Kernel, resolveKernel } from "../shared/kernel-option.js";

const declaration = {
  name: "SpectralClustering",
  summary: "Clusters that cut few edges of a neighbour graph.",
  roles: ["clusterer"],
  supervised: false,
  options: {
    ...clusterOptions,
    affinity: choice(["neighbors", "rbf", "precomputed"], {
      doc: "Link each row to its nearest, link all rows with heat-kernel weights, or take X as the symmetric affinity matrix.",
    }),
    nNeighbors: nNeighbors(10),
    heatWidth,
    unitEmbedding: boolean({
      default: false,
      grid: [false, true],
      doc: "Scale the embedded rows to unit length, as Ng, Jordan and Weiss do, and not by their degrees.",
    }),
  },
  state: clusterLabels,
  citation:
    "J. Shi, J. Malik, Normalized Cuts and Image Segmentation, IEEE Transactions on Pattern Analysis and Machine " +
    "Intelligence, 2000. A. Ng, M. Jordan, Y. Weiss, On Spectral Clustering: Analysis and an Algorithm, NIPS, 2001.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const spectralClustering = operation<
  KMeansStarts & OptionValues<typeof declaration.options> & { X: Matrix; kernel: Kernel },
  State
>("spectralClustering");

/**
 * k-means on the leading eigenvectors of a graph. It finds clusters of any shape, but has no rule for new rows.
 *
 * @example new SpectralClustering({ nClusters: 10 }).fitPredict(X)
 */
export class SpectralClustering extends BaseClusterer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: 4 * X.rows ** 2 + 2 * X.data.length, remedy: "Cluster a sample of the rows, or use KMeans" };
  }

  protected learn(training: Training): State {
    const { X } = training;
    this.checkAtMost("nClusters", X.rows, "the number of rows");
    // A precomputed affinity gets the checks of a precomputed kernel.
    const kernel = resolveKernel("precomputed");
    return training.keepWarning(spectralClustering({ X, kernel, ...this.options, ...kMeansStarts(this.options) }));
  }
}
