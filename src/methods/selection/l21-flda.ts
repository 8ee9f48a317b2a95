import type { Declaration } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, nullable, type OptionValues } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { nComponents, stopping } from "../shared/common-options.js";
import { type LinearMap, linearMap, SparseProjection } from "../shared/linear-projection.js";
import { pcaEnergyIfNeeded, resolvePcaEnergy, squaredLossSparsity } from "../shared/sparsity-options.js";

const declaration = {
  name: "L21FLDA",
  summary: "Fisher's discriminant as a regression, with a penalty that switches whole features or components off.",
  roles: ["transformer", "selector"],
  supervised: true,
  options: {
    nComponents: nComponents("one fewer than the classes"),
    ...squaredLossSparsity(0.02),
    pcaEnergy: {
      ...nullable(pcaEnergyIfNeeded),
      default: pcaEnergyIfNeeded.default as number | "auto" | null,
      doc: `${pcaEnergyIfNeeded.doc} Null turns it off. At most n − c are kept.`,
    },
    basis: choice(["total", "within"], { doc: "The scatter whose principal components the PCA takes." }),
    ...stopping(100, 1e-4, "the relative fall of the objective"),
  },
  state: linearMap,
  citation:
    "X. Shi, Y. Yang, Z. Guo, Z. Lai, Face Recognition by Sparse Discriminant Analysis via Joint L2,1-norm " +
    "Minimization, Pattern Recognition, 2014.",
} satisfies Declaration;

const sparseFisher = solver<{ X: Matrix; labels: Uint32Array } & OptionValues<typeof declaration.options>, LinearMap>(
  "L21Flda",
);

/**
 * A well-regularised Fisherface. After PCA its penalty falls on principal components, not on the input columns.
 *
 * @example new L21FLDA().fitTransform(X, y)
 */
export class L21FLDA extends SparseProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    const { X } = training;
    return { doubles: super.footprint(training).doubles + X.data.length + 3 * Math.min(X.rows, X.cols) ** 2 };
  }

  protected learn(training: Training): LinearMap {
    const { X, labels } = training;
    const pcaEnergy = resolvePcaEnergy(this.options.pcaEnergy, training);
    return training.iterate(sparseFisher, { X, labels, ...this.options, pcaEnergy });
  }
}
