// Whether a table's samples are its columns. They are its rows, unless there is evidence.
import { risesEvenly } from "../axis.js";
import { isWord } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { findColumn, findNamed, fold } from "../find-columns.js";
import { looksLikeClasses } from "../label-values.js";
import { bestMatch } from "../samples/match-ids.js";
import {
  countsTheColumns,
  isConditionName,
  isFeatureHeading,
  isIndexName,
  isLabelName,
  isSampleName,
} from "../vocabulary.js";
import { holdsClasses, holdsText, isMostlyWords, seldomRepeats, valuesOf } from "./column-content.js";
import { sampleColumns } from "./sample-columns.js";
import type { ScannedFile } from "./scan.js";
import { type Column, cellsIn, numbersIn, titleOf } from "./table.js";

/** Completes "The samples were taken to be the columns, since ...". "rows" is evidence against. */
type Evidence = (file: DataFile, scan: ScannedFile) => string | undefined;
const ROWS = "rows";

/** A table this much taller than wide is one of features, even if it has a column of their classes. */
const TALL = 10;
const UNIT = /^([([].*[)\]]|%|°.?|ppm|ppb|a\.?u\.?|[kcmµμunp]?(g|m|l|L|M|s|mol|Hz)([/^²³].*)?|years?|yrs?|min|h)$/;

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

/** A column that would be the labels if the samples were the rows. */
function hasColumnOfClasses(file: DataFile, scan: ScannedFile): boolean {
  const isOfWords = (column: Column) => holdsText(scan, column) && looksLikeClasses(valuesOf(file, scan, column));
  return scan.columns.some((column) => isLabelName(column.name) || isOfWords(column));
}

const byRowOfLabels: Evidence = (file, scan) => {
  const samples = sampleColumns(file, scan);
  const { texts, codes } = scan.spell(scan.columns[0]);
  if (samples.length < 4 || texts.length < 0.9 * codes.length || !isMostlyWords(scan, scan.columns[0]))
    return undefined;
  const areClasses = (cells: readonly string[]) => looksLikeClasses(cells) && new Set(cells).size <= cells.length / 2;
  const isNamed = (name = "") => isLabelName(name) || (/^\S+$/.test(name) && isConditionName(name.replace(/\d/g, "x")));
  const named = texts.findIndex(isNamed);
  if (named >= 0) {
    const row = codes.indexOf(named);
    const [spelled, values] = [scan.spelledRows.get(row), scan.numbers.row(row)];
    const cells = samples.map(({ index }) => spelled?.at(index) ?? String(values[index]));
    if (areClasses(cells) && !cells.some((cell) => /\d[.,]\d*[1-9]/.test(cell)) && !hasLabelName(scan))
      return `line ${scan.lines[row]} holds their labels`;
  }
  if (isLabelName(scan.columns[0].name) && areClasses(namesIn(samples))) return "the header holds their labels";
  if (hasColumnOfClasses(file, scan)) return undefined;
  const areWords = (cells: readonly string[]) =>
    cells.filter((cell) => isWord(cell) && !UNIT.test(cell)).length > cells.length / 2;
  const isRowOfLabels = (cells: readonly string[]) => areClasses(cells) && areWords(cells);
  for (const [row, spelled] of scan.spelledRows) {
    const isOfUnits = /^units?$/i.test(spelled.at(0));
    if (!isOfUnits && isRowOfLabels(samples.map(({ index }) => spelled.at(index))))
      return `line ${scan.lines[row]} holds their labels`;
  }
  return isRowOfLabels(namesIn(samples)) ? "the header holds their labels" : undefined;
};

/** A column's name is better evidence than a row's, unless the rows are named as features. */
const hasLabelName = ({ columns }: ScannedFile) =>
  !isFeatureHeading(columns[0].name) && columns.slice(1).some(({ name }) => isLabelName(name));

const byHeading: Evidence = (file, scan) => {
  const { columns, numbers } = scan;
  const [first, last] = [columns[0], columns[columns.length - 1]];
  if (columns.length < 3 || columns.slice(1).some(({ name }) => isSampleName(name))) return undefined;
  const isAxis = first.words === 0 && risesEvenly(numbersIn(scan, first));
  const namesFeatures = (column: Column) =>
    isFeatureHeading(column.name) && column.index < 3 && (seldomRepeats(scan, column, 0.5) || isMostlyNames(column));
  const isMostlyNames = (column: Column) =>
    isMostlyWords(scan, column) && scan.spell(column).texts.length === numbers.rows;
  // gene1, gene2, ... are features themselves, and so is a measurement that is called "ppm".
  const heading = isAxis && isFeatureHeading(first.name) ? first : columns.slice(0, 3).find(namesFeatures);
  if (heading) {
    const isLabelled = columns.some(({ name }) => isLabelName(name)) && numbers.rows < TALL * columns.length;
    if (!isLabelled) return `${titleOf(heading)} names features`;
    file.warn(
      `The rows were taken to be the samples, but ${titleOf(heading)} suggests that they are features. ` +
        "If so, pass --samples columns; --samples rows ends this warning.",
    );
    return ROWS;
  }
  // A running number and a time are no spectrum's axis.
  const isCount = isAxis && Math.abs(numbersIn(scan, first).reduce((a, b, at) => (at === 1 ? b - a : a))) === 1;
  const isUnlabelled = () => !holdsClasses(scan, last) && !hasColumnOfClasses(file, scan);
  const isSpectrum = isAxis && !isCount && numbers.rows >= 3 * columns.length && !isIndexName(first.name);
  return isSpectrum && !isSampleName(first.name) && !file.options.expect && isUnlabelled()
    ? `${titleOf(first)} is an axis`
    : undefined;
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
  for (const evidence of [byModel, bySheet, byOption, ...(isLabelGiven ? [] : [byRowOfLabels, byHeading])]) {
    const reason = evidence(file, scan);
    if (reason === undefined) continue;
    if (reason !== ROWS) file.note(`The samples were taken to be the columns, since ${reason} (--samples).`);
    return reason !== ROWS;
  }
  return false;
}
