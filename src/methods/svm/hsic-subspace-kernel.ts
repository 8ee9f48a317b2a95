import type { Declaration } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { BaseTransformer } from "../../core/roles.js";
import { solver, type Training } from "../../core/training.js";
import { nComponents, stopping } from "../shared/common-options.js";
import { applyMixMap, kernelList, type MixMap, mixMap, placeKernels } from "./kernel-mix.js";
import {
  checkKernelOptions,
  citation,
  isPrecomputed,
  learnSubspaceKernel,
  mixFootprint,
  type SubspaceKernelInput,
  subspaceKernelOptions,
} from "./subspace-kernel.js";

const declaration = {
  name: "HSICSubspaceKernel",
  summary: "The kernel features that depend most on the labels, from one kernel or a learnt mix of kernels or views.",
  roles: ["transformer"],
  supervised: true,
  options: {
    nComponents: nComponents("all: normally one fewer than the classes"),
    ...subspaceKernelOptions,
    ...stopping(50, 1e-6, "the share of the objective that better kernel weights could still save"),
  },
  state: mixMap,
  citation,
} satisfies Declaration;

const hsicSubspace = solver<SubspaceKernelInput, MixMap>("HsicSubspaceKernel");

/**
 * A closed form for one kernel. For a mix, `history` holds the part of the labels that it leaves unexplained.
 *
 * @example new HSICSubspaceKernel().fit([colour, texture], y).kernelWeights
 */
export class HSICSubspaceKernel extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    checkKernelOptions(this.options);
  }

  override get takesKernelMatrix(): boolean {
    return isPrecomputed(this.options);
  }

  protected override footprint(training: Training): Footprint {
    const { rows, cols } = training.X;
    const [first, ...others] = placeKernels(kernelList(this.options), training.viewWidths);
    if (others.length > 0 || first.type !== "linear" || cols > rows) return mixFootprint(training, this.options, 4);
    return { doubles: 6 * rows * (cols + training.classCount) + 4 * cols ** 2 };
  }

  protected learn(training: Training): MixMap {
    const map = learnSubspaceKernel(training, hsicSubspace, this.options);
    this.checkAtMost("nComponents", map.components.rows, "the rank of the class means in the kernel's feature space");
    return map;
  }

  protected apply(X: Matrix): Matrix {
    return applyMixMap(X, kernelList(this.options), this.fitted.viewWidths, this.state);
  }

  /** The share of each kernel or view in the mix. They sum to 1. */
  get kernelWeights(): Float64Array {
    return this.state.kernelWeights.slice();
  }
}
