// Labelling a row by the group of training rows that rebuilds it best.
import { checkResult } from "../../core/checks.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { number } from "../../core/options.js";
import { largestInRows, project } from "../../core/rows.js";
import { matrix } from "../../core/state.js";
import { decades } from "./common-options.js";

/** The training rows, and the class or cluster of each. */
export interface Dictionary {
  readonly references: Matrix;
  readonly labels: Uint32Array;
}

export interface Coding {
  /** A coefficient for each reference. */
  encode(X: Matrix): Matrix;
  /** Whether a group's residual is divided by the length of its coefficients. */
  readonly regularized: boolean;
}

export const ridgeCodingState = { references: matrix("rows", "features"), coder: matrix("rows", "features") };

export function codeRegularization(doc: string) {
  return number({
    default: 0.01,
    min: 0,
    grid: decades(-4, 0),
    doc: `${doc}, relative to the mean squared length of a training row.`,
  });
}

export const ridgeCoder = operation<{ references: Matrix; regularization: number }, { coder: Matrix }>("ridgeCoder");

/** Collaborative representation, from the map that `ridgeCoder` gave. */
export function ridgeCoding(coder: Matrix): Coding {
  return { encode: (X) => project(X, { mean: new Float64Array(coder.cols), components: coder }), regularized: true };
}

const groupResiduals = operation<
  Dictionary & { X: Matrix; codes: Matrix; regularized: boolean },
  { residuals: Matrix }
>("groupResiduals");

/** The most coefficients to hold at once. */
const BLOCK = 2 ** 22;

/** How far each row is from what each group's part of its code rebuilds: a column for each group. */
export function residualsOf(X: Matrix, { references, labels }: Dictionary, { encode, regularized }: Coding): Matrix {
  const groups = 1 + labels.reduce((most, label) => Math.max(most, label));
  const all = new Float64Array(X.rows * groups);
  const step = Math.ceil(BLOCK / references.rows);
  for (let first = 0; first < X.rows; first += step) {
    const rows = Math.min(step, X.rows - first);
    const block = new Matrix(rows, X.cols, X.data.subarray(first * X.cols, (first + rows) * X.cols));
    const { residuals } = groupResiduals({ X: block, codes: encode(block), references, labels, regularized });
    all.set(residuals.data, first * groups);
  }
  return checkResult(new Matrix(X.rows, groups, all), "the residuals");
}

export function negated({ rows, cols, data }: Matrix): Matrix {
  return new Matrix(
    rows,
    cols,
    data.map((value) => -value),
  );
}

/** The group with the least residual for each row. */
export function bestGroups(X: Matrix, dictionary: Dictionary, coding: Coding): Uint32Array {
  return largestInRows(negated(residualsOf(X, dictionary, coding)));
}
