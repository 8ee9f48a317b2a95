import type { Declaration } from "../../core/contract.js";
import type { Footprint, StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice } from "../../core/options.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { inMetric } from "../../core/rows.js";
import { matrix, vector } from "../../core/state.js";
import { classIndices } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { nearestClasses, nearestClassScores } from "../shared/class-scores.js";
import { metric, nComponents } from "../shared/common-options.js";
import {
  applyKernelMap,
  exactKernelFootprint,
  type KernelMap,
  kernelMap,
  withReferences,
} from "../shared/kernel-map.js";
import { type Kernel, kernel, resolveKernel } from "../shared/kernel-option.js";

const declaration = {
  name: "EigenRegularizedKDA",
  summary: "Kernel discriminant analysis with no ridge to tune: it extrapolates the within-class spectrum.",
  roles: ["transformer", "classifier"],
  supervised: true,
  options: {
    nComponents: nComponents("one fewer than the classes"),
    kernel,
    spectrum: choice(["tail", "null"], {
      grid: ["tail", "null"],
      doc: "The fitted decay replaces the weak eigenvalues and the zeros, or as in the paper only the zeros.",
    }),
    metric: metric("cosine"),
  },
  state: {
    ...kernelMap,
    eigenvalues: vector("outputs"),
    /** The training rows' outputs, ready for the metric. */
    gallery: matrix("rows", "outputs"),
    rowClasses: classIndices("rows"),
  },
  citation:
    "S. Zafeiriou, G. Tzimiropoulos, M. Petrou, T. Stathaki, Regularized Kernel Discriminant Analysis With a Robust " +
    "Kernel for Face Recognition and Verification, IEEE Transactions on Neural Networks and Learning Systems, 2012.",
} satisfies Declaration;

const eigenRegularizedKda = operation<
  { X: Matrix; labels: Uint32Array; kernel: Kernel; nComponents: number | null; spectrum: string },
  KernelMap & { eigenvalues: Float64Array; embedding: Matrix }
>("eigenRegularizedKda");

/**
 * Suits classes of few rows. `predict` gives the label of the nearest training row among the outputs.
 *
 * @example new Pipeline([new GradientOrientations({ imageShape: [32, 32] }), new EigenRegularizedKDA()]).fit(X, y)
 */
export class EigenRegularizedKDA extends BaseTransformingClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    const { rows, cols } = training.X;
    const needsGram = this.#kernel.type !== "linear" || cols > rows;
    return needsGram ? exactKernelFootprint(training, 4) : super.footprint(training);
  }

  protected learn({ X, labels }: Training): StateOf<typeof declaration> {
    const { embedding, ...map } = eigenRegularizedKda({ X, labels, ...this.options, kernel: this.#kernel });
    return { ...withReferences(map, X, this.#kernel), gallery: this.#inMetric(embedding), rowClasses: labels };
  }

  protected apply(X: Matrix): Matrix {
    return applyKernelMap(X, this.#kernel, this.state);
  }

  protected classify(X: Matrix): Uint32Array {
    return nearestClasses(this.#gallery, this.#inMetric(this.apply(X)));
  }

  /** For each class, from −1 to 1: how much nearer its nearest training row is than that of any other class. */
  decisionFunction(X: Rows): Matrix {
    return nearestClassScores(this.#gallery, this.#inMetric(this.transform(X)));
  }

  /** The between-class scatter of each output, whose regularised within-class scatter is 1. */
  get eigenvalues(): Float64Array {
    return this.state.eigenvalues.slice();
  }

  get #gallery() {
    return { references: this.state.gallery, rowClasses: this.state.rowClasses };
  }

  get #kernel(): Kernel {
    return resolveKernel(this.options.kernel);
  }

  /** In one dimension a cosine keeps only the sign, so distance is used there. */
  #inMetric(outputs: Matrix): Matrix {
    return outputs.cols === 1 ? outputs : inMetric(outputs, this.options.metric);
  }
}
