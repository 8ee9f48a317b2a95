// The one pass over a table: its numbers, and the text of the columns and rows that are likely to be wanted as text.
import { isMissing, isNonDetect, parseNumber } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { findColumn, fold } from "../find-columns.js";
import { checkValueCount } from "../limits.js";
import { endsInId, isConditionName, isIndexName, isLabelName, mayName } from "../vocabulary.js";
import { NumberStore } from "./number-store.js";
import { detach, Spelling } from "./spelling.js";
import { type Cells, type Column, NON_DETECT, newColumn, type ScannedTable, type Table } from "./table.js";

/** Beyond this many distinct values, a column of numbers is unlikely to be the labels. */
const MOST_SPELLED_NUMBERS = 2 ** 12;
/** More rows of words than this do not describe samples that lie in columns. */
const MOST_SPELLED_ROWS = 64;

/** A table as it lies in the file. */
export interface ScannedFile extends ScannedTable {
  readonly table: Table;
  readonly numbers: NumberStore;
  /** Each row's place in the file. */
  readonly lines: readonly number[];
  /** The rows that are mostly words, or that begin with the name of a row of labels. */
  readonly spelledRows: Map<number, Spelling>;
}

export function spellRow(cells: Cells, width: number): Spelling {
  return Spelling.of(Array.from({ length: width }, (_, index) => cells.at(index) ?? ""));
}

export function scanTable(file: DataFile, table: Table): ScannedFile {
  const { width, decimal, names, kinds, labelIndex, describing, rowsAboveFeatures } = table;
  checkValueCount(file, 1, width);
  const columns = Array.from({ length: width }, (_, index) => newColumn(index, names?.[index], kinds?.[index]));
  const stated = file.options.missing ?? [];
  const statedNumbers = stated.map((text) => parseNumber(text, decimal)).filter(Number.isFinite);
  const isStated = (value: number) => statedNumbers.length > 0 && statedNumbers.includes(value);
  // Among declared categories, "NA" is one like any other.
  const isGap = (text: string, { index }: Column) =>
    stated.includes(text) || (kinds?.[index] === "text" ? text === "?" || text === "" : isMissing(text));

  const numbers = new NumberStore(width);
  const [lines, spelledRows] = [[] as number[], new Map<number, Spelling>()];
  const namesLabels = namerOfLabels(file);
  let spelled: Column[] = [];
  table.forEachRow((cells, line) => {
    checkValueCount(file, numbers.rows + 1, width);
    const start = numbers.addRow();
    const { block } = numbers;
    let words = 0;
    const known = cells.numbers;
    for (let index = 0; index < width; index++) {
      if (known && !Number.isNaN(known[index]) && !isStated(known[index])) {
        block[start + index] = known[index];
        continue;
      }
      const value = cells.numberAt ? cells.numberAt(index, decimal) : parseNumber(cells.at(index) ?? "", decimal);
      const isStatedGap = isStated(value);
      block[start + index] = value;
      if (!isStatedGap && !Number.isNaN(value)) continue;
      const [column, text] = [columns[index], cells.at(index) ?? ""];
      const isWord = !isStatedGap && !isGap(text, column);
      block[start + index] = tally(column, isWord, text, line);
      if (isWord) words++;
    }
    const row = lines.push(line) - 1;
    if (spelledRows.size < MOST_SPELLED_ROWS && words > 0) {
      const isLikely = words > width / 2 || (row < MOST_SPELLED_ROWS && namesLabels(cells.at(0) ?? ""));
      if (isLikely) spelledRows.set(row, spellRow(cells, width));
    }
    if (row === 0) spelled = startSpelling(file, columns, words > Math.max(width / 2, MOST_SPELLED_ROWS));
    for (const column of spelled) {
      column.spelling?.add(cells.at(column.index) ?? "");
      const isLong = (column.spelling?.texts.length ?? 0) > MOST_SPELLED_NUMBERS;
      if (isLong && column.words < row / 2 && column.index > 0) column.spelling = undefined;
    }
  });
  if (numbers.rows === 0) throw file.error("it has no rows of data.");
  const spell = (column: Column) => column.spelling ?? spellAgain(table, columns, column);
  const declared = { labelIndex, describing, rowsAboveFeatures, hasNames: names !== undefined, decimal };
  return { ...declared, table, columns, numbers, lines, spelledRows, isGap, spell };
}

/** Counts a cell that is not a number, and returns what stands for it among the numbers. */
export function tally(column: Column, isWord: boolean, text: string, line: number): number {
  if (!isWord) {
    column.missing++;
    column.firstGap ??= { text: detach(text), line };
    return Number.NaN;
  }
  column.words++;
  column.firstWord ??= { text: detach(text), line };
  // After any other word, the column is not one of measurements, unless that word stands in a row of labels.
  if (column.words - column.nonDetects > MOST_SPELLED_ROWS || !isNonDetect(text)) return Number.NaN;
  column.nonDetects++;
  return NON_DETECT;
}

const namedInOptions = ({ options: { label, id, groups, categorical = [] } }: DataFile) =>
  [label, id, groups, ...categorical].filter((wanted) => wanted !== undefined && wanted !== false);

function namerOfLabels(file: DataFile): (name: string) => boolean {
  const wanted = namedInOptions(file).map((name) => fold(String(name)));
  return (name) => isLabelName(name) || isConditionName(name) || wanted.includes(fold(name));
}

/** Keeping the spelling of the likely labels, ids and categories saves a second pass over the file. */
function startSpelling(file: DataFile, columns: readonly Column[], isRowOfWords: boolean): Column[] {
  const wanted = namedInOptions(file).map((name) => findColumn(columns, name));
  const isKey = (name?: string) =>
    [isLabelName, isConditionName, isIndexName, mayName, endsInId].some((is) => is(name));
  const isAtEdge = ({ index }: Column) => index === 0 || index === columns.length - 1;
  const likely = columns.filter(
    (column) =>
      isAtEdge(column) ||
      (column.words > 0 && !isRowOfWords) ||
      wanted.includes(column) ||
      (!column.hasPlainName && isKey(column.name)),
  );
  for (const column of likely) column.spelling = new Spelling();
  return likely;
}

/** If it takes another pass over the file, that serves every column that may hold text. */
function spellAgain(table: Table, columns: readonly Column[], column: Column): Spelling {
  const others = columns.filter(
    (other) => other !== column && !other.spelling && (other.words >= column.words / 2 || other.kind === "text"),
  );
  const pending = [column, ...others.filter((other) => other.words > 0 || other.kind === "text")];
  const spellings = pending.map(() => new Spelling());
  table.forEachRow((cells) => {
    for (const [at, { index }] of pending.entries()) spellings[at].add(cells.at(index) ?? "");
  });
  for (const [at, each] of pending.entries()) each.spelling = spellings[at];
  return spellings[0];
}
