// From the feature columns to numbers: NaN for a missing value, and a code for a category.
import { count, show } from "../../../core/errors.js";
import type { Matrix } from "../../../core/matrix.js";
import { isDate, isNumberWithEitherMark } from "../cells.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Categories } from "../dataset.js";
import { findLookalikes } from "../label-values.js";
import { holdsText, isMostlyWords, valuesIn } from "./column-content.js";
import { type Column, handleOf, NON_DETECT, type ScannedTable, titleOf } from "./table.js";

function describeWord(file: DataFile, scan: ScannedTable, text: string, column: Column): string {
  const found = `${titleOf(column)} has ${show(text)}`;
  if (/^[+-]?inf(inity)?$/i.test(text) || /^[+-]?[\d.]+e\+?\d{3,}$/i.test(text)) {
    return `${found}, which is not a finite number. Correct it, or pass --missing ${show(text)}.`;
  }
  if (isNumberWithEitherMark(text)) {
    return `${found}, with another decimal mark than the rest. Use one mark throughout (--decimal).`;
  }
  const asGap = `pass --missing ${show(text)} if it stands for a missing value`;
  if (file.options.expect) return `${found}, which is not a number as in the training file. Correct it, or ${asGap}.`;
  const place = handleOf(column);
  const otherwise = `--categorical ${place} reads the column as categories, and --ignore ${place} passes over it.`;
  if (isMostlyWords(scan, column) && /\d/.test(text)) {
    return `${found}, which is not a plain number. Save it without units, signs or thousands separators. ${otherwise}`;
  }
  return `${found}, which is not a number. Correct it, or ${asGap}. ${otherwise}`;
}

/** Reports the earliest word in a column of numbers. */
function checkNumbers(file: DataFile, scan: ScannedTable, columns: readonly Column[]): void {
  const faults = columns.flatMap((column) => (column.firstWord ? [{ column, ...column.firstWord }] : []));
  const first = faults.sort((a, b) => a.line - b.line).at(0);
  if (first === undefined) return;
  const { line, text, column } = first;
  const isWholeRow = columns.length > 1 && faults.filter((fault) => fault.line === line).length > columns.length / 2;
  if (!isWholeRow || scan.isTransposed || column.words > scan.numbers.rows / 2)
    throw file.errorAt(line, describeWord(file, scan, text, column));
  throw file.errorAt(
    line,
    `${titleOf(column)} has ${show(text)}, and most of this row is not numbers. If it is a row of units or a second ` +
      "header, remove it; if it is the header, pass over the lines above it with --skip-lines; if it holds the " +
      "labels of samples in columns, pass --samples columns.",
  );
}

/** The known categories keep their codes, and new ones follow in an order that does not depend on that of the rows. */
export function extendCategories(known: readonly string[], values: readonly string[]): string[] {
  return [...new Set([...known, ...values.toSorted()])];
}

function listCategories(file: DataFile, scan: ScannedTable, column: Column, known?: readonly string[]): string[] {
  const values = valuesIn(scan, column).map((text) => text.normalize());
  const categories = extendCategories(known ?? [], values);
  const unknown = known ? categories.slice(known.length).map(show) : [];
  if (unknown.length > 0) {
    file.note(`In ${titleOf(column)}, the training file had no ${listSome(unknown)}, which counts as no category.`);
  }
  const lookalikes = findLookalikes(categories);
  if (lookalikes) file.note(`In ${titleOf(column)}, ${lookalikes.map(show).join(" and ")} count as two categories.`);
  return categories;
}

function writeCodes(X: Matrix, at: number, scan: ScannedTable, column: Column, categories: readonly string[]): void {
  const { texts, codes } = scan.spell(column);
  const codeOf = new Map(categories.map((category, code) => [category, code]));
  const values = texts.map((text) => (scan.isGap(text, column) ? undefined : codeOf.get(text.normalize())));
  for (let row = 0; row < X.rows; row++) X.data[row * X.cols + at] = values[codes[row]] ?? Number.NaN;
}

function noteContent(file: DataFile, features: readonly Column[]): void {
  const dates = features.filter(({ name = "" }) => isDate(name) || /^\d\d?-(mar|sep|oct|dec|feb|nov|apr)$/i.test(name));
  if (dates.length > 0 && dates.length < features.length / 2) {
    file.note(
      `Some features are named like dates: ${listSome(dates.map(({ name }) => show(name)))}. A spreadsheet has ` +
        "probably changed names such as MARCH1 and SEPT2. Their values are read as they stand.",
    );
  }
  const gappy = features.filter(({ missing }) => missing > 0);
  if (gappy.length === 0) return;
  const gaps = gappy.reduce((total, { missing }) => total + missing, 0);
  const line = gappy.reduce((least, { firstGap }) => Math.min(least, firstGap?.line ?? least), Infinity);
  file.note(`Found ${count(gaps, "missing value")} in ${listSome(gappy.map(titleOf))}, from line ${line} on.`);
}

/** Zero needs nothing from the other rows, so a sample gets the same value in any file, and in any split. */
function zeroNonDetects(file: DataFile, { data }: Matrix, features: readonly Column[]): void {
  const censored = features.filter(({ nonDetects }) => nonDetects > 0);
  if (censored.length === 0) return;
  for (let at = 0; at < data.length; at++) if (data[at] === NON_DETECT) data[at] = 0;
  const total = censored.reduce((sum, { nonDetects }) => sum + nonDetects, 0);
  file.note(
    `Read ${count(total, "value")} below the limit of detection, such as "<LOD", "<0.05" or "n.d.", as 0 in ` +
      `${listSome(censored.map(titleOf))} (--missing "<LOD" has that one imputed instead).`,
  );
}

export function readFeatures(
  file: DataFile,
  scan: ScannedTable,
  features: readonly Column[],
): { X: Matrix; categories?: Categories } {
  if (features.length === 0) {
    throw file.error("no column is left for the features. Check the separator (--delimiter), --label and --ignore.");
  }
  const { expect } = file.options;
  for (const [at, column] of features.entries()) {
    column.kind = (expect ? expect.categories?.[at] : holdsText(scan, column)) ? "text" : "number";
  }
  const numeric = features.filter(({ kind }) => kind === "number");
  checkNumbers(file, scan, numeric);
  noteContent(file, features);
  const X = scan.numbers.selectColumns(features.map(({ index }) => index));
  zeroNonDetects(file, X, numeric);
  if (numeric.length === features.length) return { X };

  const categories = features.map((column, at) => {
    if (column.kind === "number") return undefined;
    const list = listCategories(file, scan, column, expect?.categories?.[at]);
    writeCodes(X, at, scan, column, list);
    return list;
  });
  return { X, categories };
}
