export type DecimalMark = "." | ",";

// Number() alone would also take "", "0x1F" and "Infinity".
const NUMERALS: Readonly<Record<DecimalMark, RegExp>> = {
  ".": /^[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][+-]?\d+)?$/,
  ",": /^[+-]?(?:\d+(?:,\d*)?|,\d+)(?:[eE][+-]?\d+)?$/,
};

// Case matters: "Na" may well be a class.
const MISSING = new Set(["", "?", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null"]);

/** The finite number that a cell spells, or NaN. */
export function parseNumber(cell: string, decimal: DecimalMark): number {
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
