// Options of the methods that penalise the length of each feature's weights.
import { nullable, number, orAuto, type Range } from "../../core/options.js";
import type { Training } from "../../core/training.js";
import { pcaEnergy } from "./common-options.js";

/** Beside a squared loss, the penalty at which every weight becomes zero is known exactly. */
export function squaredLossSparsity(initial: number) {
  return {
    sparsity: number({
      default: initial,
      min: 0,
      below: 1,
      grid: [0.005, 0.02, 0.05, 0.1, 0.2],
      doc: "λ, the weight of the row lengths, as a share of the λ that makes every weight zero.",
    }),
    sparsityPenalty: nullable(number({ min: 0, doc: "λ itself. This overrides `sparsity`." })),
  };
}

/** Beside a loss that sums the lengths of the residuals. */
export function robustLossSparsity(initial: number, range: Range) {
  return {
    sparsity: number({
      default: initial,
      ...range,
      grid: [0.01, 0.03, 0.1, 0.2, 0.4],
      doc: "α, the weight of the row lengths, relative to the steepest slope of the loss at zero weights.",
    }),
    sparsityPenalty: nullable(number({ ...range, doc: "α itself. This overrides `sparsity`." })),
  };
}

export const smoothing = number({
  default: 1e-3,
  min: 1e-10,
  doc: "ε: a length counts as √(length² + ε²). A much smaller one stalls the iteration.",
});

const USUAL_ENERGY = 0.98;

export const pcaEnergyIfNeeded = orAuto(
  pcaEnergy(undefined, `"auto" is ${USUAL_ENERGY} with more than n − c features, and otherwise no PCA.`),
);

/** Null means no PCA. "auto" asks for it only where the within-class scatter is bound to be singular. */
export function resolvePcaEnergy(energy: number | "auto" | null, { X, classCount }: Training): number | null {
  if (energy !== "auto") return energy;
  return X.cols > X.rows - classCount ? USUAL_ENERGY : null;
}
