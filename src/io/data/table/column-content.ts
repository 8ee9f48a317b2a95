// What a column holds, judged by its cells.
import type { Label } from "../../../core/labels.js";
import { isDate, isNumberWithEitherMark, saysNotDetected } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { looksContinuous, looksLikeClasses, valuesFromText } from "../label-values.js";
import { isDateName, isLabelName } from "../vocabulary.js";
import { type Column, cellsIn, numbersIn, type ScannedTable } from "./table.js";

/** Fewer distinct values than this can be categories, however seldom they repeat. */
const MANY_VALUES = 10;

/** A number with something added: 1,234.50 or $12 or 45 % or <0.1 or 5.1 cm. */
const FORMATTED_NUMBER = /^[<>~(]?[-+−]?\p{Sc}?\s?[-−]?\d[\d.,'’\s]*(?:[%°\p{Sc})]|[\p{L}°/]{1,4})?$/u;

/** The distinct cells that are not missing values. */
export function valuesIn(scan: ScannedTable, column: Column): string[] {
  return scan.spell(column).texts.filter((text) => !scan.isGap(text, column));
}

/** Measurements written with units or separators must not pass for categories, as 1st, 2nd and 3rd may. */
export function holdsFormattedNumbers(scan: ScannedTable, column: Column): boolean {
  const values = valuesIn(scan, column);
  const formatted = values.filter((text) => FORMATTED_NUMBER.test(text) || isNumberWithEitherMark(text));
  if (formatted.length <= values.length / 2) return false;
  return formatted.length >= MANY_VALUES || formatted.some((text) => /\d[.,]\d|\p{Sc}/u.test(text));
}

export const isMostlyWords = ({ numbers }: ScannedTable, column: Column) =>
  column.words > (numbers.rows - column.missing) / 2;

/** A column of words, as opposed to one of numbers with a few slips in it. */
export function holdsText(scan: ScannedTable, column: Column): boolean {
  if (column.kind !== undefined) return column.kind === "text";
  return isMostlyWords(scan, column) && (holdsDates(scan, column) || !holdsFormattedNumbers(scan, column));
}

/** Text such as names, dates or remarks, of which more than the given share of the cells are distinct. */
export function seldomRepeats(scan: ScannedTable, column: Column, share: number): boolean {
  if (column.kind !== undefined || !holdsText(scan, column)) return false;
  const distinct = valuesIn(scan, column).length;
  return distinct >= MANY_VALUES && distinct > share * (scan.numbers.rows - column.missing);
}

/** Whole numbers that repeat. */
export function holdsClasses(scan: ScannedTable, column: Column): boolean {
  if (column.words > 0) return false;
  const values = numbersIn(scan, column).filter((value) => !Number.isNaN(value));
  return new Set(values).size > 1 && !looksContinuous(values);
}

export const distinctNumbers = (scan: ScannedTable, column: Column) => new Set(numbersIn(scan, column)).size;

/** Whole numbers or text, as a code or a name is. */
export const holdsCodes = (scan: ScannedTable, column: Column) =>
  column.words > 0 ? holdsText(scan, column) : numbersIn(scan, column).every((value) => !(value % 1));

export function holdsDates(scan: ScannedTable, column: Column): boolean {
  if (column.kind === "text") return false;
  if (!isMostlyWords(scan, column)) return isDateName(column.name);
  const values = valuesIn(scan, column);
  return values.filter(isDate).length > values.length / 2;
}

/** From here on, a column of numbers whose only words are like "<LOD" has no words. */
export function acceptNonDetects({ options }: DataFile, scan: ScannedTable): void {
  const isForNumbers = options.expect !== undefined && options.expect.categories === undefined;
  for (const column of scan.columns) {
    const { words, nonDetects, missing, firstWord, kind } = column;
    const hasNumbers = words + missing < scan.numbers.rows;
    const areMeasurements = hasNumbers || isForNumbers || saysNotDetected(firstWord?.text ?? "");
    if (words === nonDetects && areMeasurements && kind !== "text") [column.words, column.firstWord] = [0, undefined];
    else column.nonDetects = 0;
  }
}

/** A column as labels or as an annotation. */
export function valuesOf(file: DataFile, scan: ScannedTable, column: Column): (Label | null)[] {
  if (column.spelling || column.words + column.nonDetects > 0)
    return valuesFromText(file, cellsIn(scan, column), scan.decimal, (text) => scan.isGap(text, column));
  return numbersIn(scan, column).map((value) => (Number.isNaN(value) ? null : value + 0));
}

/** Whether some column would be the labels if the samples were the rows. */
export function hasColumnOfClasses(file: DataFile, scan: ScannedTable): boolean {
  const isOfWords = (column: Column) => holdsText(scan, column) && looksLikeClasses(valuesOf(file, scan, column));
  return scan.columns.some((column) => isLabelName(column.name) || isOfWords(column));
}
