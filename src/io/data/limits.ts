import { SubspaceError } from "../../core/errors.js";
import { expectedMemoryLimit, formatBytes, memoryError } from "../../core/runtime.js";
import type { DataFile } from "./data-file.js";

const MIB = 2 ** 20;

/** The longest typed array in Node 20, whether of bytes or of doubles. */
export const MAX_VALUES = 2 ** 32 - 1;
/** Each row has a label and each column a record, and these live on the JavaScript heap. */
const MAX_SIDE = 2 ** 23;
/** Just under the longest string that V8 can hold. */
const MAX_TEXT_BYTES = 500 * MIB;
const MAX_LINE_CHARACTERS = 128 * MIB;
const MAX_JSON_CHARACTERS = 128 * MIB;
const MAX_CHARACTERS = 2 ** 24;
const MAX_VARIABLES = 1000;
/** Dense data shrinks far less than this, and a decompression bomb about a thousandfold. */
const MAX_EXPANSION = 200;
/** Any expansion is harmless up to this size, or up to this share of the memory limit. */
const SMALL_INFLATED_BYTES = 64 * MIB;
const SMALL_SHARE = 1 / 32;
/** A double takes 8 bytes in memory, and fewer than 32 as text. */
const TEXT_PER_BYTE = 4;
/** Most readers hold the values twice: as the file has them, and as the matrix of samples. */
const USUAL_COPIES = 2;

const FEWER = "Keep fewer features or samples in the file";

const inMiB = (bytes: number) => `${Math.ceil(bytes / MIB)} MiB`;

/** How many values may be read. */
export const maxValues = (copies = USUAL_COPIES) => Math.min(expectedMemoryLimit() / (8 * copies), MAX_VALUES);

/** `task` is the subject of the message. */
export function tooManyValues(task: string, values: number, remedy = FEWER, copies = USUAL_COPIES): SubspaceError {
  if (values <= MAX_VALUES) return memoryError(task, 8 * copies * values, remedy);
  return new SubspaceError(
    "MEMORY_LIMIT",
    `${task} is above the limit of ${MAX_VALUES} values in one array, whatever --memory-limit is. ${remedy}.`,
  );
}

export function checkValueCount(file: DataFile, rows: number, cols: number, copies = USUAL_COPIES): void {
  if (Math.max(rows, cols) > MAX_SIDE) {
    throw file.error(`a matrix of ${rows}×${cols} is above the limit of ${MAX_SIDE} rows or columns.`);
  }
  if (rows * cols > maxValues(copies)) {
    throw tooManyValues(`${file.name}: reading a matrix of ${rows}×${cols}`, rows * cols, FEWER, copies);
  }
}

/** For content that is held in one piece. */
export function checkHeldSize(name: string, bytes: number): void {
  const remedy = "Save it as CSV or .npy, which are read from a file in pieces";
  if (bytes > expectedMemoryLimit()) throw memoryError(`${name}: holding its content`, bytes, remedy);
  if (bytes > MAX_VALUES) {
    throw new SubspaceError("MEMORY_LIMIT", `${name}: it is above the limit of 4 GiB for one piece. ${remedy}.`);
  }
}

/** For content that only passes through. It ends a stream that has no end. */
export function checkStreamedSize(name: string, bytes: number): void {
  if (bytes > Math.max(SMALL_INFLATED_BYTES, TEXT_PER_BYTE * expectedMemoryLimit())) {
    throw memoryError(`${name}: reading its first ${formatBytes(bytes)}`, bytes / TEXT_PER_BYTE, FEWER);
  }
}

/** For text that ends up in strings, on the JavaScript heap. */
export function checkTextSize(file: DataFile, bytes: number): void {
  if (bytes > MAX_TEXT_BYTES) {
    throw file.error(
      `it is above the limit of ${inMiB(MAX_TEXT_BYTES)} for text. Only a table of numbers, as CSV, may be larger.`,
    );
  }
}

export function checkLineLength(file: DataFile, characters: number): void {
  if (characters > MAX_LINE_CHARACTERS) {
    throw file.error(`a line is above the limit of ${inMiB(MAX_LINE_CHARACTERS)}. Save the data as .npy.`);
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

/** Stops a decompression bomb. */
export function checkExpansionRatio(file: DataFile, compressed: number, inflated: number): void {
  const harmless = Math.max(SMALL_INFLATED_BYTES, SMALL_SHARE * expectedMemoryLimit());
  if (inflated > Math.max(harmless, compressed * MAX_EXPANSION)) {
    throw file.error(
      `${compressed} compressed bytes would expand to ${inMiB(inflated)}. The limit is ${MAX_EXPANSION} times the ` +
        `compressed size above ${inMiB(harmless)}. If the file is sound, save it without compression.`,
    );
  }
}

/** For what is unpacked into memory. */
export function checkExpansion(file: DataFile, compressed: number, inflated: number): void {
  checkExpansionRatio(file, compressed, inflated);
  checkHeldSize(file.name, inflated);
}

/** The limit on expansion also holds for all the parts and layers of a file together. */
export function countUnpacked(file: DataFile, bytes: number): void {
  file.unpacking.total += bytes;
  checkExpansionRatio(file, file.unpacking.stored, file.unpacking.total);
  if (file.unpacking.total > expectedMemoryLimit()) {
    throw memoryError(`${file.name}: unpacking it`, file.unpacking.total, FEWER);
  }
}
