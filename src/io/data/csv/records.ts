import { TextEncoder } from "../../../backend/globals.js";
import type { DecimalMark } from "../cells.js";
import { unescapeFormula } from "../formulas.js";
import type { Cells } from "../table/table.js";
import { countLineEnds, type Text } from "../text.js";
import { readNumeral } from "./numerals.js";

/** As a delimiter, it stands for any run of spaces and tabs. */
export const SPACES = " ";

const LONGEST_RECORD = 2 ** 27;

const [TAB, LINE_END, SPACE, QUOTE] = [9, 10, 32, 34];
/** The bytes that stand for characters beyond ASCII. */
const [FOREIGN_DELIMITER, FOREIGN] = [128, 129];

function toBytes(text: string, bytes: Uint8Array, delimiter: number): void {
  const { read, written } = new TextEncoder().encodeInto(text, bytes);
  if (read === text.length && written === read) return;
  for (let at = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    bytes[at] = code < 128 ? code : code === delimiter ? FOREIGN_DELIMITER : FOREIGN;
  }
}

/**
 * One record of a text at a time. One pass marks where the fields lie and reads their numerals, with no string made for
 * a field, which is most of the cost of a general CSV library.
 */
export class RecordCursor implements Cells {
  /** The line on which the record starts. */
  line = 0;
  length = 0;
  /** Whether a quoted field is not closed, or has text after its closing quote. */
  badQuotes = false;
  readonly numbers = [Number.NaN];
  private text = "";
  /** One for each character of the text, since they are much faster to go through. */
  private bytes = new Uint8Array();
  private nextLine: number;
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];
  private readonly delimiter: number;
  /** The code of the decimal mark, or 0 to read no numerals. */
  private readonly mark: number;

  constructor(delimiter: string, firstLine: number, decimal?: DecimalMark) {
    this.mark = decimal && !`0123456789+-eE${decimal}`.includes(delimiter) ? decimal.charCodeAt(0) : 0;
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

  /** The number of fields, not counting the empty ones at the end. */
  get extent(): number {
    let extent = this.length;
    while (extent > 0 && this.at(extent - 1) === "") extent--;
    return extent;
  }

  /** Visits each record of `text` that ends within it, and returns the rest. The last text must end in a line end. */
  read(text: string, isLast: boolean, visit: (record: RecordCursor) => void): string {
    this.text = text;
    if (this.bytes.length < text.length) this.bytes = new Uint8Array(1.25 * text.length);
    toBytes(text, this.bytes, this.delimiter);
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
    const { text, bytes, starts, ends, numbers, mark } = this;
    const delimiter = Math.min(this.delimiter, FOREIGN_DELIMITER);
    const otherDelimiter = delimiter === SPACE ? TAB : delimiter;
    let at = start;
    let length = 0;
    let hasQuotes = false;
    this.badQuotes = false;
    for (; ; at++) {
      let code = bytes[at];
      while (code === SPACE || (code === TAB && delimiter !== TAB)) code = bytes[++at];
      if (code === LINE_END && delimiter === SPACE) break;
      starts[length] = at;
      const closing = code === QUOTE ? this.closingQuote(at, limit) : undefined;
      if (closing === -1 && !isLast) return -1;
      if (closing !== undefined && closing > 0) [at, hasQuotes] = [closing, true];
      if (mark > 0 && closing === undefined) at = readNumeral(bytes, at, mark, numbers, length);
      else numbers[length] = Number.NaN;
      code = bytes[at];
      while (code !== delimiter && code !== LINE_END && code !== otherDelimiter) {
        numbers[length] = Number.NaN;
        code = bytes[++at];
      }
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

/** Visits the records that are not blank. The cursor moves on when `visit` returns. With `decimal`, it fills `numbers`. */
export function forEachRecord(
  csv: CsvText,
  delimiter: string,
  visit: (record: RecordCursor) => void,
  decimal?: DecimalMark,
): void {
  const cursor = new RecordCursor(delimiter, csv.firstLine, decimal);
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
