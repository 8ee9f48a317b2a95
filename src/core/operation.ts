import type { Backend, Value, Values } from "../backend/protocol.js";
import { selection } from "../backend/select.js";
import { type ErrorCode, SubspaceError } from "./errors.js";
import { Matrix } from "./matrix.js";

/** An object all of whose fields can cross to the C++, directly or inside further objects and arrays. */
export type Crossing<T> = { readonly [Name in keyof T]: Value | object };

const isNested = (value: unknown): value is object =>
  typeof value === "object" && value !== null && !(ArrayBuffer.isView(value) || value instanceof Matrix);

/** Gives nested values dotted names. */
function flatten(source: object, prefix = "", flat: Values = {}): Values {
  if (Array.isArray(source)) flat[`${prefix}length`] = source.length;
  for (const [name, value] of Object.entries(source)) {
    if (isNested(value)) flatten(value, `${prefix}${name}.`, flat);
    else flat[prefix + name] = value;
  }
  return flat;
}

export function callOn<Output>(backend: Backend, name: string, args: object): Output {
  const results = backend.call(name, Object.values(args).some(isNested) ? flatten(args) : (args as Values));
  if (results.failure !== undefined) throw new SubspaceError(results.failure as ErrorCode, String(results.message));
  for (const key in results) {
    const value = results[key];
    if (typeof value === "object" && value !== null && "data" in value) {
      results[key] = new Matrix(value.rows, value.cols, value.data);
    }
  }
  return results as Output;
}

/** Gives the C++ operation of this name its TypeScript signature. Declare each once, beside its use. */
export function operation<Input extends Crossing<Input>, Output>(name: string): (args: Input) => Output {
  return (args) => callOn(selection().backend, name, args);
}
