import { type DecimalMark, parseNumber, parseNumeral } from "../cells.js";
import { unescapeFormula } from "../formulas.js";
import type { Cells } from "../table/table.js";
import { countLineEnds, type Text } from "../text.js";

/** As a delimiter, it stands for any run of spaces and tabs. */
export const SPACES = " ";

const LONGEST_RECORD = 2 ** 27;

const [TAB, LINE_END, SPACE, QUOTE] = [...'\t\n "'].map((character) => character.charCodeAt(0));

/**
 * One record of a text at a time. It only marks where the fields lie, so that a number is read without a string being
 * made for it, which is most of the cost of a general CSV library.
 */
export class RecordCursor implements Cells {
  /** The line on which the record starts. */
  line = 0;
  length = 0;
  /** Whether a quoted field is not closed, or has text after its closing quote. */
  badQuotes = false;
  private text = "";
  private nextLine: number;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly delimiter: number;

  constructor(delimiter: string, firstLine: number) {
    this.delimiter = delimiter.charCodeAt(0);
    this.nextLine = firstLine;
  }

  /** A field without its quotes and the space around it. */
  at(index: number): string {
    const field = this.text.slice(this.starts[index], this.ends[index]).trim();
    return unescapeFormula(this.isQuoted(index) ? field.slice(1, -1).replaceAll('""', '"').trim() : field);
  }

  isQuoted(index: number): boolean {
    return this.text.charCodeAt(this.starts[index]) === QUOTE;
  }

  numberAt(index: number, decimal: DecimalMark): number {
    const value = parseNumeral(this.text, this.starts[index], this.ends[index], decimal);
    return Number.isNaN(value) ? parseNumber(this.at(index), decimal) : value;
  }

  /** The number of fields, not counting the empty ones at the end. */
  get extent(): number {
    let extent = this.length;
    while (extent > 0 && this.at(extent - 1) === "") extent--;
    return extent;
  }

  /** Visits each record of `text` that ends within it, and returns the rest. The last text must end in a line end. */
  read(text: string, isLast: boolean, visit: (record: RecordCursor) => void): string {
    this.text = text;
    const limit = text.lastIndexOf("\n") + 1;
    let start = 0;
    while (start < limit) {
      const end = this.split(start, limit, isLast);
      if (end < 0) break;
      if (this.extent > 0 || this.badQuotes) visit(this);
      start = end;
    }
    return text.slice(start);
  }

  /** Marks the fields of the record at `start`. Returns where the next begins, or -1 if this one is incomplete. */
  private split(start: number, limit: number, isLast: boolean): number {
    const { text, delimiter, starts, ends } = this;
    const otherDelimiter = delimiter === SPACE ? TAB : delimiter;
    let [at, length, hasQuotes] = [start, 0, false];
    this.badQuotes = false;
    for (; ; at++) {
      let code = text.charCodeAt(at);
      while (code === SPACE || (code === TAB && delimiter !== TAB)) code = text.charCodeAt(++at);
      if (code === LINE_END && delimiter === SPACE) break;
      starts[length] = at;
      const closing = code === QUOTE ? this.closingQuote(at, limit) : undefined;
      if (closing === -1 && !isLast) return -1;
      if (closing !== undefined && closing > 0) [at, hasQuotes] = [closing, true];
      while (code !== delimiter && code !== LINE_END && code !== otherDelimiter) code = text.charCodeAt(++at);
      if (closing !== undefined) this.badQuotes ||= closing === -1 || text.slice(closing + 1, at).trim() !== "";
      ends[length++] = at;
      if (code === LINE_END) break;
    }
    this.length = length;
    this.line = this.nextLine;
    this.nextLine += hasQuotes ? countLineEnds(text, start, at + 1) : 1;
    return at + 1;
  }

  private closingQuote(opening: number, limit: number): number {
    let at = this.text.indexOf('"', opening + 1);
    while (at !== -1 && this.text.charCodeAt(at + 1) === QUOTE) at = this.text.indexOf('"', at + 2);
    return at < limit ? at : -1;
  }
}

/** The text of a table, and the line of the file on which it starts. */
export interface CsvText {
  readonly pieces: Text;
  readonly firstLine: number;
}

export function skipLines({ pieces, firstLine }: CsvText, lines: number): CsvText {
  function* below() {
    let left = lines;
    for (const piece of pieces()) {
      let at = 0;
      for (; left > 0 && piece.includes("\n", at); left--) at = piece.indexOf("\n", at) + 1;
      if (left === 0) yield piece.slice(at);
    }
  }
  return { pieces: below, firstLine: firstLine + lines };
}

/** Visits the records that are not blank. The cursor moves on when `visit` returns. */
export function forEachRecord(csv: CsvText, delimiter: string, visit: (record: RecordCursor) => void): void {
  const cursor = new RecordCursor(delimiter, csv.firstLine);
  let waiting = [""];
  let added = 0;
  for (const piece of csv.pieces()) {
    waiting.push(piece);
    added += piece.length;
    // Doubling keeps the time linear when one record spans many pieces.
    if (added < waiting[0].length) continue;
    waiting = [cursor.read(waiting.join(""), false, visit)];
    added = 0;
    // Only a quote that is never closed makes a record this long, and the last read reports it.
    if (waiting[0].length > LONGEST_RECORD) break;
  }
  cursor.read([...waiting, "\n"].join(""), true, visit);
}
