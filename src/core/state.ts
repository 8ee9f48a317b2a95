import { isFloat64Array, isUint32Array } from "../backend/protocol.js";
import { Matrix } from "./matrix.js";

/** A piece of what a method has learnt. */
export type Tensor = number | Float64Array | Uint32Array | Matrix;
export type Tensors = Readonly<Record<string, Tensor | undefined>>;

/**
 * The shape of one tensor, in named sizes. "features" and "classes" are known from the data; any other name takes its
 * value from the first tensor that uses it, and must agree in the rest.
 */
export interface Slot<T extends Tensor | undefined = Tensor | undefined> {
  readonly sizes: readonly string[];
  /** For indices: the size that every entry stays under. */
  readonly bound?: string;
  /** For an optional tensor: a size that equals another when the tensor is absent. */
  readonly whenAbsent?: readonly [size: string, equals: string];
  holds(value: unknown): value is T;
}

export type StateTable = Readonly<Record<string, Slot>>;
export type StateValues<Table extends StateTable> = {
  readonly [Name in keyof Table as Table[Name] extends Slot<Tensor> ? Name : never]: Held<Table[Name]>;
} & { readonly [Name in keyof Table]?: Held<Table[Name]> };
type Held<S> = S extends Slot<infer T> ? T : never;

export const scalar = (): Slot<number> => ({ sizes: [], holds: (value) => typeof value === "number" });
export const vector = (length: string): Slot<Float64Array> => ({ sizes: [length], holds: isFloat64Array });
export const matrix = (rows: string, cols: string): Slot<Matrix> => ({
  sizes: [rows, cols],
  holds: (value) => value instanceof Matrix,
});
export const indices = (length: string, bound: string): Slot<Uint32Array> => ({
  sizes: [length],
  bound,
  holds: isUint32Array,
});
export const optional = <T extends Tensor>(slot: Slot<T>, whenAbsent?: Slot["whenAbsent"]): Slot<T | undefined> => ({
  ...slot,
  whenAbsent,
  holds: (value) => value === undefined || slot.holds(value),
});

export function shapeOf(tensor: Tensor): number[] {
  if (typeof tensor === "number") return [];
  return tensor instanceof Matrix ? [tensor.rows, tensor.cols] : [tensor.length];
}

export function elementsOf(tensor: Tensor): Float64Array | Uint32Array {
  if (typeof tensor === "number") return Float64Array.of(tensor);
  return tensor instanceof Matrix ? tensor.data : tensor;
}

/** Says how the tensors depart from the table, or returns undefined if they fit it. */
export function findShapeFault(table: StateTable, tensors: Tensors, known: Record<string, number>): string | undefined {
  const sizes = { ...known };
  for (const [name, slot] of Object.entries(table)) {
    const tensor = tensors[name];
    if (!slot.holds(tensor)) return `"${name}" is missing or of the wrong type`;
    if (tensor === undefined && slot.whenAbsent) sizes[slot.whenAbsent[0]] = sizes[slot.whenAbsent[1]];
    if (tensor === undefined) continue;
    for (const [axis, actual] of shapeOf(tensor).entries()) {
      const size = slot.sizes[axis];
      sizes[size] ??= actual;
      if (actual === 0) return `"${name}" is empty`;
      if (actual !== sizes[size]) return `"${name}" has ${actual} ${size} where ${sizes[size]} are expected`;
    }
  }
  for (const [name, { bound }] of Object.entries(table)) {
    const tensor = tensors[name];
    if (bound !== undefined && isUint32Array(tensor) && !tensor.every((index) => index < sizes[bound])) {
      return `"${name}" points beyond the ${sizes[bound]} ${bound}`;
    }
  }
  return undefined;
}
