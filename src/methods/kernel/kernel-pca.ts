import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import { nComponents } from "../shared/common-options.js";
import { KernelTransformer, kernelMap, withReferences } from "../shared/kernel-map.js";
import { type Kernel, kernel } from "../shared/kernel-option.js";

const declaration = {
  name: "KernelPCA",
  summary: "Principal component analysis in a kernel's feature space.",
  roles: ["transformer"],
  supervised: false,
  options: { nComponents: nComponents("every direction that has variance"), kernel },
  state: { ...kernelMap, eigenvalues: vector("outputs") },
  citation:
    "B. Schölkopf, A. Smola, K.-R. Müller, Nonlinear Component Analysis as a Kernel Eigenvalue Problem, " +
    "Neural Computation, 1998.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const kernelPca = operation<{ X: Matrix; kernel: Kernel; nComponents: number | null }, State>("kernelPca");

/**
 * Nonlinear features without labels. The negative part of an indefinite kernel is dropped.
 *
 * @example new KernelPCA({ nComponents: 2, kernel: { type: "rbf", gammaScale: 1 } }).fitTransform(X)
 */
export class KernelPCA extends KernelTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected learn({ X }: Training): State {
    return withReferences(kernelPca({ X, ...this.options, kernel: this.kernel }), X, this.kernel);
  }

  /** Those of the centred kernel matrix, one for each output. */
  get eigenvalues(): Float64Array {
    return this.state.eigenvalues.slice();
  }
}
