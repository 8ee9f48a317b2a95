import { show } from "../../../core/errors.js";
import type { Matrix } from "../../../core/matrix.js";
import type { DecimalMark } from "../cells.js";
import { mayDescribeSamples } from "../vocabulary.js";
import type { Spelling } from "./spelling.js";

export type ColumnKind = "number" | "text";

/** The trimmed cells of one row. An array of strings will do. */
export interface Cells {
  at(index: number): string | undefined;
  /** The numbers that are known already, and NaN for the other cells. */
  readonly numbers?: readonly number[];
  /** A faster way to `parseNumber` of a cell. */
  numberAt?(index: number, decimal: DecimalMark): number;
}

/** What a format declares about its table. Columns count from 0. */
export interface Declared {
  /** Where the format's own convention puts the labels. */
  readonly labelIndex?: number;
  /** What each column holds. */
  readonly kinds?: readonly (ColumnKind | undefined)[];
  /** The columns that hold no measurements. */
  readonly describing?: readonly number[];
  /** Present if the samples are the columns: how many rows at the top describe them. */
  readonly rowsAboveFeatures?: number;
}

/** Rows of text cells. A format that offers this gets its labels, features and messages from `tableToDataset`. */
export interface Table extends Declared {
  readonly width: number;
  readonly names: readonly string[] | undefined;
  readonly decimal: DecimalMark;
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
  /** What messages call it, if it is not a column in the file. */
  readonly title?: string;
  /** Its name says nothing of its role. Few columns of a wide table need a closer look. */
  readonly hasPlainName: boolean;
  /** What the format, the user or a model says that it holds. */
  kind: ColumnKind | undefined;
  /** How many cells are missing values. */
  missing: number;
  /** How many cells are neither numbers nor missing values. */
  words: number;
  /** How many of those may say that a value is below the limit of detection. */
  nonDetects: number;
  firstGap: Cell | undefined;
  firstWord: Cell | undefined;
  spelling: Spelling | undefined;
}

/** Stands among the numbers for a cell such as "<LOD", since no cell that is read as a number is infinite. */
export const NON_DETECT = Number.NEGATIVE_INFINITY;

/** A table that has been read, with one sample to a row. */
export interface ScannedTable extends Declared {
  readonly columns: readonly Column[];
  readonly hasNames: boolean;
  readonly decimal: DecimalMark;
  /** Every cell, with NaN for those that are not numbers. */
  readonly numbers: { readonly rows: number; selectColumns(columns: readonly number[]): Matrix };
  /** Whether the rows are columns in the file. */
  readonly isTransposed?: boolean;
  isGap(text: string, column: Column): boolean;
  /** A column as it is written. */
  spell(column: Column): Spelling;
}

export interface ColumnRoles {
  readonly features: readonly Column[];
  readonly label: Column | undefined;
}

/** The title of the column that the header of a transposed table becomes. */
export const HEADER = "the header";

export function newColumn(index: number, name: string | undefined, kind?: ColumnKind, title?: string): Column {
  const normalized = name?.normalize();
  return {
    index,
    name: normalized,
    title,
    hasPlainName: !mayDescribeSamples(normalized),
    kind,
    missing: 0,
    words: 0,
    nonDetects: 0,
    firstGap: undefined,
    firstWord: undefined,
    spelling: undefined,
  };
}

/** Nothing but numbers and gaps under a plain name. */
export const isPlain = (column: Column) => column.hasPlainName && column.words === 0;

/** A test for being one of these columns. On a wide table it is several times as fast as a Set. */
export function among({ columns: all }: ScannedTable, columns: readonly Column[]): (column: Column) => boolean {
  const marks = new Uint8Array(all.length);
  for (const { index } of columns) marks[index] = 1;
  return ({ index }) => marks[index] === 1;
}

export function numbersIn({ numbers }: ScannedTable, column: Column): number[] {
  return Array.from(numbers.selectColumns([column.index]).data);
}

export function cellsIn(scan: ScannedTable, column: Column): string[] {
  const { texts, codes } = scan.spell(column);
  return codes.map((code) => texts[code]);
}

export function isEmpty({ numbers }: ScannedTable, column: Column): boolean {
  return column.missing === numbers.rows;
}

/** `column 5 ("species")`, for messages. */
export function titleOf({ index, name, title }: Column): string {
  return title ?? `column ${index + 1}${name ? ` (${show(name)})` : ""}`;
}

/** What a flag calls the column. */
export const handleOf = ({ index, name, title }: Column) => (title && name ? show(name) : String(index + 1));
