// The safetensors container: a little-endian 64-bit header length, a JSON header, then the raw tensors.
import { TextDecoder, TextEncoder } from "../../backend/globals.js";
import { isUint32Array } from "../../backend/protocol.js";
import { SubspaceError } from "../../core/errors.js";
import { Matrix } from "../../core/matrix.js";
import { elementsOf, shapeOf, type Tensor } from "../../core/state.js";

export interface Archive {
  readonly metadata: Map<string, string>;
  readonly tensors: Map<string, Tensor>;
}

export function invalidModel(reason: string, cause?: unknown): SubspaceError {
  return new SubspaceError("INVALID_MODEL_FILE", `The model cannot be loaded: ${reason}.`, { cause });
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

export function parseJson(text: string, what: string, refuse = invalidModel): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    throw refuse(`${what} is damaged`, cause);
  }
}

export const dtypeOf = (tensor: Tensor) => (isUint32Array(tensor) ? "U32" : "F64");

export function bytesOf(tensor: Tensor): Uint8Array {
  const { buffer, byteOffset, byteLength } = elementsOf(tensor);
  return new Uint8Array(buffer, byteOffset, byteLength);
}

export function encodeArchive({ metadata, tensors }: Archive): Uint8Array {
  // Doubles go first, which keeps every tensor aligned.
  const ordered = [...tensors].sort(([, a], [, b]) => Number(isUint32Array(a)) - Number(isUint32Array(b)));
  const header: Record<string, unknown> = { __metadata__: Object.fromEntries(metadata) };
  let size = 0;
  for (const [name, tensor] of ordered) {
    const begin = size;
    size += bytesOf(tensor).length;
    header[name] = { dtype: dtypeOf(tensor), shape: shapeOf(tensor), data_offsets: [begin, size] };
  }
  const json = new TextEncoder().encode(JSON.stringify(header));
  let position = 8 + Math.ceil(json.length / 8) * 8;
  const file = new Uint8Array(position + size).fill(" ".charCodeAt(0), 8, position);
  new DataView(file.buffer).setBigUint64(0, BigInt(position - 8), true);
  file.set(json, 8);
  for (const [, tensor] of ordered) {
    file.set(bytesOf(tensor), position);
    position += bytesOf(tensor).length;
  }
  return file;
}

const isSizeList = (value: unknown): value is number[] =>
  Array.isArray(value) && value.every((size) => Number.isSafeInteger(size) && size >= 0);

/** A tensor as it is stored. */
export interface Entry {
  readonly name: string;
  readonly dtype: string;
  readonly shape: readonly number[];
  readonly bytes: Uint8Array;
}

/** What any safetensors file holds, be it a model or data. `refuse` makes the error for a fault. */
export function readHeader(
  file: Uint8Array,
  refuse: typeof invalidModel,
): { metadata: Map<string, string>; entries: Entry[] } {
  const bodyStart = 8 + Number(new DataView(file.buffer, file.byteOffset).getBigUint64(0, true));
  if (bodyStart > file.length) throw refuse("the file is cut short");
  const header = parseJson(new TextDecoder().decode(file.subarray(8, bodyStart)), "the header", refuse);
  const { __metadata__: metadata, ...described } = header as Record<string, unknown>;

  const body = file.subarray(bodyStart);
  let unclaimed = body.length;
  const entries = Object.entries(described).map(([name, entry]) => {
    const { dtype, shape, data_offsets: offsets } = isRecord(entry) ? entry : ({} as Record<string, unknown>);
    if (!isSizeList(shape) || !isSizeList(offsets) || !(offsets[0] <= offsets[1])) {
      throw refuse(`the description of "${name}" is damaged`);
    }
    const [begin, end] = offsets;
    if (end > body.length) throw refuse("the file is cut short");
    unclaimed -= end - begin;
    return { name, dtype: typeof dtype === "string" ? dtype : "", shape, bytes: body.subarray(begin, end) };
  });
  if (unclaimed !== 0) throw refuse(unclaimed < 0 ? "its tensors overlap" : "there are stray bytes among its tensors");
  const texts = Object.entries(isRecord(metadata) ? metadata : {});
  return {
    metadata: new Map(texts.filter((entry): entry is [string, string] => typeof entry[1] === "string")),
    entries,
  };
}

function decodeTensor({ name, dtype, shape, bytes }: Entry): Tensor {
  if (!(dtype === "F64" ? shape.length <= 2 : dtype === "U32" && shape.length === 1)) {
    throw invalidModel(`"${name}" has a type that no model uses`);
  }
  const length = shape.reduce((product, size) => product * size, dtype === "F64" ? 8 : 4);
  if (bytes.length !== length) throw invalidModel(`the size of "${name}" does not match its shape`);
  // A copy is aligned, and leaves the caller free to reuse the bytes.
  const { buffer } = new Uint8Array(bytes);
  if (dtype === "U32") return new Uint32Array(buffer);
  const values = new Float64Array(buffer);
  return shape.length === 0 ? values[0] : shape.length === 1 ? values : new Matrix(shape[0], shape[1], values);
}

export function decodeArchive(file: Uint8Array): Archive {
  if (file[8] !== "{".charCodeAt(0)) throw invalidModel("this is not a model file");
  const { metadata, entries } = readHeader(file, invalidModel);
  return { metadata, tensors: new Map(entries.map((entry) => [entry.name, decodeTensor(entry)])) };
}
