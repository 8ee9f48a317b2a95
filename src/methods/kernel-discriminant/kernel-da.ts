import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Training } from "../../core/training.js";
import { nComponents } from "../shared/common-options.js";
import { discriminantDeclaration, discriminantOptions, KernelDiscriminant } from "./kernel-discriminant.js";

const declaration = {
  ...discriminantDeclaration,
  name: "KernelDA",
  summary: "Kernel discriminant analysis, with an RBF width that is chosen without cross-validation.",
  options: { nComponents: nComponents("all: normally one fewer than the classes"), ...discriminantOptions },
} satisfies Declaration;

/**
 * Fisher's discriminant in a kernel's feature space: the general choice among the kernel discriminants.
 *
 * @example new KernelDA().fit(X, y).predict(X)
 */
export class KernelDA extends KernelDiscriminant<typeof declaration> {
  static readonly declaration = declaration;

  protected learn(training: Training): StateOf<typeof declaration> {
    return this.discriminate(training);
  }
}
