// What a column holds, judged by its cells.
import { isNumberWithEitherMark } from "../cells.js";
import { looksContinuous } from "../label-values.js";
import { type Column, numbersIn, type ScannedTable, spellingOf } from "./table.js";

/** Fewer distinct values than this can be categories, however seldom they repeat. */
const MANY_VALUES = 10;

/** A number with something added: 1,234.50 or $12 or 45 % or <0.1 or 5.1 cm. */
const DRESSED_NUMBER = /^[<>~(]?[-+−]?\p{Sc}?\s?[-−]?\d[\d.,'’\s]*(?:[%°\p{Sc})]|[\p{L}°/]{1,4})?$/u;

/** The distinct cells that are not missing values. */
export function valuesIn(scan: ScannedTable, column: Column): string[] {
  return spellingOf(scan, column).texts.filter((text) => !scan.isGap(text, column));
}

/** Measurements written with units or separators must not pass for categories, as 1st, 2nd and 3rd may. */
function holdsDressedNumbers(scan: ScannedTable, column: Column): boolean {
  const values = valuesIn(scan, column);
  const dressed = values.filter((text) => DRESSED_NUMBER.test(text) || isNumberWithEitherMark(text));
  if (dressed.length <= values.length / 2) return false;
  return dressed.length >= MANY_VALUES || dressed.some((text) => /\d[.,]\d|\p{Sc}/u.test(text));
}

export const isMostlyWords = ({ numbers }: ScannedTable, column: Column) =>
  column.words > (numbers.rows - column.missing) / 2;

/** A column of words, as opposed to one of numbers with a few slips in it. */
export function holdsText(scan: ScannedTable, column: Column): boolean {
  if (column.kind !== undefined) return column.kind === "text";
  return isMostlyWords(scan, column) && !holdsDressedNumbers(scan, column);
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
