// The top of a file, which is all that the guesses about its layout look at.
import { countLineEnds } from "../text.js";
import { type CsvText, forEachRecord } from "./records.js";

const MOST_LINES = 100;
/** Of very long lines, fewer will do. */
const FEWEST_LINES = 10;
const ENOUGH_CHARACTERS = 2 ** 17;

export interface CsvRecord {
  readonly cells: readonly string[];
  readonly line: number;
  readonly badQuotes: boolean;
  /** Whether a field that is not quoted has a quote in it, as happens with the wrong delimiter. */
  readonly strayQuotes: boolean;
}

/** The first lines, from the first that has a match for `from`. */
export function headOf(csv: CsvText, from = /\S/): CsvText {
  let [head, lines, firstLine] = ["", 0, csv.firstLine];
  for (const piece of csv.pieces()) {
    const found = head === "" ? piece.search(from) : 0;
    const start = found < 0 ? piece.length : found && piece.lastIndexOf("\n", found) + 1;
    firstLine += countLineEnds(piece, 0, start);
    lines += countLineEnds(piece, start, piece.length);
    head += piece.slice(start);
    if (lines < MOST_LINES && (lines < FEWEST_LINES || head.length < ENOUGH_CHARACTERS)) continue;
    head = head.split("\n", Math.min(lines, MOST_LINES)).join("\n");
    break;
  }
  return { pieces: () => [head], firstLine };
}

export function recordsOf(head: CsvText, delimiter: string): CsvRecord[] {
  const records: CsvRecord[] = [];
  forEachRecord(head, delimiter, (record) => {
    const { length, line, badQuotes } = record;
    const cells = Array<string>(length);
    for (let index = 0; index < length; index++) cells[index] = record.at(index);
    const strayQuotes = cells.some((cell, index) => cell.includes('"') && !record.isQuoted(index));
    records.push({ cells, line, badQuotes, strayQuotes });
  });
  return records;
}

/** The number of cells, not counting the empty ones at the end. */
export function extentOf({ cells }: CsvRecord): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** The commonest of some widths, and the greater of two that are as common. */
export function commonest(widths: readonly number[]): number {
  const frequency = (width: number) => widths.filter((other) => other === width).length;
  return [...new Set(widths)].sort((a, b) => frequency(b) - frequency(a) || b - a)[0];
}
