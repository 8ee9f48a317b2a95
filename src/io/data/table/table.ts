import { show } from "../../../core/errors.js";
import { type DecimalMark, isMissing, parseNumber } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import { isLabelName } from "./column-names.js";
import { NumberStore } from "./number-store.js";
import { detach, Spelling } from "./spelling.js";

/** Beyond this many distinct values, a column of numbers is unlikely to be the labels. */
const MOST_SPELLED_NUMBERS = 2 ** 12;

export type ColumnKind = "number" | "text";

/** The trimmed cells of one row. An array of strings will do. */
export interface Cells {
  at(index: number): string | undefined;
  /** A faster way to `parseNumber` of a cell. */
  numberAt?(index: number, decimal: DecimalMark): number;
}

/** Rows of text cells. A format that offers this gets its labels, features and messages from `tableToDataset`. */
export interface Table {
  readonly width: number;
  readonly names: readonly string[] | undefined;
  readonly decimal: DecimalMark;
  /** Where the format's own convention puts the labels, counted from 0. */
  readonly labelIndex?: number;
  /** What each column holds, where the format declares it. */
  readonly kinds?: readonly (ColumnKind | undefined)[];
  /** Parses the rows anew on each call, so that they are never all held as text. Each has `width` cells. */
  forEachRow(visit: (cells: Cells, line: number) => void): void;
}

export interface Cell {
  readonly text: string;
  readonly line: number;
}

/** What is known of a column. */
export interface Column {
  readonly index: number;
  readonly name: string | undefined;
  /** What the format, the user or a model says that it holds. */
  kind: ColumnKind | undefined;
  /** How many cells are missing values. */
  missing: number;
  /** How many cells are neither numbers nor missing values. */
  words: number;
  firstGap: Cell | undefined;
  firstWord: Cell | undefined;
  spelling: Spelling | undefined;
}

export interface ScannedTable {
  readonly table: Table;
  readonly columns: readonly Column[];
  /** Every cell, with NaN for those that are not numbers. */
  readonly numbers: NumberStore;
  isGap(text: string, column: Column): boolean;
}

export function scanTable(file: DataFile, table: Table): ScannedTable {
  const { width, decimal, names, kinds } = table;
  checkValueCount(file, 1, width);
  const columns = Array.from({ length: width }, (_, index): Column => {
    const unread = { missing: 0, words: 0, firstGap: undefined, firstWord: undefined, spelling: undefined };
    return { index, name: names?.[index].normalize(), kind: kinds?.[index], ...unread };
  });
  const stated = file.options.missing ?? [];
  const statedNumbers = stated.map((text) => parseNumber(text, decimal));
  // Among declared categories, "NA" is one like any other.
  const isGap = (text: string, { index }: Column) =>
    stated.includes(text) || (kinds?.[index] === "text" ? text === "?" : isMissing(text));

  const numbers = new NumberStore(width);
  let spelled: Column[] = [];
  table.forEachRow((cells, line) => {
    checkValueCount(file, numbers.rows + 1, width);
    const start = numbers.addRow();
    const { block } = numbers;
    for (let index = 0; index < width; index++) {
      const value = cells.numberAt ? cells.numberAt(index, decimal) : parseNumber(cells.at(index) ?? "", decimal);
      const isStatedGap = statedNumbers.length > 0 && !Number.isNaN(value) && statedNumbers.includes(value);
      block[start + index] = isStatedGap ? Number.NaN : value;
      if (!isStatedGap && !Number.isNaN(value)) continue;
      const [column, text] = [columns[index], cells.at(index) ?? ""];
      tally(column, isStatedGap || isGap(text, column), text, line);
    }
    if (numbers.rows === 1) spelled = startSpelling(columns);
    for (const column of spelled) {
      column.spelling?.add(cells.at(column.index) ?? "");
      if (column.words === 0 && (column.spelling?.texts.length ?? 0) > MOST_SPELLED_NUMBERS)
        column.spelling = undefined;
    }
  });
  if (numbers.rows === 0) throw file.error("it has no rows of data.");
  return { table, columns, numbers, isGap };
}

function tally(column: Column, isGap: boolean, text: string, line: number): void {
  if (isGap) {
    column.missing++;
    column.firstGap ??= { text, line };
  } else {
    column.words++;
    column.firstWord ??= { text: detach(text), line };
  }
}

/** Keeping the spelling of the likely labels and categories saves a second pass over the file. */
function startSpelling(columns: readonly Column[]): Column[] {
  const likely = columns.filter(
    ({ index, name, words }) => index === 0 || index === columns.length - 1 || words > 0 || isLabelName(name),
  );
  for (const column of likely) column.spelling = new Spelling();
  return likely;
}

export function numbersIn({ numbers }: ScannedTable, column: Column): number[] {
  return Array.from(numbers.selectColumns([column.index]).data);
}

/** A column as it is written. If that takes another pass over the file, it serves every column that may hold text. */
export function spellingOf({ table, columns }: ScannedTable, column: Column): Spelling {
  if (column.spelling) return column.spelling;
  const others = columns.filter(
    (other) => other !== column && !other.spelling && (other.words > 0 || other.kind === "text"),
  );
  const pending = [column, ...others];
  const spellings = pending.map(() => new Spelling());
  table.forEachRow((cells) => {
    for (const [at, { index }] of pending.entries()) spellings[at].add(cells.at(index) ?? "");
  });
  for (const [at, each] of pending.entries()) each.spelling = spellings[at];
  return spellings[0];
}

export function isEmpty({ numbers }: ScannedTable, column: Column): boolean {
  return column.missing === numbers.rows;
}

/** `column 5 ("species")`, for messages. */
export function titleOf({ index, name }: Column): string {
  return `column ${index + 1}${name ? ` (${show(name)})` : ""}`;
}
