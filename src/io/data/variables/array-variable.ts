import { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import type { Variable } from "./variable.js";

/** An array of any number of dimensions, whose last index runs fastest. */
export interface StoredArray {
  readonly name: string;
  readonly shape: readonly number[];
  /** What messages call its type. */
  readonly type: string;
  readonly holds: Variable["holds"];
  values(): Float64Array;
  texts?(): string[];
}

export const sizeOf = (shape: readonly number[]) => shape.reduce((total, side) => total * side, 1);

/** A vector is one column, and a stack of images has a row for each. */
export function arrayVariable(file: DataFile, array: StoredArray): Variable {
  const { name, shape, type, holds } = array;
  const size = sizeOf(shape);
  const isList = holds === "texts" && shape.includes(size);
  const [rows, cols] = isList ? [size, 1] : [shape[0] ?? 1, sizeOf(shape.slice(1))];
  return {
    name,
    description: `${name} (${`${shape.join("×")} ${type}`.trim()})`,
    holds: shape.length > 0 && size > 0 && (holds === "numbers" || isList) ? holds : "other",
    dims: [rows, cols],
    numbers() {
      checkValueCount(file, rows, cols);
      if (shape.length > 2) file.note(`Each ${shape.slice(1).join("×")} slice of ${name} was made one row.`);
      return { matrix: new Matrix(rows, cols, array.values()), transposed: false };
    },
    texts: () => array.texts?.(),
  };
}
