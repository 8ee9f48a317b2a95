import type { Declaration } from "../../core/contract.js";
import type { Training } from "../../core/training.js";
import { ColumnScaler, columnScaling } from "./column-scaler.js";

/**
 * Halfway between no scaling and StandardScaler: strong peaks dominate less, and noise is not raised to their level.
 *
 * @example new ParetoScaler().fitTransform(X)
 */
export class ParetoScaler extends ColumnScaler {
  static readonly declaration = {
    name: "ParetoScaler",
    summary: "Centres each column and divides it by the root of its standard deviation.",
    ...columnScaling,
    citation:
      "R. van den Berg et al., Centering, Scaling, and Transformations: Improving the Biological Information " +
      "Content of Metabolomics Data, BMC Genomics, 2006.",
  } satisfies Declaration;

  protected override learn(training: Training) {
    const { mean, scale } = super.learn(training);
    return { mean, scale: scale.map(Math.sqrt) };
  }
}
