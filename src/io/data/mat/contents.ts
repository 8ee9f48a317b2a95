import { TextDecoder } from "../../../backend/globals.js";
import { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import { checkCharacterCount, checkValueCount, MAX_VALUES } from "../limits.js";
import { characterOf } from "../number-types.js";
import { toDense } from "../sparse.js";
import { DOUBLE, damaged, ElementReader, MATRIX, UINT8, UTF8 } from "./elements.js";
import { type MatVariable, readDescription } from "./variables.js";

/** The transpose of a matrix variable, which is what MATLAB's column-major order gives without moving anything. */
export function readTransposed(file: DataFile, variable: MatVariable): Matrix {
  const [rows, cols] = variable.dims;
  checkValueCount(file, rows, cols);
  const reader = variable.open();
  if (variable.kind === "sparse") return readSparse(reader, rows, cols);
  return new Matrix(cols, rows, reader.numbers(reader.next(), rows * cols));
}

/** Compressed sparse columns: the row of each entry, where each column's entries start, and the entries. */
function readSparse(reader: ElementReader, rows: number, cols: number): Matrix {
  const indices = reader.numbers(reader.next(), 0, MAX_VALUES);
  const starts = reader.numbers(reader.next(), cols + 1);
  const total = starts[cols];
  const stored = reader.next();
  // MATLAB writes logical entries as single bytes, but tags them as doubles.
  const isLogical = stored.type === DOUBLE && total > 0 && stored.content.length < 8 * total;
  const entries = reader.numbers(isLogical ? { ...stored, type: UINT8 } : stored, total, MAX_VALUES);
  return toDense({ rows: cols, cols: rows, starts, indices, entries }, (symptom) => damaged(reader.file, symptom));
}

function readCharacters(reader: ElementReader, length: number): string[] {
  const element = reader.next();
  if (element.type !== UTF8) return Array.from(reader.numbers(element, length), characterOf);
  // MATLAB counts UTF-16 units, and SciPy whole characters.
  const text = element.content.length <= 4 * length ? new TextDecoder().decode(element.content) : "";
  const characters = text.length === length ? text.split("") : [...text];
  if (characters.length !== length) throw damaged(reader.file, "a text is not of its stated length");
  return characters;
}

/** The rows of a char matrix that is given column by column, without the spaces that pad them. */
export function joinCharRows(characters: readonly string[], rows: number): string[] {
  const texts = new Array<string>(rows).fill("");
  for (const [at, character] of characters.entries()) texts[at % rows] += character;
  return texts.map((text) => text.replaceAll("\0", " ").trim());
}

function readCharRows(reader: ElementReader, [rows, cols]: readonly number[]): string[] {
  checkCharacterCount(reader.file, rows, cols);
  return joinCharRows(readCharacters(reader, rows * cols), rows);
}

/** The strings of a char matrix or a cell vector. It is undefined if a cell holds anything but one string. */
export function readStrings(file: DataFile, variable: MatVariable): string[] | undefined {
  const reader = variable.open();
  if (variable.kind === "char") return readCharRows(reader, variable.dims);
  const strings: string[] = [];
  while (strings.length < variable.dims[0] * variable.dims[1]) {
    const { type, content } = reader.next();
    if (type !== MATRIX) throw damaged(file, "a cell does not hold an array");
    const cell = new ElementReader(file, content);
    const { kind, dims } = readDescription(cell);
    if (dims.includes(0)) strings.push("");
    else if (kind === "char" && dims.length === 2 && dims[0] === 1) strings.push(readCharRows(cell, dims)[0]);
    else return undefined;
  }
  return strings;
}
