// What a fitted kernel method keeps, as FeatureSpace::write and withReferences save it, and how that is applied.
import { checkResult, copyChecked } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import type { Option } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import { project } from "../../core/rows.js";
import { type Facts, matrix, optional, type StateValues, scalar, vector, where } from "../../core/state.js";
import { asManyAsAsked, presentIf } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { type Kernel, type KernelOption, resolveKernel, takesGamma } from "./kernel-option.js";

/** The kernel that a method's options name. One that finds its own width does so for an RBF. */
export const kernelOf = ({ options: { kernel } }: Facts<{ kernel: KernelOption | "homoscedastic" }>): Kernel =>
  resolveKernel(kernel === "homoscedastic" ? "rbf" : kernel);

export const needsReferences = ({ type }: Kernel) => type !== "linear" && type !== "precomputed";

export function findGammaFault(gamma: number, kernel: Kernel): string | false {
  if (!takesGamma(kernel.type)) return gamma !== 0 && `holds a width, which the ${kernel.type} kernel does not take`;
  if (kernel.gamma === null) return gamma <= 0 && "holds a width that is not above 0";
  return gamma !== kernel.gamma && `holds ${gamma}, but the options say ${kernel.gamma}`;
}

export type KernelFacts = Parameters<typeof kernelOf>[0];

export const kernelGamma = where(scalar(), (gamma, facts: KernelFacts) => findGammaFault(gamma, kernelOf(facts)));

/** For the training rows of a method that keeps them for a linear kernel too. */
export const unlessPrecomputed = presentIf((facts: KernelFacts) => kernelOf(facts).type !== "precomputed");

/** x ↦ components·(k(x) − mean), where k(x) is x itself for a linear or precomputed kernel. */
export const kernelMap = {
  gamma: kernelGamma,
  references: where(
    optional(matrix("inputs", "features"), ["inputs", "features"]),
    presentIf((facts: KernelFacts) => needsReferences(kernelOf(facts))),
  ),
  mean: vector("inputs"),
  components: where(matrix("outputs", "inputs"), asManyAsAsked()),
};

export type KernelMap = StateValues<typeof kernelMap>;

/** Completes a map from the C++ with a copy of the training rows, if its kernel needs them. */
export const withReferences = <Learnt extends KernelMap>(map: Learnt, X: Matrix, kernel: Kernel): Learnt => ({
  ...map,
  references: needsReferences(kernel) ? copyChecked(X) : undefined,
});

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
