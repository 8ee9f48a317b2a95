import { type DataFile, listSome } from "../data-file.js";
import { looksContinuous } from "../label-values.js";
import { findNamed, isIndexName, isLabelName } from "./column-names.js";
import { type Column, cellsIn, holdsText, numbersIn, type ScannedTable, titleOf } from "./table.js";

/** In fewer rows than this, a column may count up or never repeat by chance. */
const ROWS_TO_SHOW_AN_INDEX = 5;

/** True for a column that identifies rows: by its name, or as a first column of row numbers or row names. */
export function isIndex(scan: ScannedTable, column: Column): boolean {
  if (isIndexName(column.name)) return true;
  if (column.index > 0 || isLabelName(column.name)) return false;
  const { rows } = scan.numbers;
  const unnamed = column.name === "";
  if (rows < ROWS_TO_SHOW_AN_INDEX && !unnamed) return false;
  if (holdsText(scan, column)) return new Set(cellsIn(scan, column).map(({ text }) => text)).size === rows;

  const values = numbersIn(scan, column);
  // pandas leaves its index unnamed, and keeps the old numbers when rows are shuffled or dropped.
  if (unnamed) return values.every(Number.isInteger) && new Set(values).size === rows;
  return [0, 1].some((start) => values.every((value, row) => value === start + row));
}

function holdsClasses(scan: ScannedTable, column: Column): boolean {
  const values = numbersIn(scan, column);
  return new Set(values).size > 1 && !looksContinuous(values);
}

function onlyCandidate(file: DataFile, candidates: readonly Column[]): Column | undefined {
  if (candidates.length <= 1) return candidates.at(0);
  throw file.error(
    `the labels could be in any of ${listSome(candidates.map(titleOf))}. ` +
      "Choose with --label, and pass over those that are not features with --ignore.",
  );
}

/** The likeliest label column, and why, from the strongest evidence to the weakest. */
function likeliestLabel(file: DataFile, scan: ScannedTable, columns: readonly Column[]): [Column, string] {
  const conventional = columns.find(({ index }) => index === scan.table.labelIndex);
  if (conventional) return [conventional, isLabelName(conventional.name) ? "by its name" : "the last"];

  const named = onlyCandidate(
    file,
    columns.filter(({ name }) => isLabelName(name)),
  );
  if (named) return [named, "by its name"];

  const text = onlyCandidate(
    file,
    columns.filter((column) => holdsText(scan, column)),
  );
  if (text) return [text, "which holds text"];

  // Beside an x, a y is a coordinate.
  const y = findNamed(columns, "x") ? undefined : findNamed(columns, "y");
  if (y) return [y, "by its name"];

  const [first, last] = [columns[0], columns[columns.length - 1]];
  // A last column that is not all numbers is kept, so that its gaps are reported as gaps in the labels.
  if (!last.firstNonNumber && !holdsClasses(scan, last) && holdsClasses(scan, first)) {
    return [first, "since the last does not look like classes"];
  }
  return [last, "the last"];
}

export function guessLabel(file: DataFile, scan: ScannedTable, columns: readonly Column[]): Column | undefined {
  const [column, reason] = likeliestLabel(file, scan, columns);
  const evident = isLabelName(column.name) || holdsText(scan, column);
  // Only the last column is customary enough to be taken on its values alone.
  if (file.options.labelsOptional && !evident && !(column === columns.at(-1) && holdsClasses(scan, column))) {
    file.note("No column looks like labels, so all are features (--label).");
    return undefined;
  }
  file.note(`The labels were taken from ${titleOf(column)}, ${reason} (--label).`);
  return column;
}
