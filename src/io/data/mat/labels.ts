import type { Label } from "../../../core/labels.js";
import type { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import { isMatrix, readStrings, readTransposed } from "./contents.js";
import type { Variable } from "./variables.js";

/** The numbers of samples that a variable could label, judged by its shape alone. */
export function labelCounts(variable: Variable): readonly number[] {
  const { kind, dims } = variable;
  if (dims.length !== 2 || dims.includes(0)) return [];
  if (kind === "char") return [dims[0]];
  if (dims.includes(1)) return kind === "cell" || isMatrix(variable) ? [dims[0] * dims[1]] : [];
  return isMatrix(variable) ? dims : [];
}

/** For rows of a single 1 among 0s or -1s, the place of each 1, counted from 1 as in MATLAB. */
function decodeOneHot(matrix: Matrix): number[] | undefined {
  const labels: number[] = [];
  for (let i = 0; i < matrix.rows; i++) {
    const row = matrix.row(i);
    const hot = row.indexOf(1);
    if (hot === -1 || !row.every((value, at) => at === hot || value === 0 || value === -1)) return undefined;
    labels.push(hot + 1);
  }
  return labels;
}

/** The labels in a vector, a one-hot matrix, a char matrix or a cell array, or undefined if it holds none. */
export function readLabels(file: DataFile, variable: Variable): Label[] | undefined {
  if (!isMatrix(variable)) return readStrings(file, variable)?.map((text) => text.normalize());
  const transposed = readTransposed(file, variable);
  // Adding 0 turns -0 into 0.
  if (variable.dims.includes(1)) return Array.from(transposed.data, (value) => value + 0);
  return decodeOneHot(transposed.transpose()) ?? decodeOneHot(transposed);
}
