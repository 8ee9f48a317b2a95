// The values in the bytes that the HDF5 library hands over, which are always little-endian.
import { TextDecoder } from "../../../backend/globals.js";
import type { Metadata } from "../../../vendor/h5wasm.js";
import { viewOf } from "../bytes.js";
import { NUMBER_TYPES, type NumberType } from "../number-types.js";

export const CLASSES = { integer: 0, float: 1, string: 3, compound: 6, reference: 7, enum: 8 } as const;

export type Values = Float64Array | string[];

/** Booleans are an enumeration of 0 and 1. */
export function numberTypeOf({ type, size, signed }: Metadata): NumberType | undefined {
  if (type === CLASSES.float) return NUMBER_TYPES[`f${size}`];
  return type === CLASSES.integer || type === CLASSES.enum ? NUMBER_TYPES[`${signed ? "i" : "u"}${size}`] : undefined;
}

export const isText = ({ type }: Metadata) => type === CLASSES.string;

/**
 * The numbers or texts at `offset` in each record of `stride` bytes. A text of variable length is a pointer, which
 * `textAt` follows.
 */
export function decodeValues(
  bytes: Uint8Array,
  type: Metadata,
  textAt: (pointer: number) => string,
  { stride = type.size, offset = 0 } = {},
): Values | undefined {
  const view = viewOf(bytes);
  const length = bytes.length / stride;
  const [, get] = numberTypeOf(type) ?? [];
  if (get) {
    const values = new Float64Array(length);
    for (let i = 0; i < length; i++) values[i] = get(view, i * stride + offset, true);
    return values;
  }
  if (!isText(type)) return undefined;
  const decoder = new TextDecoder();
  return Array.from({ length }, (_, i) => {
    const at = i * stride + offset;
    const text = type.vlen ? textAt(view.getUint32(at, true)) : decoder.decode(bytes.subarray(at, at + type.size));
    return text.split("\0", 1)[0].trim().normalize();
  });
}
