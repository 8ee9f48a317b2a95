export type DecimalMark = "." | ",";

// Number() alone would also take "", "0x1F" and "Infinity".
const NUMERALS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/,
  ",": /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][+-]?\d+)?$/,
};

// Case matters: "Na" may well be a class.
const MISSING = new Set([
  ...["", "?", "NA", "N/A", "n/a", "<NA>", "NaN", "nan", "-nan", "NAN", "NULL", "null"],
  ...["#N/A", "#DIV/0!", "#VALUE!", "#NUM!", "#REF!", "#NAME?", "#NULL!"],
]);

const BELOW_LIMIT = /^(<\s*(l?lo[dq]|m?dl)|bl?lo[dq]|bdl|bql|below (lo[dq]|detection.*)|not detected|n\.\s?d\.?)$/i;
const DATE = /^(\d{4}([-/.])\d\d?\2\d\d?|\d\d?([-/.])(\d\d?|\p{L}{3})\3(\d\d){1,2})([T ]\d\d?:\d\d.*)?$/u;

/** The finite number that a cell spells, or NaN. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
  if (cell.startsWith("−")) return parseNumber(`-${cell.slice(1)}`, decimal);
  if (!NUMERALS[decimal].test(cell)) return Number.NaN;
  const value = Number(decimal === "," ? cell.replace(",", ".") : cell);
  return Number.isFinite(value) ? value : Number.NaN;
}

export function isNumber(cell: string, decimal: DecimalMark): boolean {
  return !Number.isNaN(parseNumber(cell, decimal));
}

export function isNumberWithEitherMark(cell: string): boolean {
  return isNumber(cell, ".") || isNumber(cell, ",");
}

export function isMissing(cell: string): boolean {
  return MISSING.has(cell);
}

export const isWord = (cell: string) => !isMissing(cell) && !isNumberWithEitherMark(cell);

/** Says in words that a value was too small to measure. */
export const saysNotDetected = (cell: string) => BELOW_LIMIT.test(cell);

/** Among numbers, these say so too. Among words, "ND" and "<5" may be categories. */
export const isNonDetect = (cell: string) =>
  saysNotDetected(cell) || /^n\/?d$/i.test(cell) || (cell[0] === "<" && isNumberWithEitherMark(cell.slice(1).trim()));

export const isDate = (cell: string) => DATE.test(cell);
