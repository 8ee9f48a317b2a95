import { type DataFile, listSome } from "../data-file.js";
import { findNamed } from "../find-columns.js";
import { looksLikeClasses } from "../label-values.js";
import { isBatchName, isConditionName, isLabelName } from "../vocabulary.js";
import {
  distinctNumbers,
  holdsClasses,
  holdsDates,
  holdsText,
  seldomRepeats,
  valuesIn,
  valuesOf,
} from "./column-content.js";
import { ROWS_TO_SHOW_A_PATTERN } from "./describing-columns.js";
import { isNamedLikeNeighbour, whyNotLabels } from "./label-checks.js";
import { type Column, isPlain, type ScannedTable, titleOf } from "./table.js";

/** Text of which this share is distinct names the rows, and not their classes. */
const SHARE_OF_NAMES = 0.9;
const BY_NAME = "by its name";

type Guess = readonly [column: Column, reason: string];

function ambiguity(file: DataFile, candidates: readonly Column[]): Error {
  return file.error(
    `the labels could be in any of ${listSome(candidates.map(titleOf))}. ` +
      "Choose with --label, and pass over those that are not features with --ignore.",
  );
}

function byName(file: DataFile, scan: ScannedTable, columns: readonly Column[]): Guess | undefined {
  const conventional = columns.find(({ index }) => index === scan.labelIndex);
  const place = conventional === scan.columns.at(-1) ? "the last" : "as the file declares";
  if (conventional) return [conventional, isLabelName(conventional.name) ? BY_NAME : place];
  const named = columns.filter(({ name, hasPlainName }) => !hasPlainName && isLabelName(name));
  if (named.length > 1) throw ambiguity(file, named);
  if (named.length === 1) return [named[0], BY_NAME];
  // Beside an x, a y is a coordinate.
  const letters = columns.filter(({ name }) => name?.length === 1);
  const y = findNamed(letters, "x") ? undefined : findNamed(letters, "y");
  const isFit = (column: Column) => holdsText(scan, column) || holdsClasses(scan, column);
  return y && (isFit(y) || !columns.some((column) => holdsText(scan, column))) ? [y, BY_NAME] : undefined;
}

/** A name such as Group or diagnosis counts, unless the last column has its own claim to be the labels. */
function byCondition(file: DataFile, scan: ScannedTable, columns: readonly Column[]): Guess | undefined {
  const areClasses = (column: Column) =>
    (holdsText(scan, column) || holdsClasses(scan, column)) && looksLikeClasses(valuesOf(file, scan, column));
  const named = columns.filter(
    (column) => !column.hasPlainName && isConditionName(column.name) && !isNamedLikeNeighbour(column, columns),
  );
  const [only, rival] = named.filter(areClasses);
  const last = columns[columns.length - 1];
  const hasClaim = areClasses(last) && !isBatchName(last.name) && !isNamedLikeNeighbour(last, columns);
  return only && !rival && !hasClaim ? [only, BY_NAME] : undefined;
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
  const isRemark = (column: Column) =>
    column.missing > rows / 2 ||
    (!isPlain(column) &&
      (isBatchName(column.name) || holdsDates(scan, column) || (holdsText(scan, column) && isConstant(column))));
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

/** The column of labels, or else why there is none. */
export function guessLabel(
  file: DataFile,
  scan: ScannedTable,
  columns: readonly Column[],
): { label?: Column; whyRejected?: string } {
  const named = byName(file, scan, columns) ?? byCondition(file, scan, columns);
  const [column, reason] = named ?? byContent(file, scan, columns);
  const isLast = column === columns.at(-1);
  const evident =
    isLabelName(column.name) ||
    (named && isConditionName(column.name)) ||
    (holdsText(scan, column) && (isLast || column === columns[0] || scan.isTransposed));
  // Only the last column is customary enough to be taken on its numbers alone.
  const isWanted =
    !file.options.labelsOptional || evident || (isLast && column.missing === 0 && holdsClasses(scan, column));
  const whyRejected =
    isWanted && !file.options.expect ? whyNotLabels(file, scan, column, columns, named !== undefined) : undefined;
  if (!isWanted || whyRejected !== undefined) return { whyRejected };
  file.note(`The labels were taken from ${titleOf(column)}, ${reason} (--label).`);
  return { label: column };
}
