import type { Declaration } from "../../core/contract.js";
import type { Footprint, StateOf } from "../../core/estimator.js";
import { number } from "../../core/options.js";
import type { Training } from "../../core/training.js";
import { nComponents, nNeighbors } from "../shared/common-options.js";
import { exactKernelFootprint } from "../shared/kernel-map.js";
import { discriminantDeclaration, discriminantOptions, KernelDiscriminant } from "./kernel-discriminant.js";

const declaration = {
  ...discriminantDeclaration,
  name: "KernelNDA",
  summary: "Kernel nonparametric discriminant analysis: it stresses the rows near the class boundaries.",
  options: {
    nComponents: nComponents("one fewer than the classes"),
    nNeighbors: nNeighbors(5, "How many nearest rows of each class a row is compared with, if the class has so many."),
    weightPower: number({
      default: 2,
      min: 0,
      grid: [0, 2, 8],
      doc: "How fast a row's weight falls with its distance from the boundary. 0 weighs all rows alike.",
    }),
    ...discriminantOptions,
  },
} satisfies Declaration;

/**
 * Separates each row from its nearest rows in the other classes, so it can give more outputs than there are classes.
 *
 * @example new KernelNDA({ nComponents: 10 }).fitTransform(X, y)
 */
export class KernelNDA extends KernelDiscriminant<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    return exactKernelFootprint(training, 9);
  }

  protected learn(training: Training): StateOf<typeof declaration> {
    return this.discriminate(training);
  }
}
