// Where the numbers are in a spectrum's text. Instruments write their settings above them, and some below.
import { isMissing, isNumber } from "../data/cells.js";
import type { DataFile } from "../data/data-file.js";
import type { ReadOptions } from "../data/dataset.js";
import { peekText } from "../data/text.js";

/** Fewer lines of numbers than this, with text below them, are part of a document. */
const ENOUGH_LINES = 3;
/** What programs write where a number failed. The line is still one of the spectrum. */
const FAILED_NUMBER = /^([+-]?inf(inity)?|#[A-Z/0]+[!?])$/i;
const SHEET_COLUMN = /^(class|label|group|condition|diagnosis)$/i;

/** Cut at every usual delimiter. A decimal comma then gives two numbers, which is as good for finding them. */
function piecesOf(line: string, { delimiter = "" }: ReadOptions): string[] {
  const spaced = delimiter.length === 1 ? line.replaceAll(delimiter, " ") : line;
  return spaced.split(/[\s,;|"']+/).filter((piece) => piece !== "");
}

function isValue(piece: string, { missing = [] }: ReadOptions): boolean {
  return isNumber(piece, ".") || isMissing(piece) || missing.includes(piece) || FAILED_NUMBER.test(piece);
}

function isNumeric(line: string, options: ReadOptions): boolean {
  const pieces = piecesOf(line, options);
  return pieces.length > 0 && pieces.every((piece) => isValue(piece, options));
}

/** As 0,708 is, though it could also be two whole numbers. */
export const isOneNumberWithComma = (line: string) => /^\s*[+-]?\d+(,\d+)?(e[+-]?\d+)?\s*$/i.test(line);

/** The lines of numbers are from `start` up to `end`. There are none if `start` is -1. */
export function findNumbers(lines: readonly string[], options: ReadOptions): { start: number; end: number } {
  const beginsWithValue = (line: string) =>
    piecesOf(line, options)
      .slice(0, 1)
      .some((piece) => isValue(piece, options));
  const start = lines.findIndex((line, at) => {
    if (at < (options.skipLines ?? 0) || !isNumeric(line, options)) return false;
    const next = lines.slice(at + 1, at + 3).find((other) => other.trim() !== "") ?? "";
    // Some files state the number of points on a line of its own.
    const isCount = /^\s*\d+\s*$/.test(line) && piecesOf(next, options).length > 1 && !isOneNumberWithComma(next);
    return beginsWithValue(next) && !isCount;
  });
  const last = lines.findLastIndex((line) => isNumeric(line, options));
  return { start, end: last + 1 };
}

/** Whether a file, of which the start is enough, is columns of numbers, and not a README or a sample sheet. */
export function looksLikeSpectrum(file: DataFile): boolean {
  const { options } = file;
  const text = peekText(file);
  const lines = text.split(/\r\n?|\n/).filter((line) => line.trim() !== "");
  const { start, end } = findNumbers(lines, { ...options, skipLines: 0 });
  if (start < 0) return false;
  const header = start === 1 ? piecesOf(lines[0], options) : [];
  if (header.length > 1 && header.some((name) => SHEET_COLUMN.test(name))) return false;
  const numeric = lines.filter((line) => isNumeric(line, options)).length;
  return numeric > (end - start) / 2 && (numeric >= ENOUGH_LINES || end === lines.length);
}
