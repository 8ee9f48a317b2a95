import type { Declaration } from "../../core/contract.js";
import { codingOptions, GraphSparseCoding, graphSparseCoding } from "./graph-sparse-coding.js";

const declaration = {
  ...graphSparseCoding,
  name: "JGSC",
  summary:
    "Joint graph sparse coding: codes over a dictionary that share their atoms and vary little between neighbours.",
  options: codingOptions(0.05),
} satisfies Declaration;

/**
 * Gives each row's code on the strongest atoms. Compare the codes by cosine.
 *
 * @example new JGSC({ nComponents: 50 }).fitTransform(X)
 */
export class JGSC extends GraphSparseCoding<typeof declaration> {
  static readonly declaration = declaration;
}
