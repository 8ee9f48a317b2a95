// What a fitted kernel method keeps, as FeatureSpace::write saves it, and how that is applied.
import { checkResult } from "../core/checks.js";
import type { Declaration } from "../core/contract.js";
import type { Footprint } from "../core/estimator.js";
import type { Matrix } from "../core/matrix.js";
import { operation } from "../core/operation.js";
import type { Option } from "../core/options.js";
import { BaseTransformer } from "../core/roles.js";
import { project } from "../core/rows.js";
import { matrix, optional, type StateValues, scalar, vector } from "../core/state.js";
import type { Training } from "../core/training.js";
import { type Kernel, type KernelOption, resolveKernel } from "./kernel-option.js";

/** x ↦ components·(k(x) − mean), where k(x) is x itself for a linear or precomputed kernel. */
export const kernelMap = {
  gamma: scalar(),
  references: optional(matrix("inputs", "features"), ["inputs", "features"]),
  mean: vector("inputs"),
  components: matrix("outputs", "inputs"),
};

export type KernelMap = StateValues<typeof kernelMap>;

const apply = operation<
  { X: Matrix; kernel: Kernel; references: Matrix; mean: Float64Array; components: Matrix },
  { Z: Matrix }
>("applyKernelMap");

export function applyKernelMap(X: Matrix, kernel: Kernel, { gamma, references, mean, components }: KernelMap): Matrix {
  if (references === undefined) return project(X, { mean, components });
  return checkResult(apply({ X, kernel: { ...kernel, gamma }, references, mean, components }).Z, "the kernel");
}

/** For a method that holds this many n×n matrices at once. An eigendecomposition alone takes three. */
export function exactKernelFootprint({ X, classCount }: Training, squares: number): Footprint {
  return {
    doubles: squares * X.rows ** 2 + 3 * X.data.length + 10 * X.rows * classCount,
    remedy:
      "An exact kernel method grows with the square of the rows. Put Nystroem in front of a linear method instead",
  };
}

export interface KernelDeclaration extends Declaration {
  readonly options: { readonly kernel: Option<KernelOption> };
  readonly state: typeof kernelMap;
}

/** A transformer that is a kernel map and no more. */
export abstract class KernelTransformer<D extends KernelDeclaration> extends BaseTransformer<D> {
  protected get kernel(): Kernel {
    return resolveKernel(this.options.kernel);
  }

  protected override footprint(training: Training): Footprint {
    const { rows, cols } = training.X;
    const needsGram = this.kernel.type !== "linear" || cols > rows;
    return needsGram ? exactKernelFootprint(training, 4) : { doubles: 6 * rows * cols + 4 * cols ** 2 };
  }

  protected apply(X: Matrix): Matrix {
    return applyKernelMap(X, this.kernel, this.fitted.state as KernelMap);
  }
}
