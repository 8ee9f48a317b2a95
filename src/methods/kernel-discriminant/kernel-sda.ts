import type { Declaration } from "../../core/contract.js";
import type { Footprint, StateOf } from "../../core/estimator.js";
import { vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import { sum } from "../../core/views.js";
import { nComponents } from "../shared/common-options.js";
import { exactKernelFootprint } from "../shared/kernel-map.js";
import { discriminantDeclaration, discriminantOptions, KernelDiscriminant } from "./kernel-discriminant.js";
import { subclassOptions } from "./kernel-search.js";

const declaration = {
  ...discriminantDeclaration,
  name: "KernelSDA",
  summary: "Kernel subclass discriminant analysis, for classes that consist of several clusters.",
  options: {
    nComponents: nComponents("all: normally one fewer than the subclasses"),
    ...subclassOptions,
    ...discriminantOptions,
  },
  state: { ...discriminantDeclaration.state, subclassCounts: vector("classes") },
} satisfies Declaration;

/**
 * Cuts each class into subclasses, and separates those of different classes.
 *
 * @example new KernelSDA().fit(X, y).subclassCounts
 */
export class KernelSDA extends KernelDiscriminant<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    const { nSubclasses, maxSubclasses } = this.options;
    const counts = nSubclasses === "auto" ? maxSubclasses : nSubclasses;
    const total = typeof counts === "number" ? counts * training.classCount : sum(counts);
    // With a subclass for each row, the eigenproblem is as large as the Gram matrix.
    return exactKernelFootprint(training, 4 + 5 * Math.min(total / training.X.rows, 1));
  }

  protected learn(training: Training): StateOf<typeof declaration> {
    const result = this.discriminate(training);
    return { ...result, subclassCounts: Float64Array.from(result.counts) };
  }

  /** The number of subclasses in each of `classes`. */
  get subclassCounts(): number[] {
    return [...this.state.subclassCounts];
  }
}
