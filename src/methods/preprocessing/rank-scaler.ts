import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { BaseTransformer } from "../../core/roles.js";
import { matrix, type Rule, where } from "../../core/state.js";
import type { Training } from "../../core/training.js";

const eachRowInOrder: Rule<Matrix> = ({ cols, data }) =>
  data.some((value, at) => at % cols > 0 && value < data[at - 1]) && "is out of order";

const declaration = {
  name: "RankScaler",
  summary: "Each value's rank among its column's training values, from 0 to 1.",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {},
  state: { sorted: where(matrix("features", "samples"), eachRowInOrder) },
} satisfies Declaration;

const sortFeatures = operation<{ X: Matrix }, { sorted: Matrix }>("sortFeatures");
const takeRanks = operation<{ X: Matrix; sorted: Matrix }, { Z: Matrix }>("takeRanks");

/**
 * For skewed columns and outliers. A value becomes the share of the training values below it, with half of its equals.
 *
 * @example new RankScaler().fitTransform(X)
 */
export class RankScaler extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: 2 * X.data.length };
  }

  protected learn({ X }: Training) {
    return sortFeatures({ X });
  }

  protected apply(X: Matrix): Matrix {
    return takeRanks({ X, ...this.state }).Z;
  }
}
