import type { Backend, Value, Values } from "../backend/protocol.js";
import { selection } from "../backend/select.js";
import { type ErrorCode, SubspaceError } from "./errors.js";
import { Matrix } from "./matrix.js";

/** An object all of whose fields can cross to the C++. */
export type Crossing<T> = { readonly [Name in keyof T]: Value };

export function callOn<Output>(backend: Backend, name: string, args: Readonly<Values>): Output {
  const results = backend.call(name, args);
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
