import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { BaseTransformer } from "../../core/roles.js";
import { vector, where } from "../../core/state.js";
import { positive } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";

const declaration = {
  name: "StandardScaler",
  summary: "Gives each column zero mean and unit variance.",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {},
  state: { mean: vector("features"), scale: where(vector("features"), positive) },
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const moments = operation<{ X: Matrix }, State>("moments");
const standardize = operation<State & { X: Matrix }, { Z: Matrix }>("standardize");

/**
 * The usual scaling for tables whose columns have different units. A constant column is only centred.
 *
 * @example new StandardScaler().fitTransform(X)
 */
export class StandardScaler extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: X.data.length };
  }

  protected learn({ X }: Training): State {
    return moments({ X });
  }

  protected apply(X: Matrix): Matrix {
    return standardize({ X, ...this.state }).Z;
  }

  get mean(): Float64Array {
    return this.state.mean.slice();
  }

  /** Each column's standard deviation, dividing by n; 1 for a constant column. */
  get scale(): Float64Array {
    return this.state.scale.slice();
  }
}
