import type { Declaration } from "../../core/contract.js";
import { multiply } from "../../core/linalg.js";
import type { Matrix } from "../../core/matrix.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { nComponents, stopping } from "../shared/common-options.js";
import { type KernelMap, KernelTransformer, kernelMap, withReferences } from "../shared/kernel-map.js";
import { type Kernel, kernel } from "../shared/kernel-option.js";

const declaration = {
  name: "SubspaceKernelFeatures",
  summary: "Orthonormal kernel features whose inner products resemble the same-class indicator.",
  roles: ["transformer"],
  supervised: true,
  options: {
    nComponents: nComponents("one for each class"),
    kernel,
    ...stopping(50, 1e-4, "the relative gain of the last five iterations"),
  },
  state: kernelMap,
  citation: "M. Wu, J. Farquhar, A Subspace Kernel for Nonlinear Feature Extraction, IJCAI, 2007.",
} satisfies Declaration;

const kernelAlignment = solver<
  { X: Matrix; labels: Uint32Array; kernel: Kernel; nComponents: number | null },
  KernelMap
>("SubspaceKernelFeatures");

/**
 * A few nonlinear features with no ridge to tune. `history` holds the alignment, which rises towards 1.
 *
 * @example new SubspaceKernelFeatures().fitTransform(X, y)
 */
export class SubspaceKernelFeatures extends KernelTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected learn(training: Training): KernelMap {
    const { X, labels } = training;
    return withReferences(
      training.iterate(kernelAlignment, { X, labels, ...this.options, kernel: this.kernel }),
      X,
      this.kernel,
    );
  }

  /** The learnt kernel between each row of A and each row of B. */
  subspaceKernel(A: Rows, B: Rows = A): Matrix {
    return multiply(this.transform(A), this.transform(B), { transposeB: true });
  }
}
