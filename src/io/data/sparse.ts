import { Matrix } from "../../core/matrix.js";

/** Compressed sparse rows. Read with columns for rows, compressed sparse columns give the transpose. */
export interface SparseRows {
  readonly rows: number;
  readonly cols: number;
  /** Where each row's entries start, and where the last ends. */
  readonly starts: Float64Array;
  /** The column of each entry. */
  readonly indices: Float64Array;
  readonly entries: Float64Array;
}

/** Entries at the same place add up, as in SciPy. */
export function toDense(sparse: SparseRows, damaged: (symptom: string) => Error): Matrix {
  const { rows, cols, starts, indices, entries } = sparse;
  const rises = starts.every((start, row) => Number.isInteger(start) && start >= (starts[row - 1] ?? 0));
  if (starts.length !== rows + 1 || starts[0] !== 0 || !rises || starts[rows] > entries.length) {
    throw damaged("the entries of a sparse matrix are out of order");
  }
  const values = new Float64Array(rows * cols);
  for (let row = 0; row < rows; row++) {
    for (let at = starts[row]; at < starts[row + 1]; at++) {
      const col = indices[at];
      if (!(Number.isInteger(col) && col >= 0 && col < cols)) throw damaged("a sparse entry is out of range");
      values[row * cols + col] += entries[at];
    }
  }
  return new Matrix(rows, cols, values);
}
