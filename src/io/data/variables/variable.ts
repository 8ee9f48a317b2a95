import type { Matrix } from "../../../core/matrix.js";

/** A named array in a MATLAB, NumPy, HDF5, safetensors or JSON file. Its content is read only when it is asked for. */
export interface Variable {
  readonly name: string;
  /** "fea (400×1024 numeric)", for messages. */
  readonly description: string;
  readonly holds: "numbers" | "texts" | "other";
  /** Rows and columns. A list of texts is one column. */
  readonly dims: readonly number[];
  /**
   * The numbers as they lie in the file. If that is column by column, the matrix is the transpose.
   * A reader may lay them the `wanted` way instead.
   */
  numbers(wanted?: Orientation): { matrix: Matrix; transposed: boolean };
  /** Undefined if some turn out not to be text. */
  texts(): string[] | undefined;
}

export type Orientation = "rows" | "columns";

/** The variable's rows, or its columns, as the rows of a matrix. */
export function readAlong(variable: Variable, orientation: Orientation): Matrix {
  const { matrix, transposed } = variable.numbers(orientation);
  return transposed === (orientation === "columns") ? matrix : matrix.transpose();
}
