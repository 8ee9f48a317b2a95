/** A row-major matrix, which the C++ sees as its column-major transpose. */
export interface RawMatrix {
  readonly rows: number;
  readonly cols: number;
  readonly data: Float64Array;
}

/** What can cross to the C++ and back. Booleans arrive as 0 and 1; null and undefined as "absent". */
export type Value = number | boolean | string | null | undefined | Float64Array | Uint32Array | RawMatrix;
export type Values = Record<string, Value>;

export type BackendName = "native" | "wasm";

export interface Backend {
  readonly name: BackendName;
  /** The most memory that it could ever hold, in bytes. */
  readonly capacity: number;
  /** Runs one entry of the table in native/core/operations.hpp. A failure comes back as `{ failure, message }`. */
  call(operation: string, args: Readonly<Values>): Values;
}

// By tag, because `instanceof` fails for an array from another realm: an iframe, or Jest's sandbox.
const tagOf = (value: unknown) => ArrayBuffer.isView(value) && Reflect.get(value, Symbol.toStringTag);
/** The same for any built-in class that has a tag, such as "URL". */
export const hasTag = (value: unknown, tag: string) => Object(value)[Symbol.toStringTag] === tag;

export const isFloat64Array = (value: unknown): value is Float64Array => tagOf(value) === "Float64Array";
export const isUint32Array = (value: unknown): value is Uint32Array => tagOf(value) === "Uint32Array";
export const isBytes = (value: unknown): value is Uint8Array => tagOf(value) === "Uint8Array";
export const isArrayBuffer = (value: unknown): value is ArrayBuffer => hasTag(value, "ArrayBuffer");
