import { SubspaceError, show } from "../../core/errors.js";
import type { DataFile } from "./data-file.js";
import { checkTextSize } from "./limits.js";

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

function decodeStrictly(bytes: Uint8Array, encoding: string): string | undefined {
  const decoder = decoderFor(encoding, true);
  try {
    if (decoder.encoding !== "windows-1252") return decoder.decode(bytes);
    // Unless it streams, Node 20 decodes Windows-1252 as Latin-1, which lacks € and the curly quotes.
    return decoder.decode(bytes, { stream: true });
  } catch {
    return undefined;
  }
}

/** Western text has its accents one or two at a time. Runs of them, or some valid UTF-8, mean another encoding. */
function decodeWestern(file: DataFile): string {
  const text = decodeStrictly(file.bytes, "windows-1252");
  const asUtf8 = new TextDecoder().decode(file.bytes);
  if (text === undefined || /\P{ASCII}{4}/u.test(text) || /[^\p{ASCII}\ufffd]/u.test(asUtf8)) {
    throw file.errorAt(lineAt(asUtf8, asUtf8.indexOf("\ufffd")), `the text is not UTF-8. ${NAME_THE_ENCODING}`);
  }
  file.note("The text is not UTF-8, so it was read as Windows-1252 (--encoding).");
  return text;
}

function lineAt(text: string, offset: number): number {
  return 1 + countLineEnds(text, 0, offset);
}

export function countLineEnds(text: string, start: number, end: number): number {
  let total = 0;
  for (let at = text.indexOf("\n", start); at !== -1 && at < end; at = text.indexOf("\n", at + 1)) total++;
  return total;
}

/** The offset just after the first `lines` lines. */
export function offsetAfterLines(text: string, lines: number): number {
  let offset = 0;
  for (let line = 0; line < lines && offset < text.length; line++) {
    offset = text.indexOf("\n", offset) + 1 || text.length;
  }
  return offset;
}

/** The start of a file as text, good enough to recognise a format by. */
export function peekText({ bytes, options }: DataFile): string {
  return decoderFor(evidentEncoding(bytes) ?? options.encoding ?? "utf-8", false).decode(bytes.subarray(0, 2 ** 16));
}

/** The whole file as text, with "\n" for every kind of line end. */
export function decodeText(file: DataFile): string {
  checkTextSize(file);
  const stated = evidentEncoding(file.bytes) ?? file.options.encoding;
  const text = decodeStrictly(file.bytes, stated ?? "utf-8");
  if (text === undefined && stated !== undefined) {
    throw file.error(`the text is not valid ${stated}. It is damaged, or in another encoding (--encoding).`);
  }
  const lines = (text ?? decodeWestern(file)).replace(/\r\n?/g, "\n");
  const zero = lines.indexOf("\0");
  if (zero !== -1) throw file.errorAt(lineAt(lines, zero), "there is a NUL character, so the text may be damaged.");
  return lines;
}
