import { isFloat64Array } from "../backend/protocol.js";
import { count, SubspaceError, show } from "./errors.js";

/** Numbers laid out row by row. */
export interface FlatMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: ArrayLike<number>;
}

/** The part of ml-matrix's interface that is needed to read one. */
export interface IndexedMatrix {
  readonly rows: number;
  readonly columns: number;
  get(row: number, column: number): number;
}

/** Anything that can stand for a matrix whose rows are samples. */
export type MatrixLike = FlatMatrix | IndexedMatrix | readonly ArrayLike<number>[];

/** A dense row-major matrix. Rows are samples and columns are features. */
export class Matrix implements FlatMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;

  /** Wraps `data` without copying it, or makes a matrix of zeros. */
  constructor(rows: number, cols: number, data?: Float64Array) {
    checkSize(rows, cols, data, "The matrix");
    if (data !== undefined && !isFloat64Array(data)) {
      throw new SubspaceError("INVALID_INPUT", "new Matrix() takes a Float64Array. Use Matrix.from() for other data.");
    }
    this.rows = rows;
    this.cols = cols;
    this.data = data ?? allocate(rows, cols);
  }

  /** A copy of any matrix-like value. */
  static from(source: MatrixLike): Matrix {
    const matrix = asMatrix(source, "The matrix");
    const shared = "data" in source && source.data === matrix.data;
    return shared ? new Matrix(matrix.rows, matrix.cols, matrix.data.slice()) : matrix;
  }

  get(row: number, col: number): number {
    checkIndex(row, this.rows, "row");
    checkIndex(col, this.cols, "column");
    return this.data[row * this.cols + col];
  }

  /** One row, as a view of this matrix's data. */
  row(index: number): Float64Array {
    checkIndex(index, this.rows, "row");
    return this.data.subarray(index * this.cols, (index + 1) * this.cols);
  }

  /** A new matrix of the given rows, in the given order. */
  selectRows(indices: ArrayLike<number>): Matrix {
    const result = new Matrix(indices.length, this.cols);
    for (let i = 0; i < indices.length; i++) result.data.set(this.row(indices[i]), i * this.cols);
    return result;
  }

  /** A new matrix of the given columns, in the given order. */
  selectColumns(indices: ArrayLike<number>): Matrix {
    const width = indices.length;
    for (let j = 0; j < width; j++) checkIndex(indices[j], this.cols, "column");
    const result = new Matrix(this.rows, width);
    for (let i = 0; i < this.rows; i++) {
      for (let j = 0; j < width; j++) result.data[i * width + j] = this.data[i * this.cols + indices[j]];
    }
    return result;
  }

  transpose(): Matrix {
    const { rows, cols, data } = this;
    const result = new Matrix(cols, rows);
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < cols; j++) result.data[j * rows + i] = data[i * cols + j];
    }
    return result;
  }

  toArray(): number[][] {
    return Array.from({ length: this.rows }, (_, i) => Array.from(this.row(i)));
  }
}

function allocate(rows: number, cols: number): Float64Array {
  try {
    return new Float64Array(rows * cols);
  } catch (cause) {
    throw new SubspaceError("MEMORY_LIMIT", `There is not enough memory for a ${rows}×${cols} matrix.`, { cause });
  }
}

function checkIndex(index: number, size: number, axis: string): void {
  if (!(Number.isInteger(index) && index >= 0 && index < size)) {
    throw new SubspaceError("INVALID_INPUT", `There is no ${axis} ${index} in a matrix of ${count(size, axis)}.`);
  }
}

function checkSize(rows: number, cols: number, data: ArrayLike<unknown> | undefined, name: string): void {
  if (![rows, cols].every((size) => Number.isInteger(size) && size >= 0)) {
    throw new SubspaceError("INVALID_INPUT", `${name} cannot have ${show(rows)} rows and ${show(cols)} columns.`);
  }
  if (data !== undefined && data.length !== rows * cols) {
    throw new SubspaceError(
      "SHAPE_MISMATCH",
      `${name} is ${rows}×${cols}, so its data should have ${count(rows * cols, "value")}, but it has ${data.length}.`,
    );
  }
}

/** True for arrays and typed arrays. */
export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

function gather(rows: number, cols: number, name: string, valueAt: (row: number, col: number) => unknown): Matrix {
  const matrix = new Matrix(rows, cols);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++) {
      const value = valueAt(i, j);
      // A typed array would silently turn null, "" and true into numbers.
      if (typeof value !== "number") {
        throw new SubspaceError("INVALID_INPUT", `${name} has ${show(value)} at row ${i}, column ${j}, not a number.`);
      }
      matrix.data[i * cols + j] = value;
    }
  }
  return matrix;
}

function fromRows(source: readonly ArrayLike<number>[], name: string): Matrix {
  for (const [i, row] of source.entries()) {
    if (!isList(row)) {
      const hint = typeof row === "number" ? " For a single sample, pass [row]." : "";
      throw new SubspaceError(
        "INVALID_INPUT",
        `${name} must be an array of rows, but row ${i} is ${show(row)}.${hint}`,
      );
    }
    if (row.length !== source[0].length) {
      throw new SubspaceError(
        "INVALID_INPUT",
        `${name} is ragged: row ${i} has ${count(row.length, "value")}, but row 0 has ${source[0].length}.`,
      );
    }
  }
  return gather(source.length, source[0]?.length ?? 0, name, (i, j) => source[i][j]);
}

/** Reads any matrix-like value, sharing its memory where it already is a row-major Float64Array. */
export function asMatrix(source: MatrixLike, name: string): Matrix {
  if (Array.isArray(source)) return fromRows(source, name);
  if (typeof source === "object" && source !== null) {
    if ("cols" in source && isList(source.data)) {
      const { rows, cols, data } = source;
      checkSize(rows, cols, data, name);
      if (isFloat64Array(data)) return new Matrix(rows, cols, data);
      return gather(rows, cols, name, (i, j) => data[i * cols + j]);
    }
    if ("columns" in source && typeof source.get === "function") {
      return gather(source.rows, source.columns, name, (i, j) => source.get(i, j));
    }
  }
  const given = isList(source) ? "a flat typed array. For a single sample, pass [row]" : show(source);
  throw new SubspaceError(
    "INVALID_INPUT",
    `${name} must be a Matrix, an array of rows or { rows, cols, data }, but it is ${given}.`,
  );
}
