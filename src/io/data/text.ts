import { TextDecoder } from "../../backend/globals.js";
import { SubspaceError, show } from "../../core/errors.js";
import type { DataFile } from "./data-file.js";
import { checkTableSize, isMostlyNumbers } from "./estimate.js";
import { checkLineLength, checkTextSize } from "./limits.js";
import { LARGE_BYTES, loaded } from "./streamed-file.js";

const WESTERN = "windows-1252";
const NAME_THE_ENCODING = "Save it as UTF-8, or name its encoding with --encoding (windows-1251, gbk, shift_jis, ...).";

/** The encoding that the first bytes give away: by a byte-order mark, or by the zero bytes of ASCII in UTF-16. */
function evidentEncoding([a, b, c, d]: Uint8Array): string | undefined {
  if (a === 0xef && b === 0xbb && c === 0xbf) return "utf-8";
  if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0 && c > 0 && d === 0)) return "utf-16le";
  if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0 && c === 0 && d > 0)) return "utf-16be";
  return undefined;
}

function decoderFor(encoding: string, fatal: boolean): TextDecoder {
  try {
    return new TextDecoder(encoding, { fatal });
  } catch (cause) {
    throw new SubspaceError("INVALID_OPTION", `--encoding ${show(encoding)} is not a known encoding.`, { cause });
  }
}

/** Text that is decoded anew, a piece at a time, whenever it is asked for. */
export type Text = () => Iterable<string>;

/** It always streams. Otherwise Node 20 decodes Windows-1252 as Latin-1, which lacks € and the curly quotes. */
function* decodeChunks(file: DataFile, decoder: TextDecoder): Generator<string> {
  for (const chunk of file.chunks()) yield decoder.decode(chunk, { stream: true });
  yield decoder.decode();
}

/** ASCII is the same in UTF-8 and Windows-1252, so the pass that tells them apart can wait for another character. */
function* decodeAsciiFirst(file: DataFile, settleEncoding: () => string): Generator<string> {
  const ascii = new TextDecoder("utf-8", { ignoreBOM: true });
  let decoder: TextDecoder | undefined;
  for (const chunk of file.chunks()) {
    const piece = decoder ? "" : ascii.decode(chunk);
    if (piece.length === chunk.length && !piece.includes("\ufffd") && !piece.includes("\0")) {
      yield piece;
      continue;
    }
    decoder ??= new TextDecoder(settleEncoding(), { ignoreBOM: true });
    yield decoder.decode(chunk, { stream: true });
  }
}

function* withPlainLineEnds(pieces: Iterable<string>): Generator<string> {
  let heldBack = "";
  for (const next of pieces) {
    const piece = heldBack + next;
    // A carriage return at the end may be half of a line end.
    heldBack = piece.endsWith("\r") ? "\r" : "";
    yield piece.includes("\r") ? piece.slice(0, piece.length - heldBack.length).replace(/\r\n?/g, "\n") : piece;
  }
  if (heldBack) yield "\n";
}

/** A table may have any size, but what its reader keeps as strings must fit on the heap: a line, and the words. */
function* withinHeap(file: DataFile, pieces: Iterable<string>): Generator<string> {
  let [line, words] = [0, 0];
  for (const piece of pieces) {
    line = piece.includes("\n") ? piece.length - piece.lastIndexOf("\n") : line + piece.length;
    if (!isMostlyNumbers(piece.length, (at) => piece.charCodeAt(at))) words += piece.length;
    checkLineLength(file, line);
    checkTextSize(file, words);
    yield piece;
  }
}

function textOf(file: DataFile, encoding: string, fatal = false): Text {
  return () => withPlainLineEnds(decodeChunks(file, decoderFor(encoding, fatal)));
}

function contains(text: Text, pattern: RegExp): boolean {
  for (const piece of text()) if (pattern.test(piece)) return true;
  return false;
}

/** The line on which a character first occurs. */
function lineOf(text: Text, character: string): number {
  let line = 1;
  for (const piece of text()) {
    const at = piece.indexOf(character);
    line += countLineEnds(piece, 0, at < 0 ? piece.length : at);
    if (at >= 0) break;
  }
  return line;
}

/** False if the bytes are not valid in this encoding. Text that is valid, but damaged, is refused. */
function decodes(file: DataFile, encoding: string): boolean {
  const text = textOf(file, encoding, true);
  try {
    for (const piece of text()) {
      if (!piece.includes("\0")) continue;
      throw file.errorAt(lineOf(text, "\0"), "there is a NUL character, so the text may be damaged.");
    }
    return true;
  } catch (error) {
    if (Object(error).name === "TypeError") return false;
    throw error;
  }
}

function chooseEncoding(file: DataFile): string {
  const stated = evidentEncoding(file.bytes) ?? file.options.encoding;
  if (decodes(file, stated ?? "utf-8")) return stated ?? "utf-8";
  if (stated !== undefined) {
    throw file.error(`the text is not valid ${stated}. It is damaged, or in another encoding (--encoding).`);
  }
  // Western text has its accents one or two at a time. Runs of them, or some valid UTF-8, mean another encoding.
  const asUtf8 = textOf(file, "utf-8");
  const isForeign = contains(textOf(file, WESTERN), /\P{ASCII}{4}/u) || contains(asUtf8, /[^\p{ASCII}\ufffd]/u);
  if (isForeign || !decodes(file, WESTERN)) {
    throw file.errorAt(lineOf(asUtf8, "\ufffd"), `the text is not UTF-8. ${NAME_THE_ENCODING}`);
  }
  file.note("The text is not UTF-8, so it was read as Windows-1252 (--encoding).");
  return WESTERN;
}

export function countLineEnds(text: string, start: number, end: number): number {
  let total = 0;
  for (let at = text.indexOf("\n", start); at !== -1 && at < end; at = text.indexOf("\n", at + 1)) total++;
  return total;
}

/** The start of a file as text, good enough to recognise a format by. */
export function peekText({ bytes, options }: DataFile): string {
  return decoderFor(evidentEncoding(bytes) ?? options.encoding ?? "utf-8", false).decode(bytes.subarray(0, 2 ** 16));
}

function checkedText(file: DataFile): Text {
  const { bytes, dialect, options } = file;
  let encoding: string | undefined;
  const settleEncoding = () => {
    encoding ??= chooseEncoding(file);
    dialect.encoding = encoding;
    return encoding;
  };
  if (file.size < LARGE_BYTES || (evidentEncoding(bytes) ?? options.encoding)) return textOf(file, settleEncoding());
  dialect.encoding = "utf-8";
  return () => withPlainLineEnds(decodeAsciiFirst(file, settleEncoding));
}

/** A table as text, with "\n" for every kind of line end, for a reader that need not hold all of it. */
export function openText(file: DataFile): Text {
  checkTableSize(file);
  const text = checkedText(file);
  return () => withinHeap(file, text());
}

/** The same for text that is no table, such as XML. */
export function openDocument(file: DataFile): Text {
  const whole = loaded(file);
  checkTextSize(whole, whole.size);
  return checkedText(whole);
}

/** The same as one string. */
export function decodeText(file: DataFile): string {
  return [...openDocument(file)()].join("");
}
