import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, onTestFinished } from "vitest";
import { SubspaceError } from "../../../src/core/errors.js";
import { init } from "../../../src/core/runtime.js";
import { DataFile } from "../../../src/io/data/data-file.js";
import type { ReadOptions } from "../../../src/io/data/dataset.js";
import { parseDataset, parseFileAsync } from "../../../src/io/data/parse-dataset.js";

type Content = string | Uint8Array;

export const SEEDED = { seed: 20240607, numRuns: 300 };

export const fixture = (name: string) => readFileSync(new URL(`../../data/${name}`, import.meta.url));

/** Parses a file's content, giving X as arrays and the notes as one text. */
export function read(content: Content, options: ReadOptions = {}) {
  const bytes = typeof content === "string" ? Buffer.from(content) : content;
  const dataset = parseDataset(bytes, { ...options, name: "sample" });
  return { ...dataset, X: dataset.X.toArray(), notes: dataset.notes.join("\n") };
}

/** What the reader of any format gives, before labels are joined or chosen among the annotations. */
export async function draftOf(bytes: Uint8Array, options: ReadOptions = {}) {
  const draft = await parseFileAsync(new DataFile("sample", bytes, options));
  return { ...draft, X: draft.X.toArray(), notes: draft.notes.join("\n") };
}

/** Whether a damaged file gives a matrix with labels to match, or else is refused in the proper way. */
export const isReadOrRefused = (bytes: Uint8Array, options: ReadOptions = {}) =>
  draftOf(bytes, options).then(
    ({ X, y }) => X.length > 0 && (y.length === 0 || y.length === X.length),
    (error) => error instanceof SubspaceError || Promise.reject(error),
  );

export function failure(message: RegExp, code = "INVALID_DATA_FILE") {
  return expect.objectContaining({ code, message: expect.stringMatching(message) });
}

/** Sets the memory limit until the test ends. */
export async function limitMemory(bytes: number) {
  const { memoryLimit } = await init();
  onTestFinished(async () => void (await init({ memoryLimit })));
  await init({ memoryLimit: bytes });
}

/** The data, or undefined when the file is refused in the proper way. Any other error is thrown on. */
export function readOrRefuse(content: Content) {
  try {
    return read(content);
  } catch (error) {
    if (error instanceof SubspaceError && ["INVALID_DATA_FILE", "MEMORY_LIMIT"].includes(error.code)) return undefined;
    throw error;
  }
}

/** Copies of `bytes` with a few bytes changed. */
export function withFlips(bytes: Uint8Array): fc.Arbitrary<Uint8Array> {
  const flip = fc.tuple(fc.noBias(fc.nat(bytes.length - 1)), fc.integer({ min: 1, max: 255 }));
  return fc.array(flip, { minLength: 1, maxLength: 3 }).map((flips) => {
    const copy = Uint8Array.from(bytes);
    for (const [at, mask] of flips) copy[at] ^= mask;
    return copy;
  });
}

/** Small matrices of the given values. */
export function matrices(value: fc.Arbitrary<number>): fc.Arbitrary<number[][]> {
  return fc
    .integer({ min: 1, max: 5 })
    .chain((cols) => fc.array(fc.array(value, { minLength: cols, maxLength: cols }), { minLength: 1, maxLength: 4 }));
}

export const finiteDoubles = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);

/** What the fixtures that Python wrote hold. */
export const SAMPLE = {
  X: [
    [1.5, 0, -3],
    [0, 5, 6],
    [7, 0, 9],
    [0, 0, 12],
  ],
  y: [2, 1, 2, 3],
  names: ["cat", "émeu", "cat", "ox"],
};
