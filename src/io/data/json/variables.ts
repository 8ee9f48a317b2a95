// The fields of an object such as { X, y }, as variables.
import { count, show } from "../../../core/errors.js";
import { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import type { Variable } from "../variables/variable.js";
import { isScalar, type Json } from "./parse.js";

/** Python's NaN has become a string in parsing. */
export const isNumeric = (value: Json) => isScalar(value) && (typeof value !== "string" || value === "NaN");

function toMatrix(file: DataFile, name: string, rows: readonly Json[], cols: number): Matrix {
  checkValueCount(file, rows.length, cols);
  const matrix = new Matrix(rows.length, cols);
  for (const [at, row] of rows.entries()) {
    const values = Array.isArray(row) ? row : [row];
    const refuse = (fault: string) => file.error(`row ${at + 1} of ${name} has ${fault}.`);
    if (values.length !== cols) throw refuse(`${count(values.length, "value")}, but the first has ${cols}`);
    for (const [column, value] of values.entries()) {
      if (!isNumeric(value)) throw refuse(`${show(value)} in column ${column + 1}, which is not a number`);
      matrix.data[at * cols + column] = Number(value ?? Number.NaN);
    }
  }
  return matrix;
}

export function jsonVariable(file: DataFile, name: string, value: Json): Variable {
  const rows = Array.isArray(value) ? value : [];
  const dims = [rows.length, Array.isArray(rows[0]) ? rows[0].length : 1];
  const isTexts = rows.every(isScalar) && !rows.every(isNumeric);
  const holds = dims.includes(0) ? "other" : isTexts ? "texts" : "numbers";
  return {
    name,
    description: `${name} (${holds === "other" ? show(value) : `${dims.join("×")} ${holds}`})`,
    holds,
    dims,
    numbers: () => ({ matrix: toMatrix(file, name, rows, dims[1]), transposed: false }),
    texts: () => rows.map((text) => (text === null || text === "NaN" ? "" : String(text).trim())),
  };
}
