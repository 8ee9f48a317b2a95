// What a large text holds, judged from a little of it and before its encoding or its delimiter is known.
import type { DataFile } from "./data-file.js";
import { maxValues, tooManyValues } from "./limits.js";
import { LARGE_BYTES, probeEvenly, StreamedFile } from "./streamed-file.js";

const codesOf = (characters: string) => [...characters].map((character) => character.charCodeAt(0));

/** The comma comes last, since beside another mark it is a decimal mark. */
const DELIMITERS = codesOf("\t;|, ");
const [QUOTE, SPACE] = codesOf('" ');
/** With the zero bytes of a binary array. */
const OF_NUMBERS = new Set(codesOf("0123456789,;\t\0"));
/** A prime, so that it does not keep step with the cells. */
const STRIDE = 251;
/** The start of a compressed file is looked at this far, since a header alone may be nearly as long. */
const FEWEST_BYTES = 2 ** 23;
const MOST_BYTES = 2 ** 27;

/** False for words, and for blank space. `codeAt` gives a byte or a character. */
export function isMostlyNumbers(length: number, codeAt: (at: number) => number): boolean {
  let found = 0;
  for (let at = 0; at < length; at += STRIDE) if (OF_NUMBERS.has(codeAt(at))) found++;
  return 5 * found * STRIDE >= length;
}

function countCells(bytes: Uint8Array): number {
  const delimiter = DELIMITERS.find((mark) => bytes.includes(mark));
  // The stretch may start inside quotes or outside them.
  const counts = [0, 0];
  let [side, previous] = [0, 0];
  for (let at = 0; at < bytes.length; at++) {
    const byte = bytes[at];
    if (byte === QUOTE) side ^= 1;
    else if (byte === delimiter && !(byte === SPACE && previous === SPACE)) counts[side]++;
    // UTF-16 has zero bytes between its characters.
    previous = byte || previous;
  }
  return Math.max(...counts);
}

/** Refuses a text table that is clearly too large. One that is near the limit is counted as it is read. */
export function checkTableSize(file: DataFile): void {
  const most = maxValues();
  if (file.size < LARGE_BYTES || file.size <= most) return;
  const probes =
    file instanceof StreamedFile
      ? file.probes()
      : probeEvenly(file.size, (position, length) => file.bytes.subarray(position, position + length));
  let [seen, cells, estimate] = [0, 0, 0];
  for (const [bytes, scale] of probes) {
    seen += bytes.length;
    cells += countCells(bytes);
    estimate = cells * scale;
    if (seen >= (estimate <= most || cells > most ? FEWEST_BYTES : MOST_BYTES)) break;
  }
  if (estimate <= most) return;
  const rounded = Number(estimate.toPrecision(2)).toLocaleString("en");
  throw tooManyValues(`${file.name}: reading an estimated ${rounded} values or more`, estimate);
}
