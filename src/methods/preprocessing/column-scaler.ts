import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { BaseTransformer } from "../../core/roles.js";
import { vector, where } from "../../core/state.js";
import { positive } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";

/** The part of a declaration that the scalers of columns share. */
export const columnScaling = {
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {},
  state: { mean: vector("features"), scale: where(vector("features"), positive) },
} satisfies Partial<Declaration>;

type Scaler = typeof columnScaling & Pick<Declaration, "name" | "summary">;
type State = StateOf<Scaler>;

const moments = operation<{ X: Matrix }, State>("moments");
const standardize = operation<State & { X: Matrix }, { Z: Matrix }>("standardize");

/** Centres each column and divides it by a number, which here is its standard deviation. */
export abstract class ColumnScaler extends BaseTransformer<Scaler> {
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

  /** What each column is divided by; 1 for a constant column. A standard deviation is taken over n. */
  get scale(): Float64Array {
    return this.state.scale.slice();
  }
}
