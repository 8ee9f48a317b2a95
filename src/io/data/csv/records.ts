import Papa from "papaparse";
import { unescapeFormula } from "../formulas.js";
import { countLineEnds, offsetAfterLines } from "../text.js";

/** How much of a file the guesses about its layout look at. */
const PREVIEW_LINES = 100;

/** The text of a table, and the line of the file on which it starts. */
export interface CsvText {
  readonly text: string;
  readonly firstLine: number;
}

export interface CsvRecord {
  readonly cells: string[];
  readonly line: number;
  readonly badQuotes: boolean;
}

export function skipLines({ text, firstLine }: CsvText, lines: number): CsvText {
  return { text: text.slice(offsetAfterLines(text, lines)), firstLine: firstLine + lines };
}

/** Papa Parse leaves the quotes on a field that starts with a space, as in `1, "a"`. */
function tidy(field: string): string {
  const cell = field.trim();
  return field.startsWith(" ") && /^"[^"]*"$/.test(cell) ? cell.slice(1, -1).trim() : cell;
}

/** Visits the records that are not blank, one at a time. */
export function forEachRecord(
  { text, firstLine }: CsvText,
  delimiter: string,
  visit: (record: CsvRecord) => void,
): void {
  let line = firstLine;
  let offset = 0;
  Papa.parse<string[]>(text, {
    delimiter,
    newline: "\n",
    step({ data, errors, meta }) {
      const cells = data.map(tidy).map(unescapeFormula);
      if (cells.some((cell) => cell !== "")) visit({ cells, line, badQuotes: errors.length > 0 });
      line += countLineEnds(text, offset, meta.cursor);
      offset = meta.cursor;
    },
  });
}

export function previewRecords({ text, firstLine }: CsvText, delimiter: string): CsvRecord[] {
  const records: CsvRecord[] = [];
  const blankLines = countLineEnds(text, 0, text.search(/\S/));
  const head = text.slice(0, offsetAfterLines(text, blankLines + PREVIEW_LINES));
  forEachRecord({ text: head, firstLine }, delimiter, (record) => records.push(record));
  return records;
}

/** The number of cells, not counting the empty ones at the end. */
export function extentOf({ cells }: CsvRecord): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}
