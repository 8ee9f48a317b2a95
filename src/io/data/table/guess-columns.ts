import { type DataFile, listSome } from "../data-file.js";
import { distinctNumbers, holdsClasses, holdsText, isMostlyWords, seldomRepeats, valuesIn } from "./column-content.js";
import { endsInId, findNamed, isIndexName, isLabelName } from "./column-names.js";
import { type Column, numbersIn, type ScannedTable, spellingOf, titleOf } from "./table.js";

/** In fewer rows than this, a column may count up, never repeat or never change by chance. */
const ROWS_TO_SHOW_A_PATTERN = 5;
/** Text of which this share is distinct names the rows, and not their classes. */
const SHARE_OF_NAMES = 0.9;

type Guess = readonly [column: Column, reason: string];

/** True for a column that identifies rows: by its name, or as a first column of row numbers or row names. */
export function isIndex(scan: ScannedTable, column: Column): boolean {
  const { index, name, kind } = column;
  if (kind === "text" || isLabelName(name)) return false;
  if (isIndexName(name)) return true;
  const { rows } = scan.numbers;
  if ((index > 0 && !endsInId(name)) || (rows < ROWS_TO_SHOW_A_PATTERN && name !== "")) return false;
  if (name === "" ? isMostlyWords(scan, column) : holdsText(scan, column)) {
    return spellingOf(scan, column).texts.length === rows;
  }
  const values = numbersIn(scan, column);
  // pandas leaves its index unnamed, and keeps the old numbers when rows are shuffled or dropped.
  if (name === "" || endsInId(name)) return values.every(Number.isInteger) && new Set(values).size === rows;
  return [0, 1].some((start) => values.every((value, row) => value === start + row));
}

function ambiguity(file: DataFile, candidates: readonly Column[]): Error {
  return file.error(
    `the labels could be in any of ${listSome(candidates.map(titleOf))}. ` +
      "Choose with --label, and pass over those that are not features with --ignore.",
  );
}

function byName(file: DataFile, scan: ScannedTable, columns: readonly Column[]): Guess | undefined {
  const conventional = columns.find(({ index }) => index === scan.table.labelIndex);
  if (conventional) return [conventional, isLabelName(conventional.name) ? "by its name" : "the last"];
  const named = columns.filter(({ name }) => isLabelName(name));
  if (named.length > 1) throw ambiguity(file, named);
  if (named.length === 1) return [named[0], "by its name"];
  // Beside an x, a y is a coordinate.
  const y = findNamed(columns, "x") ? undefined : findNamed(columns, "y");
  const isFit = (column: Column) => holdsText(scan, column) || holdsClasses(scan, column);
  return y && (isFit(y) || !columns.some((column) => holdsText(scan, column))) ? [y, "by its name"] : undefined;
}

/** Some columns hold text, but the last does not. */
function besideText(file: DataFile, scan: ScannedTable, columns: readonly Column[], texts: readonly Column[]): Guess {
  const last = columns[columns.length - 1];
  const classes = holdsClasses(scan, last) ? distinctNumbers(scan, last) : Infinity;
  const lastIsLikely = classes < Infinity && classes <= scan.numbers.rows / 2;
  if (lastIsLikely && texts[0] !== columns[0]) return [last, "the last"];
  // Among counts or pixels, one more column of whole numbers is nothing special.
  const isRival = (column: Column) => {
    const distinct = column === last || texts.includes(column) ? Infinity : distinctNumbers(scan, column);
    return distinct <= classes;
  };
  if (lastIsLikely && (texts.length > 1 || !columns.some(isRival))) throw ambiguity(file, [texts[0], last]);
  if (texts.length > 1) throw ambiguity(file, texts);
  return [texts[0], "which holds text"];
}

function byContent(file: DataFile, scan: ScannedTable, all: readonly Column[]): Guess {
  const { rows } = scan.numbers;
  // Rows for a model may well be of one class, but training rows are not.
  const isConstant = (column: Column) =>
    rows >= ROWS_TO_SHOW_A_PATTERN && !file.options.expect && column.words > 0 && valuesIn(scan, column).length === 1;
  const isRemark = (column: Column) => column.missing > rows / 2 || (holdsText(scan, column) && isConstant(column));
  const columns = all.filter((column) => !isRemark(column) && !seldomRepeats(scan, column, SHARE_OF_NAMES));
  const end = all[all.length - 1];
  if (columns.length === 0) return [end, "the last"];
  const [first, last] = [columns[0], columns[columns.length - 1]];
  const texts = columns.filter((column) => holdsText(scan, column));
  if (texts.includes(last)) return [last, texts.length > 1 ? "the last" : "which holds text"];
  if (texts.length > 0) return besideText(file, scan, columns, texts);

  // A last column with words among its numbers is kept, so that they become labels and not faults.
  if (last.words > 0) return [last, "the last"];
  const [firstFits, lastFits] = [holdsClasses(scan, first), holdsClasses(scan, last)];
  if (!lastFits) return firstFits ? [first, "since the last does not look like classes"] : [end, "the last"];
  if (last === end) return [last, "the last"];
  if (firstFits && first !== last) throw ambiguity(file, [first, last]);
  return [last, "the last that looks like classes"];
}

export function guessLabel(file: DataFile, scan: ScannedTable, columns: readonly Column[]): Column | undefined {
  const [column, reason] = byName(file, scan, columns) ?? byContent(file, scan, columns);
  const isLast = column === columns.at(-1);
  const evident = isLabelName(column.name) || (holdsText(scan, column) && (isLast || column === columns[0]));
  // Only the last column is customary enough to be taken on its numbers alone.
  if (file.options.labelsOptional && !evident && !(isLast && column.missing === 0 && holdsClasses(scan, column))) {
    file.note("No column looks like labels, so all are features (--label).");
    return undefined;
  }
  file.note(`The labels were taken from ${titleOf(column)}, ${reason} (--label).`);
  return column;
}
