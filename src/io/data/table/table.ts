import { show } from "../../../core/errors.js";
import { Matrix } from "../../../core/matrix.js";
import { type DecimalMark, isMissing, parseNumber } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount, MAX_VALUES } from "../limits.js";

/** Rows of text cells. A format that offers this gets its labels, features and messages from `tableToDataset`. */
export interface Table {
  readonly width: number;
  readonly names: readonly string[] | undefined;
  readonly decimal: DecimalMark;
  /** Where the format's own convention puts the labels, counted from 0. */
  readonly labelIndex?: number;
  /** Parses the rows anew on each call, so that they are never all held as text. Each has `width` trimmed cells. */
  forEachRow(visit: (cells: readonly string[], line: number) => void): void;
}

export interface Cell {
  readonly text: string;
  readonly line: number;
}

/** What one pass over the table found in a column. */
export interface Column {
  readonly index: number;
  readonly name: string | undefined;
  /** How many cells are missing values. */
  missing: number;
  /** How many cells are neither numbers nor missing values. */
  words: number;
  firstNonNumber?: Cell;
}

export interface ScannedTable {
  readonly table: Table;
  readonly columns: readonly Column[];
  /** Every cell, with NaN for those that are not numbers. */
  readonly numbers: Matrix;
}

export function scanTable(file: DataFile, table: Table): ScannedTable {
  const { width, decimal } = table;
  checkValueCount(file, 1, width);
  const columns = Array.from(
    { length: width },
    (_, index): Column => ({ index, name: table.names?.[index].normalize(), missing: 0, words: 0 }),
  );
  let values = new Float64Array(width);
  let rows = 0;
  table.forEachRow((cells, line) => {
    const start = rows++ * width;
    if (start + width > values.length) {
      checkValueCount(file, rows, width);
      const grown = new Float64Array(Math.min(2 * values.length, MAX_VALUES));
      grown.set(values);
      values = grown;
    }
    for (const column of columns) {
      const text = cells[column.index];
      const value = parseNumber(text, decimal);
      values[start + column.index] = value;
      if (!Number.isNaN(value)) continue;
      column.firstNonNumber ??= { text, line };
      if (isMissing(text)) column.missing++;
      else column.words++;
    }
  });
  if (rows === 0) throw file.error("it has no rows of data.");
  return { table, columns, numbers: new Matrix(rows, width, values.subarray(0, rows * width)) };
}

export function numbersIn({ numbers }: ScannedTable, column: Column): number[] {
  return Array.from(numbers.selectColumns([column.index]).data);
}

/** A column as it is spelled, which takes another pass over the file. */
export function cellsIn({ table }: ScannedTable, column: Column): Cell[] {
  const cells: Cell[] = [];
  table.forEachRow((row, line) => cells.push({ text: row[column.index], line }));
  return cells;
}

/** A column of words, as opposed to one of numbers with a few slips in it. */
export function holdsText({ numbers }: ScannedTable, column: Column): boolean {
  return column.words > (numbers.rows - column.missing) / 2;
}

export function isEmpty({ numbers }: ScannedTable, column: Column): boolean {
  return column.missing === numbers.rows;
}

/** `column 5 ("species")`, for messages. */
export function titleOf({ index, name }: Column): string {
  return `column ${index + 1}${name ? ` (${show(name)})` : ""}`;
}
