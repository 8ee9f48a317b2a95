import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { integer, nullable, number } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { decades, nComponents } from "../shared/common-options.js";
import {
  exactKernelFootprint,
  type KernelMap,
  KernelTransformer,
  kernelMap,
  withReferences,
} from "../shared/kernel-map.js";
import { type Kernel, kernel } from "../shared/kernel-option.js";

const declaration = {
  name: "KernelFractionalStepDA",
  summary: "A kernel discriminant for very few outputs, which keeps the closest classes apart.",
  roles: ["transformer"],
  supervised: true,
  options: {
    nComponents: nComponents("nIntermediate, so that no axis is removed"),
    kernel,
    weightPower: number({
      default: 8,
      min: 0,
      grid: [0, 4, 8, 12],
      doc: "A pair of classes weighs its distance to the minus this power. 0 weighs all pairs alike.",
    }),
    nSteps: integer({ default: 30, min: 0, doc: "In how many steps each axis fades out. 0 drops it at once." }),
    finalScale: number({ default: 0.01, above: 0, max: 1, doc: "How far an axis has shrunk when it is dropped." }),
    regularization: number({
      default: 0.01,
      above: 0,
      grid: decades(-4, 0),
      doc: "The ridge on the within-class scatter of the kernel values, relative to its mean eigenvalue.",
    }),
    nIntermediate: nullable(
      integer({
        min: 1,
        doc: "How many axes the steps start from. By default all: normally one fewer than the classes.",
      }),
    ),
  },
  state: kernelMap,
  citation:
    "G. Dai, D.-Y. Yeung, Y.-T. Qian, Face Recognition Using a Kernel Fractional-Step Discriminant Analysis Algorithm, " +
    "Pattern Recognition, 2007.",
} satisfies Declaration;

const fractionalSteps = solver<{ X: Matrix; labels: Uint32Array; kernel: Kernel }, KernelMap>("KernelFractionalStepDa");

/**
 * For plots and compact codes. `history` holds the smallest distance between two class means after each axis is removed.
 *
 * @example new KernelFractionalStepDA({ nComponents: 2 }).fitTransform(X, y)
 */
export class KernelFractionalStepDA extends KernelTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    const { nComponents, nIntermediate } = this.options;
    if (nComponents === null || nIntermediate === null || nComponents <= nIntermediate) return;
    throw new SubspaceError(
      "INVALID_OPTION",
      `The option nIntermediate of ${this.name} is ${nIntermediate}, but must be at least nComponents, ${nComponents}.`,
    );
  }

  protected override footprint(training: Training): Footprint {
    return exactKernelFootprint(training, 3);
  }

  protected learn(training: Training): KernelMap {
    const { X, labels, classCount } = training;
    const { nComponents, nIntermediate } = this.options;
    const maxIter = nComponents === null ? 0 : (nIntermediate ?? classCount - 1) - nComponents;
    return withReferences(
      training.iterate(fractionalSteps, { X, labels, ...this.options, kernel: this.kernel, maxIter, tol: 0 }),
      X,
      this.kernel,
    );
  }
}
