// "auto" as the value of a ridge option.
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { alsoAuto, type Option } from "../../core/options.js";
import { optional, type StateValues, scalar, type Tensors } from "../../core/state.js";

export function withAutoRidge(option: Option<number>): Option<number | "auto"> {
  return { ...alsoAuto(option), doc: `${option.doc} "auto" takes the least leave-one-out error.` };
}

/** The part of a state that keeps what "auto" came to. */
export const chosenRidge = { chosenRidge: optional(scalar()) };
export type Chosen = StateValues<typeof chosenRidge>;

export const ridgeInUse = (option: number | "auto", state: Tensors): number =>
  option === "auto" ? Number(state.chosenRidge) : option;

/** The best penalty for ridge regression onto targets of 1 in a row's class and `elsewhere` in the others. */
export const chooseRidge = operation<
  {
    X: Matrix;
    labels: Uint32Array;
    normalize: boolean;
    fitIntercept: boolean;
    elsewhere: number;
    rowWeights?: Float64Array;
  },
  { penalty: number; squaredLength: number }
>("chooseRidge");
