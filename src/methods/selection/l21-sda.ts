import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import type { OptionValues } from "../../core/options.js";
import { matrix } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import { nComponents, stopping } from "../shared/common-options.js";
import { linearMap, SparseProjection } from "../shared/linear-projection.js";
import { squaredLossSparsity } from "../shared/sparsity-options.js";
import { L21FLDA } from "./l21-flda.js";

const declaration = {
  name: "L21SDA",
  summary: "Sparse discriminant analysis by optimal scoring, with all its axes on the same few features.",
  roles: ["transformer", "selector"],
  supervised: true,
  readsColumns: true,
  options: {
    nComponents: nComponents("one fewer than the classes"),
    ...squaredLossSparsity(0.05),
    ...stopping(100, 1e-4, "the relative fall of the objective"),
  },
  state: { ...linearMap, classScores: matrix("outputs", "classes") },
  citation: L21FLDA.declaration.citation,
} satisfies Declaration;

const sparseScoring = solver<
  { X: Matrix; labels: Uint32Array } & OptionValues<typeof declaration.options>,
  StateOf<typeof declaration>
>("L21Sda");

/**
 * Selects input features while it projects.
 *
 * @example new L21SDA({ sparsity: 0.2 }).fit(X, y).selectedFeatures.slice(0, 2)
 */
export class L21SDA extends SparseProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected learn(training: Training): StateOf<typeof declaration> {
    return training.iterate(sparseScoring, { X: training.X, labels: training.labels, ...this.options });
  }

  /** The point that each class is regressed onto, a row for each of `classes`. */
  get classScores(): Matrix {
    return this.state.classScores.transpose();
  }
}
