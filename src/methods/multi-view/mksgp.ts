import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { nullable, number } from "../../core/options.js";
import { largestInRows, project } from "../../core/rows.js";
import { matrix, vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { decades } from "../shared/common-options.js";
import { BASE_KERNELS, kernelMixture } from "./kernel-mixture.js";
import { latentModel, latentOptions, latentSize, SharedGaussianProcess } from "./shared-gaussian-process.js";

const declaration = {
  ...latentModel,
  name: "MKSGP",
  summary: "SAGP with a learnt mixture of kernels for each view, and linear SVMs trained along with the latent points.",
  readsColumns: true,
  options: {
    nComponents: latentSize,
    kernels: kernelMixture(BASE_KERNELS, [BASE_KERNELS, ["rbf"]]),
    priorWeight: nullable(
      number({ min: 0, doc: "λ, the weight of the SVMs' cost. By default, 5 times the number of features." }),
    ),
    hingeWeight: number({ default: 0.1, above: 0, grid: decades(-2, 1), doc: "τ, the SVMs' cost of a missed margin." }),
    ...latentOptions(30),
  },
  state: { ...latentModel.state, normals: matrix("classes", "outputs"), intercept: vector("classes") },
  citation:
    "J. Li, Multi-view Learning for Classification, PhD thesis, The Hong Kong Polytechnic University, 2019, chapter 5.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

/**
 * The multi-kernel shared Gaussian process latent variable model. It predicts by the largest SVM output.
 *
 * @example new MKSGP({ kernels: [["rbf", "mlp"], ["linear"]] }).fit([images, texts], y).kernelWeights
 */
export class MKSGP extends SharedGaussianProcess<typeof declaration> {
  static readonly declaration = declaration;

  protected get encoder() {
    return "shared" as const;
  }

  protected learn(training: Training): State {
    const { priorWeight, hingeWeight } = this.options;
    return this.fitLatentPoints<State>(training, { prior: "margin", priorWeight, hingeWeight });
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(this.decisionFunction(X));
  }

  /** The output of each class's SVM, a column for each of `classes`. */
  decisionFunction(X: Rows): Matrix {
    const { normals, intercept } = this.state;
    return project(this.transform(X), { mean: new Float64Array(normals.cols), components: normals, intercept });
  }
}
