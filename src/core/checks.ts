import { isFloat64Array } from "../backend/protocol.js";
import { addonInUse } from "../backend/select.js";
import { SubspaceError } from "./errors.js";
import { asMatrix, Matrix, type MatrixLike } from "./matrix.js";
import { operation } from "./operation.js";

const copy = operation<{ X: Matrix }, { copy: Matrix }>("copy");
const checkedCopies = new WeakSet<object>();

/** A copy of rows that have been found finite, for a model to keep and never change. It is not checked again. */
export function copyChecked(X: Matrix): Matrix {
  // The addon makes a large one faster.
  const kept = X.data.length > 2 ** 16 && addonInUse() ? copy({ X }).copy : Matrix.from(X);
  checkedCopies.add(kept.data);
  return kept;
}

/** The position of the first NaN or infinity, or -1. */
export function findNonFinite(values: Float64Array | Uint32Array): number {
  if (checkedCopies.has(values)) return -1;
  // The addon reads them in place, several times faster.
  const addon = values.length > 2048 && isFloat64Array(values) ? addonInUse() : undefined;
  if (addon?.call("allFinite", { values }).finite === 1) return -1;
  // x·0 is 0 for a finite x and NaN otherwise, so clean data is passed with one branch for every four values.
  let i = 0;
  while (i + 4 <= values.length && values[i] * 0 + values[i + 1] * 0 + values[i + 2] * 0 + values[i + 3] * 0 === 0)
    i += 4;
  for (; i < values.length; i++) if (!Number.isFinite(values[i])) return i;
  return -1;
}

export function checkNotEmpty(source: MatrixLike, name: string): Matrix {
  const matrix = asMatrix(source, name);
  if (matrix.data.length > 0) return matrix;
  throw new SubspaceError("INVALID_INPUT", `${name} is empty: it has no ${matrix.rows === 0 ? "rows" : "columns"}.`);
}

/** Reads a user's matrix, which must be finite and not empty. The result may share its memory: do not keep it. */
export function checkMatrix(source: MatrixLike, name = "X", acceptsMissing = false): Matrix {
  const matrix = checkNotEmpty(source, name);
  const at = acceptsMissing
    ? matrix.data.findIndex((value) => Math.abs(value) === Infinity)
    : findNonFinite(matrix.data);
  if (at < 0) return matrix;
  throw new SubspaceError(
    "INVALID_INPUT",
    `${name} has ${matrix.data[at]} at row ${Math.floor(at / matrix.cols)}, column ${at % matrix.cols}. ` +
      `Every value must be finite: drop that row, or ${Number.isNaN(matrix.data[at]) ? "put an Imputer first" : "replace the value"}.`,
  );
}

export function overflowError(owner: string): SubspaceError {
  return new SubspaceError(
    "NUMERICAL_FAILURE",
    `A value overflowed in ${owner}. Scale the data to a moderate range, or use less extreme options.`,
  );
}

/** Finite input can still overflow on the way. */
export function checkResult(result: Matrix, owner: string): Matrix {
  if (findNonFinite(result.data) >= 0) throw overflowError(owner);
  return result;
}
