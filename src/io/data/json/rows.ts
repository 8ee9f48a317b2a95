// Rows of JSON, each an object or an array, as a table.
import { count, show } from "../../../core/errors.js";
import { isMissing, isNumber } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import type { Table } from "../table/table.js";
import { fieldsOf, isObject, isScalar, type Json } from "./parse.js";

/** Gives the rows anew on each call, each with its place in the file. */
export type Rows = () => Iterable<readonly [row: Json, place: number]>;

const MAX_DEPTH = 8;

export const numbered =
  (rows: readonly Json[]): Rows =>
  () =>
    rows.map((row, at) => [row, at + 1]);

function toCell(value: Json): string {
  if (typeof value === "boolean") return value ? "1" : "0";
  return String(value ?? "").trim();
}

/** A row's cells by name. What is nested gives a column for each value in it, such as "size.width" or "pixels.0". */
function flatten(file: DataFile, row: Json, place: number): Map<string, string> {
  const cells = new Map<string, string>();
  const add = (value: Json, path: readonly string[]) => {
    if (path.length > MAX_DEPTH) throw file.errorAt(place, `its values are nested more than ${MAX_DEPTH} deep.`);
    if (Array.isArray(value)) for (const [at, item] of value.entries()) add(item, [...path, String(at)]);
    else if (isObject(value)) for (const [key, item] of fieldsOf(value)) add(item, [...path, key]);
    else if (cells.has(path.join("."))) throw file.errorAt(place, `the field ${show(path.join("."))} appears twice.`);
    else cells.set(path.join("."), toCell(value));
  };
  add(row, []);
  return cells;
}

/** The columns are all the fields that any record has. One that a record lacks is a missing value. */
function recordsTable(file: DataFile, rows: Rows): Table {
  const fields = new Set<string>();
  let length = 0;
  for (const [row, place] of rows()) {
    if (!isObject(row)) throw file.errorAt(place, `this is ${show(row)}, but the first row is an object.`);
    for (const name of flatten(file, row, place).keys()) fields.add(name);
    checkValueCount(file, ++length, fields.size);
  }
  const names = [...fields];
  if (names.length === 0) throw file.error("its records have no fields.");
  return {
    width: names.length,
    names,
    decimal: ".",
    forEachRow(visit) {
      for (const [row, place] of rows()) {
        const cells = flatten(file, row, place);
        visit(
          names.map((name) => cells.get(name) ?? ""),
          place,
        );
      }
    },
  };
}

/** An array's cells. One array inside it, as in [[1, 2], "cat"], is spread. */
function cellsOf(file: DataFile, row: Json, place: number): string[] {
  if (!Array.isArray(row)) throw file.errorAt(place, `this is ${show(row)}, where a row of values should be.`);
  const values = row.flat();
  if (!values.every(isScalar)) throw file.errorAt(place, "this row holds an object or a matrix, not only values.");
  return values.map(toCell);
}

/** `given` are the columns' names, if the file has them elsewhere than in the first row. */
export function arraysTable(file: DataFile, rows: Rows, given?: readonly string[]): Table {
  const [[firstRow, firstPlace]] = rows();
  const first = cellsOf(file, firstRow, firstPlace);
  const isWord = (cell: string) => !isNumber(cell, ".") && (cell === "" || !isMissing(cell));
  const hasHeader = !given && (file.options.header ?? first.every(isWord));
  const width = (given ?? first).length;
  if (width === 0) throw file.error("its rows are empty.");
  return {
    width,
    names: hasHeader ? first : given,
    decimal: ".",
    forEachRow(visit) {
      for (const [row, place] of rows()) {
        const cells = cellsOf(file, row, place);
        if (cells.length !== width) {
          throw file.errorAt(
            place,
            `this row has ${count(cells.length, "value")}, but the table has ${count(width, "column")}.`,
          );
        }
        if (!(hasHeader && place === firstPlace)) visit(cells, place);
      }
    },
  };
}

export function rowsTable(file: DataFile, rows: Rows): Table {
  const [first] = rows();
  if (!first) throw file.error("it has no rows of data.");
  return isObject(first[0]) ? recordsTable(file, rows) : arraysTable(file, rows);
}
