import { messageOf } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import { checkJsonSize } from "../limits.js";

export type Json = null | boolean | number | string | Json[] | JsonObject;
export type JsonObject = { [key: string]: Json };

/** A string, so that what it holds is left alone; a word that Python writes and JSON lacks; or a trailing comma. */
const LAX_TOKENS = /"[^"\\]*(?:\\.[^"\\]*)*"?|(NaN|-?Infinity)|(,)(?=\s*[\]}])/g;
/** No JSON string spans lines, so a line that starts like a comment or a Markdown fence is one. */
const REMARKS = /(?<=^|\n)[ \t]*(?:\/\/|#|```)[^\n]*/g;
/** JavaScript would move such keys to the front and sort them. With a space in front, they keep their order. */
const INTEGER_KEYS = /([{,]\s*")(?=\d+"\s*:)/g;

export const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);
export const isScalar = (value: Json) => typeof value !== "object" || value === null;

/** An object's fields in the file's order, with trimmed keys. */
export function fieldsOf(object: JsonObject): [string, Json][] {
  return Object.entries(object).map(([key, value]) => [key.trim(), value]);
}

export const withoutRemarks = (text: string) => text.replace(REMARKS, "");

export function looksLikeJson(head: string): boolean {
  return /^\s*(\{\s*["}]|\[\s*([[\]{"\d-]|(null|true|false|NaN)\b))/.test(withoutRemarks(head));
}

function toStrict(text: string): string {
  return text.replace(LAX_TOKENS, (token, word?: string, comma?: string) => (word ? `"${word}"` : comma ? " " : token));
}

/** Parses a document, or the one `line` of a file of JSON Lines. */
export function parseJson(file: DataFile, source: string, line?: number): Json {
  checkJsonSize(file, source);
  const keyed = source.replace(INTEGER_KEYS, "$1 ");
  const text = /NaN|Infinity|,\s*[\]}]/.test(keyed) ? toStrict(keyed) : keyed;
  try {
    return JSON.parse(text);
  } catch (cause) {
    const message = messageOf(cause);
    const position = /position (\d+)/.exec(message)?.[1];
    const where = line ?? (position && text.slice(0, Number(position)).split("\n").length);
    const reason = message.replace(/( in JSON)? at position.*| is not valid JSON$/s, "").replace(/\s+/g, " ");
    const problem = `the JSON is damaged or cut short (${reason}).`;
    throw where ? file.errorAt(where, problem) : file.error(problem);
  }
}
