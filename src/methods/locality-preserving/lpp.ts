import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice, type OptionValues } from "../../core/options.js";
import type { Training } from "../../core/training.js";
import { heatWidth, nComponents, nNeighbors, pcaEnergy } from "../shared/common-options.js";
import { type LinearMap, LinearProjection, linearMap } from "../shared/linear-projection.js";

const usualComponents = 30;

const declaration = {
  name: "LPP",
  summary: "Locality preserving projections: a linear map that keeps neighbouring rows close.",
  roles: ["transformer"],
  supervised: false,
  options: {
    nComponents: nComponents(`${usualComponents}, or all if there are fewer`),
    nNeighbors: nNeighbors(5),
    weights: choice(["heat", "uniform"], { doc: "Edges weigh less with distance, or all the same." }),
    heatWidth,
    pcaEnergy: pcaEnergy(0.98, "With more features than rows, this is all that regularises it."),
  },
  state: linearMap,
  citation: "X. He, P. Niyogi, Locality Preserving Projections, NIPS, 2003.",
} satisfies Declaration;

const lpp = operation<{ X: Matrix; usualComponents: number } & OptionValues<typeof declaration.options>, LinearMap>(
  "lpp",
);

/**
 * The linear form of Laplacian eigenmaps. It needs no labels.
 *
 * @example new LPP({ nComponents: 2 }).fitTransform(X)
 */
export class LPP extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected learn({ X }: Training): LinearMap {
    return lpp({ X, usualComponents, ...this.options });
  }
}
