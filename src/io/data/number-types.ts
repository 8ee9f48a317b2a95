import { viewOf } from "./bytes.js";

type Getter = (view: DataView, offset: number, littleEndian: boolean) => number;
type ArrayType = new (buffer: ArrayBufferLike, offset: number, length: number) => ArrayLike<number>;
export type NumberType = readonly [bytes: number, get: Getter, array?: ArrayType];

const IS_LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

/** IEEE 754 half precision: a sign, 5 bits of exponent and 10 of fraction. */
function fromHalf(bits: number): number {
  const sign = bits & 0x8000 ? -1 : 1;
  const exponent = (bits >> 10) & 0x1f;
  const fraction = (bits & 0x3ff) / 1024;
  if (exponent === 0x1f) return fraction === 0 ? sign * Number.POSITIVE_INFINITY : Number.NaN;
  return sign * (exponent === 0 ? fraction * 2 ** -14 : (1 + fraction) * 2 ** (exponent - 15));
}

/** By NumPy's codes: a letter for the kind, and the size in bytes. */
export const NUMBER_TYPES: Readonly<Record<string, NumberType | undefined>> = {
  b1: [1, (view, at) => Math.min(view.getUint8(at), 1)],
  i1: [1, (view, at) => view.getInt8(at), Int8Array],
  u1: [1, (view, at) => view.getUint8(at), Uint8Array],
  i2: [2, (view, at, little) => view.getInt16(at, little), Int16Array],
  u2: [2, (view, at, little) => view.getUint16(at, little), Uint16Array],
  i4: [4, (view, at, little) => view.getInt32(at, little), Int32Array],
  u4: [4, (view, at, little) => view.getUint32(at, little), Uint32Array],
  i8: [8, (view, at, little) => Number(view.getBigInt64(at, little))],
  u8: [8, (view, at, little) => Number(view.getBigUint64(at, little))],
  f2: [2, (view, at, little) => fromHalf(view.getUint16(at, little))],
  f4: [4, (view, at, little) => view.getFloat32(at, little), Float32Array],
  f8: [8, (view, at, little) => view.getFloat64(at, little), Float64Array],
};

/** The numbers in `bytes`, without a copy where this machine reads them as they lie. */
export function viewNumbers(bytes: Uint8Array, type: NumberType, littleEndian: boolean): ArrayLike<number> {
  const [size, , TypedArray] = type;
  if (TypedArray && littleEndian === IS_LITTLE_ENDIAN && bytes.byteOffset % size === 0) {
    return new TypedArray(bytes.buffer, bytes.byteOffset, bytes.length / size);
  }
  return decodeNumbers(bytes, type, littleEndian);
}

export function decodeNumbers(bytes: Uint8Array, [size, get]: NumberType, littleEndian: boolean): Float64Array {
  const view = viewOf(bytes);
  const values = new Float64Array(bytes.length / size);
  for (let i = 0; i < values.length; i++) values[i] = get(view, i * size, littleEndian);
  return values;
}

/** The character with this code, or the replacement character if there is none. */
export function characterOf(code: number): string {
  return Number.isInteger(code) && code >= 0 && code <= 0x10ffff ? String.fromCodePoint(code) : "\ufffd";
}
