import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { BaseTransformer } from "../../core/roles.js";
import type { Training } from "../../core/training.js";
import { checkAmounts, negatives } from "./amounts.js";

const declaration = {
  name: "SqrtTransformer",
  summary: "The square root of each value.",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: { negatives },
  state: {},
} satisfies Declaration;

const takeRoots = operation<{ X: Matrix }, { Z: Matrix }>("takeRoots");

/**
 * Evens out the noise of counts. It is milder than a logarithm, and needs no pseudocount.
 *
 * @example new SqrtTransformer({ negatives: "zero" }).fitTransform(X)
 */
export class SqrtTransformer extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint() {
    return { doubles: 0 };
  }

  protected learn({ X }: Training) {
    checkAmounts(X, this);
    return {};
  }

  protected apply(X: Matrix): Matrix {
    return takeRoots({ X: checkAmounts(X, this) }).Z;
  }
}
