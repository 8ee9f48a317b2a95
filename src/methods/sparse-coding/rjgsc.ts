import type { Declaration } from "../../core/contract.js";
import { number } from "../../core/options.js";
import { codingOptions, GraphSparseCoding, graphSparseCoding } from "./graph-sparse-coding.js";

const declaration = {
  ...graphSparseCoding,
  name: "RJGSC",
  summary: "Robust JGSC, which gives less weight to the features that it cannot rebuild.",
  options: {
    ...codingOptions(0.2),
    weightFloor: number({
      default: 0.1,
      above: 0,
      doc: "A feature's residual counts as at least this share of a typical feature's length, which caps its weight.",
    }),
  },
} satisfies Declaration;

/**
 * JGSC for data in which some features are noisy in every row.
 *
 * @example new RJGSC().fit(X).featureWeights
 */
export class RJGSC extends GraphSparseCoding<typeof declaration> {
  static readonly declaration = declaration;

  /** How much each input column counts in the loss. Noisy ones get little. */
  get featureWeights(): Float64Array {
    return this.state.featureWeights.slice();
  }
}
