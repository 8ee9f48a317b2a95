import type { Label } from "../../../core/labels.js";
import type { Matrix } from "../../../core/matrix.js";

/** The signature, version 1.0 and the header's length. */
const PREFIX_BYTES = 10;
const ALIGNMENT = 64;

/** A file with its header written, and a view of the room for its values. */
function allocate(type: string, shape: readonly number[], bytes: number): [file: Uint8Array, body: DataView] {
  const sides = shape.length === 1 ? `${shape[0]},` : shape.join(", ");
  const fields = `{'descr': '${type}', 'fortran_order': False, 'shape': (${sides}), }`;
  const start = Math.ceil((PREFIX_BYTES + fields.length + 1) / ALIGNMENT) * ALIGNMENT;
  const length = String.fromCharCode(start - PREFIX_BYTES, 0);
  const header = `${`\x93NUMPY\x01\x00${length}${fields}`.padEnd(start - 1)}\n`;
  const file = new Uint8Array(start + bytes);
  file.set(Array.from(header, (character) => character.charCodeAt(0)));
  return [file, new DataView(file.buffer, start)];
}

function doublesToNpy(values: ArrayLike<number>, shape: readonly number[]): Uint8Array {
  const [file, body] = allocate("<f8", shape, 8 * values.length);
  for (let i = 0; i < values.length; i++) body.setFloat64(8 * i, values[i], true);
  return file;
}

export function matrixToNpy({ rows, cols, data }: Matrix): Uint8Array {
  return doublesToNpy(data, [rows, cols]);
}

function textsToNpy(texts: readonly string[]): Uint8Array {
  const width = texts.reduce((most, text) => Math.max(most, [...text].length), 1);
  const [file, body] = allocate(`<U${width}`, [texts.length], 4 * width * texts.length);
  for (const [i, text] of texts.entries()) {
    for (const [j, character] of [...text].entries()) {
      body.setUint32(4 * (i * width + j), character.codePointAt(0) ?? 0, true);
    }
  }
  return file;
}

/** A vector of integers, of doubles or of strings: the first that can hold all the labels. */
export function labelsToNpy(labels: readonly Label[]): Uint8Array {
  if (!labels.every((label) => typeof label === "number")) return textsToNpy(labels.map(String));
  if (!labels.every(Number.isSafeInteger)) return doublesToNpy(labels, [labels.length]);
  const [file, body] = allocate("<i8", [labels.length], 8 * labels.length);
  for (const [i, label] of labels.entries()) body.setBigInt64(8 * i, BigInt(label), true);
  return file;
}
