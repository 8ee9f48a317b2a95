import type { DataFile } from "./data-file.js";

const MIB = 2 ** 20;

/** 1 GiB as doubles. */
export const MAX_VALUES = 2 ** 27;
/** Each row has a label and each column a record, and these live on the JavaScript heap. */
const MAX_SIDE = 2 ** 23;
/** Just under the longest string that V8 can hold. */
const MAX_TEXT_BYTES = 500 * MIB;
const MAX_JSON_CHARACTERS = 128 * MIB;
const MAX_CHARACTERS = 2 ** 24;
const MAX_VARIABLES = 1000;
const MAX_INFLATED_BYTES = 1024 * MIB;
/** Measured data shrinks far less than this, and a decompression bomb about a thousandfold. */
const MAX_EXPANSION = 200;
/** Below this size any expansion is harmless. */
const SMALL_INFLATED_BYTES = 64 * MIB;

const inMiB = (bytes: number) => `${Math.ceil(bytes / MIB)} MiB`;

export function checkValueCount(file: DataFile, rows: number, cols: number): void {
  if (rows * cols > MAX_VALUES) {
    throw file.error(`a matrix of ${rows}×${cols} is above the limit of ${MAX_VALUES} values (1 GiB).`);
  }
  if (Math.max(rows, cols) > MAX_SIDE) {
    throw file.error(`a matrix of ${rows}×${cols} is above the limit of ${MAX_SIDE} rows or columns.`);
  }
}

export function checkTextSize(file: DataFile): void {
  if (file.size > MAX_TEXT_BYTES) {
    throw file.error(`it holds ${inMiB(file.size)}, above the limit of ${inMiB(MAX_TEXT_BYTES)} for text.`);
  }
}

/** JSON.parse builds the whole document on the heap, and to run out of that ends the process. */
export function checkJsonSize(file: DataFile, text: string): void {
  let containers = 0;
  if (text.length > MAX_SIDE && text.length <= MAX_JSON_CHARACTERS) {
    for (const bracket of "[{")
      for (let at = text.indexOf(bracket); at >= 0; at = text.indexOf(bracket, at + 1)) containers++;
  }
  if (text.length > MAX_JSON_CHARACTERS || containers > MAX_SIDE) {
    throw file.error(
      `the JSON is above the limit of ${inMiB(MAX_JSON_CHARACTERS)}, or of ${MAX_SIDE} arrays and objects. ` +
        "Save it as JSON Lines, CSV or .npz.",
    );
  }
}

export function checkCharacterCount(file: DataFile, texts: number, length: number): void {
  if (texts * length > MAX_CHARACTERS) {
    throw file.error(`a text of ${texts}×${length} is above the limit of ${MAX_CHARACTERS} characters.`);
  }
}

export function checkVariableCount(file: DataFile, variables: number): void {
  if (variables > MAX_VARIABLES) throw file.error(`it has more variables than the limit of ${MAX_VARIABLES}.`);
}

export function checkExpansion(file: DataFile, compressed: number, inflated: number): void {
  if (inflated > Math.min(MAX_INFLATED_BYTES, Math.max(SMALL_INFLATED_BYTES, compressed * MAX_EXPANSION))) {
    throw file.error(
      `${compressed} compressed bytes would expand to ${inMiB(inflated)}. The limit is ${inMiB(MAX_INFLATED_BYTES)}, ` +
        `and ${MAX_EXPANSION} times the compressed size above ${inMiB(SMALL_INFLATED_BYTES)}. ` +
        "If the file is sound, save it without compression.",
    );
  }
}

/** The limit on expansion also holds for all the parts and layers of a file together. */
export function countUnpacked(file: DataFile, bytes: number): void {
  file.unpacking.total += bytes;
  checkExpansion(file, file.unpacking.stored, file.unpacking.total);
}
