import { TextDecoder } from "../../../backend/globals.js";
import { hasSignature, viewOf } from "../bytes.js";
import type { DataFile } from "../data-file.js";

export const NPY_SIGNATURE = "\x93NUMPY";
/** NumPy itself refuses a header above 10,000 bytes. */
export const MAX_HEADER_BYTES = 2 ** 14;

export interface NpyHeader {
  /** Such as "f8" or "U12", "O" for pickled objects, or "records". */
  readonly type: string;
  readonly littleEndian: boolean;
  readonly fortranOrder: boolean;
  readonly shape: readonly number[];
  /** Where the values start. */
  readonly offset: number;
}

export const damaged = (file: DataFile, symptom: string) => file.damaged("NumPy file", symptom);

/** The first axis, and the others as one. */
export function dimsOf({ shape }: NpyHeader): [rows: number, cols: number] {
  return [shape[0] ?? 1, shape.slice(1).reduce((total, side) => total * side, 1)];
}

export function checkBodySize(file: DataFile, name: string, bytes: number, needed: number): void {
  if (bytes !== needed) throw damaged(file, `${name} has ${bytes} bytes where its shape needs ${needed}`);
}

/** The header is a Python dictionary. It is matched as text, and never evaluated. */
export function readHeader(file: DataFile, bytes: Uint8Array): NpyHeader {
  if (bytes.length < 12 || !hasSignature(bytes, NPY_SIGNATURE)) throw damaged(file, "an array has no header");
  const version = bytes[6];
  if (version < 1 || version > 3) throw damaged(file, `an array has the unknown version ${version}`);
  const start = version === 1 ? 10 : 12;
  const offset = start + (version === 1 ? viewOf(bytes).getUint16(8, true) : viewOf(bytes).getUint32(8, true));
  const text = new TextDecoder().decode(bytes.subarray(start, Math.min(offset, MAX_HEADER_BYTES)));
  if (/["']descr["']: *\[/.test(text)) {
    return { type: "records", littleEndian: true, fortranOrder: false, shape: [], offset };
  }
  const descr = /["']descr["']: *["']([<>|=]?)([a-zA-Z]\d*(?:\[\w+\])?)["']/.exec(text);
  const order = /["']fortran_order["']: *(True|False)/.exec(text);
  const sides = /["']shape["']: *\(([\dL, ]*)\)/.exec(text);
  // Python 2 wrote an L after long integers.
  const shape = sides?.[1].match(/\d+/g)?.map(Number) ?? [];
  if (!descr || !order || !sides || !shape.every(Number.isSafeInteger) || offset > bytes.length) {
    throw damaged(file, "the header of an array cannot be read");
  }
  return { type: descr[2], littleEndian: descr[1] !== ">", fortranOrder: order[1] === "True", shape, offset };
}
