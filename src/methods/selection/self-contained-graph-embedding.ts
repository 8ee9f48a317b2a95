import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, number, type OptionValues } from "../../core/options.js";
import { vector } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import { decades, nComponents, nNeighbors, stopping } from "../shared/common-options.js";
import { linearMap, SparseProjection } from "../shared/linear-projection.js";
import { JointSparsePixelWeightedPCA } from "./joint-sparse-pixel-weighted-pca.js";

const USUAL_COMPONENTS = 30;

const declaration = {
  name: "SelfContainedGraphEmbedding",
  summary: 'LPP, PCA or LDA as a regression that switches features off. With graph "class" it needs labels.',
  roles: ["transformer", "selector"],
  supervised: false,
  options: {
    nComponents: nComponents(`${USUAL_COMPONENTS}, or c − 1 with graph "class", or all if there are fewer`),
    graph: choice(["knn", "class", "pca"], {
      doc: "Link each row to its neighbours (LPP), to its class (LDA, which needs labels), or to itself alone (PCA).",
    }),
    nNeighbors: nNeighbors(5, 'How many nearest rows each row is linked to, with graph "knn".'),
    shrinkage: number({
      default: 1,
      above: 0,
      grid: decades(-2, 1),
      doc: 'ε, added to the scatter along the edges, relative to its mean eigenvalue. Graph "pca" ignores it.',
    }),
    regularization: number({
      default: 0.1,
      min: 0,
      grid: decades(-2, 0),
      doc: "λ, the weight of that scatter, relative to the last eigenvalue that is kept.",
    }),
    sparsity: number({
      default: 0.1,
      min: 0,
      below: 1,
      grid: [0, 0.01, 0.03, 0.1, 0.3],
      doc: "γ, the weight of the row lengths, as a share of the γ at which the first regression keeps no feature.",
    }),
    ...stopping(100, 1e-4, "the relative fall of the objective"),
  },
  state: { ...linearMap, featureScores: vector("features") },
  citation: JointSparsePixelWeightedPCA.declaration.citation,
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const embedding = solver<
  { X: Matrix; labels: Uint32Array; usualComponents: number } & OptionValues<typeof declaration.options>,
  State
>("SelfContainedGraphEmbedding");

/**
 * A linear graph embedding whose axes all rest on the same few features.
 *
 * @example new SelfContainedGraphEmbedding({ graph: "class" }).fit(X, y).selectedFeatures
 */
export class SelfContainedGraphEmbedding extends SparseProjection<typeof declaration> {
  static readonly declaration = declaration;

  override get needsLabels(): boolean {
    return this.options.graph === "class";
  }

  protected override footprint({ X, classCount }: Training) {
    const { nComponents, graph, nNeighbors } = this.options;
    const rank = Math.min(X.rows, X.cols);
    const outputs = Math.min(nComponents ?? Math.max(USUAL_COMPONENTS, classCount), rank);
    const edges = graph === "knn" ? X.rows * Math.min(nNeighbors, X.rows) : 0;
    return { doubles: 4 * X.data.length + X.cols * (2 * rank + 5 * outputs) + 10 * rank ** 2 + 8 * edges };
  }

  protected learn(training: Training): State {
    const { X, labels, classCount } = training;
    const usualComponents = this.needsLabels ? classCount - 1 : USUAL_COMPONENTS;
    return training.iterate(embedding, { X, labels, usualComponents, ...this.options });
  }

  /** The length of each feature's weights, on data of a standard size. */
  override get featureScores(): Float64Array {
    return this.state.featureScores.slice();
  }
}
