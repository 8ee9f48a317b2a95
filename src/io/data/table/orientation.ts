// Whether a table's samples are its columns. They are its rows, unless there is evidence.
import { risesEvenly } from "../axis.js";
import type { DataFile } from "../data-file.js";
import { findColumn, findNamed, fold } from "../find-columns.js";
import { bestMatch } from "../samples/match-ids.js";
import { countsTheColumns, isFeatureHeading, isIndexName, isLabelName, isSampleName } from "../vocabulary.js";
import { hasColumnOfClasses, holdsClasses, isMostlyWords } from "./column-content.js";
import { findRowOfLabels } from "./label-row.js";
import { sampleColumns } from "./sample-columns.js";
import type { ScannedFile } from "./scan.js";
import { type Column, cellsIn, numbersIn, titleOf } from "./table.js";

/** Completes "The samples were taken to be the columns, since ...". "rows" is evidence against. */
type Evidence = (file: DataFile, scan: ScannedFile) => string | undefined;
const ROWS = "rows";

/** A table this much taller than wide is one of features, even if it has a column of their classes. */
const TALL = 10;

const namesIn = (columns: readonly Column[]) => columns.map(({ name = "" }) => name);
const firstCells = (scan: ScannedFile) => cellsIn(scan, scan.columns[0]);

/** The first column, and those of text: any could name the rows. */
const keyColumns = (scan: ScannedFile) =>
  scan.columns.filter(
    (column) => column.index === 0 || isIndexName(column.name) || (column.spelling && isMostlyWords(scan, column)),
  );

const byModel: Evidence = ({ options: { expect } }, scan) => {
  if (!expect) return undefined;
  if (!expect.featureNames || countsTheColumns(expect.featureNames)) {
    const isTall = [0, 1].includes(scan.numbers.rows - expect.features) && scan.columns.length < expect.features;
    return isTall ? "it has a row for each of the model's features" : undefined;
  }
  const wanted = new Set(expect.featureNames.map(fold));
  const found = (names: readonly string[]) => new Set(names.map(fold).filter((name) => wanted.has(name))).size;
  const inHeader = found(namesIn(scan.columns));
  if (inHeader > wanted.size / 2) return ROWS;
  const key = keyColumns(scan).find((column) => found(cellsIn(scan, column)) > Math.max(inHeader, wanted.size / 2));
  return key && `${titleOf(key)} names the model's features`;
};

const bySheet: Evidence = (file, scan) => {
  const { sampleSheet: sheet, labelCount = 0 } = file;
  if (!sheet) return undefined;
  const { rows } = scan.numbers;
  const samples = sampleColumns(file, scan);
  const share = (lists: readonly (readonly string[])[], total: number) =>
    (bestMatch(sheet, lists)?.found ?? 0) / Math.max(total, labelCount);
  const inHeader = scan.hasNames ? share([namesIn(samples)], samples.length) : 0;
  const inRows = share(
    keyColumns(scan).map((column) => cellsIn(scan, column)),
    rows,
  );
  if (inHeader + inRows > 0) return inHeader > inRows ? `the ids in ${sheet.name} match its header` : ROWS;
  // A list that is a label short of the rows is more likely a slip.
  if (Math.abs(labelCount - rows) <= 1) return ROWS;
  return labelCount === samples.length ? `${sheet.name} has a label for each` : undefined;
};

const byOption: Evidence = ({ options: { label }, sampleSheet }, scan) => {
  if (label === undefined || label === false || sampleSheet) return undefined;
  if (findColumn(scan.columns, label))
    return typeof label === "string" && findNamed(scan.columns, label) ? ROWS : undefined;
  return firstCells(scan).some((name) => fold(name) === fold(String(label))) ? "--label names a row" : undefined;
};

const byRowOfLabels: Evidence = (file, scan) => {
  const place = findRowOfLabels(file, scan);
  return place && `${place} holds their labels`;
};

const isAxis = (scan: ScannedFile, column: Column) => column.words === 0 && risesEvenly(numbersIn(scan, column));

const byHeading: Evidence = (file, scan) => {
  const { columns, numbers } = scan;
  if (columns.length < 3 || columns.slice(1).some(({ name }) => isSampleName(name))) return undefined;
  // A measurement may be called "ppm" too, and a category "gene".
  const holdsNames = (column: Column) =>
    isMostlyWords(scan, column)
      ? scan.spell(column).texts.length > numbers.rows / 2
      : column.index === 0 && isAxis(scan, column);
  const heading = columns.slice(0, 3).find((column) => isFeatureHeading(column.name) && holdsNames(column));
  if (!heading) return undefined;
  if (numbers.rows >= TALL * columns.length || !columns.some(({ name }) => isLabelName(name))) {
    return `${titleOf(heading)} names features`;
  }
  file.warn(
    `The rows were taken to be the samples, but ${titleOf(heading)} suggests that they are features. ` +
      "If so, pass --samples columns; --samples rows ends this warning.",
  );
  return ROWS;
};

/** Spectra side by side have their axis first, under any heading, and no labels. */
const byAxis: Evidence = (file, scan) => {
  const { columns, numbers } = scan;
  const [first, last] = [columns[0], columns[columns.length - 1]];
  const isTall = columns.length >= 3 && numbers.rows >= 3 * columns.length;
  if (file.options.expect || !isTall || isIndexName(first.name) || isSampleName(first.name)) return undefined;
  const [start, next] = numbersIn(scan, first);
  const countsRows = Math.abs(next - start) === 1 && start <= 1;
  if (countsRows || !isAxis(scan, first) || holdsClasses(scan, last) || hasColumnOfClasses(file, scan))
    return undefined;
  return `${titleOf(first)} is an axis`;
};

/** Says so in a note, if it is a guess. */
export function hasSamplesInColumns(file: DataFile, scan: ScannedFile): boolean {
  const { samples, label } = file.options;
  if (samples) return samples === "columns";
  if (scan.rowsAboveFeatures !== undefined) {
    file.note("The samples were taken to be the columns, as the format has them (--samples).");
    return true;
  }
  if (scan.labelIndex !== undefined || scan.table.kinds) return false;
  const isLabelGiven = label !== undefined && label !== false && findColumn(scan.columns, label) !== undefined;
  for (const evidence of [byModel, bySheet, byOption, ...(isLabelGiven ? [] : [byRowOfLabels, byHeading, byAxis])]) {
    const reason = evidence(file, scan);
    if (reason === undefined) continue;
    if (reason !== ROWS) file.note(`The samples were taken to be the columns, since ${reason} (--samples).`);
    return reason !== ROWS;
  }
  return false;
}
