// What the metrics that learn from pairs in closed form share.
import type { Declaration } from "../../core/contract.js";
import { distances } from "../../core/linalg.js";
import type { Matrix } from "../../core/matrix.js";
import { nullable, number, type OptionValues } from "../../core/options.js";
import type { PairSource } from "../../core/pairs.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { exactKernelFootprint, type KernelDeclaration, KernelTransformer } from "../shared/kernel-map.js";
import { type Kernel, resolveKernel } from "../shared/kernel-option.js";
import { type LinearDeclaration, LinearProjection } from "../shared/linear-projection.js";

export const metricTransformer = {
  roles: ["transformer", "metric"],
  supervised: true,
  takesPairs: true,
} satisfies Partial<Declaration>;

export type Inputs<D extends Declaration> = { X: Matrix; pairs: PairSource } & OptionValues<D["options"]>;

/** The C++ reads these two with pair_ridge. */
export function pairRidge(regularization: number) {
  return {
    regularization: number({
      default: regularization,
      min: 0,
      grid: [0.1, 1, 10].map((factor) => Number((factor * regularization).toPrecision(1))),
      doc: "The ridge ε, relative to the dissimilar pairs' mean squared distance over the number of rows.",
    }),
    ridgePenalty: nullable(number({ min: 0, doc: "ε itself. This overrides `regularization`." })),
  };
}

/** These metrics default to a narrower RBF kernel than the other methods. */
export const METRIC_RBF_SCALE = 1;

export abstract class LinearMetric<D extends LinearDeclaration> extends LinearProjection<D> {
  protected override footprint({ X }: Training) {
    return { doubles: 3 * X.data.length + 8 * Math.min(X.rows, X.cols) ** 2 };
  }

  /** The squared Euclidean distance from each transformed row of A to each of B. */
  distances(A: Rows, B?: Rows): Matrix {
    return distances(this.transform(A), B && this.transform(B), { squared: true });
  }
}

export abstract class KernelMetric<D extends KernelDeclaration> extends KernelTransformer<D> {
  protected override footprint(training: Training) {
    return exactKernelFootprint(training, 8);
  }

  protected override get kernel(): Kernel {
    return resolveKernel(this.options.kernel, METRIC_RBF_SCALE);
  }

  /** The squared Euclidean distance from each transformed row of A to each of B. */
  distances(A: Rows, B?: Rows): Matrix {
    return distances(this.transform(A), B && this.transform(B), { squared: true });
  }
}
