import type { Declaration } from "../../core/contract.js";
import { Logarithm, logarithm } from "./logarithm.js";

/**
 * For counts and intensities, whose noise grows with their size.
 *
 * @example new LogTransformer({ negatives: "zero" }).fitTransform(X)
 */
export class LogTransformer extends Logarithm {
  static readonly declaration = {
    name: "LogTransformer",
    summary: "The natural logarithm of each value, with a pseudocount for zeros.",
    ...logarithm,
  } satisfies Declaration;
}
