import { isFloat64Array, isUint32Array } from "../backend/protocol.js";
import { Matrix } from "./matrix.js";

/** A piece of what a method has learnt. */
export type Tensor = number | Float64Array | Uint32Array | Matrix;
export type Tensors = Readonly<Record<string, Tensor | undefined>>;

export type Sizes = Readonly<Record<string, number>>;

/** What a rule may hold a tensor against. The shapes have been checked by then. */
export interface Facts<Options = object> {
  readonly options: Options;
  readonly sizes: Sizes;
  readonly viewWidths: readonly number[];
}

/** Says what is wrong with a tensor, in words that follow its name. state-rules.ts has the common ones. */
export type Rule<T = Tensor | undefined, Options = object> = (
  tensor: T,
  facts: Facts<Options>,
) => string | false | undefined;

/**
 * The shape of one tensor, in named sizes. "features", "views" and "classes" are known from the data; any other name
 * takes its value from the first tensor that uses it, and must agree in the rest.
 */
export interface Slot<T extends Tensor | undefined = Tensor | undefined> {
  readonly sizes: readonly string[];
  /** For indices: the size that every entry stays under. */
  readonly bound?: string;
  /** For an optional tensor: a size that equals another when the tensor is absent. */
  readonly whenAbsent?: readonly [size: string, equals: string];
  /** What else the method relies on. Every fit of every release must pass these, or its file would not open. */
  readonly rules?: readonly Rule[];
  /** Whether several members of a composite may hold the same one, which a model file then keeps once. */
  readonly isShared?: boolean;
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

export const shared = <T extends Tensor>(slot: Slot<T>): Slot<T> => ({ ...slot, isShared: true });

/** The slot with further rules. `Options` is a claim about the declarations that use it. */
export const where = <T extends Tensor | undefined, Options = object>(
  slot: Slot<T>,
  ...rules: Rule<NoInfer<T>, Options>[]
): Slot<T> => ({ ...slot, rules: [...(slot.rules ?? []), ...(rules as Rule[])] });

export function shapeOf(tensor: Tensor): number[] {
  if (typeof tensor === "number") return [];
  return tensor instanceof Matrix ? [tensor.rows, tensor.cols] : [tensor.length];
}

export function elementsOf(tensor: Tensor): Float64Array | Uint32Array {
  if (typeof tensor === "number") return Float64Array.of(tensor);
  return tensor instanceof Matrix ? tensor.data : tensor;
}

/** What a state is held against. */
export interface Outline {
  readonly features: number;
  readonly viewWidths: readonly number[];
  readonly classes: readonly unknown[];
  readonly state: Tensors;
}

/** The value of each named size, or how the tensors fail to agree on them. */
export function measure(table: StateTable, { features, viewWidths, classes, state }: Outline): Sizes | string {
  const sizes: Record<string, number> = { features, views: viewWidths.length, classes: classes.length };
  for (const [name, slot] of Object.entries(table)) {
    const tensor = state[name];
    if (!slot.holds(tensor)) return `"${name}" is missing or of the wrong type`;
    if (tensor === undefined && slot.whenAbsent) sizes[slot.whenAbsent[0]] = sizes[slot.whenAbsent[1]];
    if (tensor === undefined) continue;
    for (const [axis, actual] of shapeOf(tensor).entries()) {
      const size = slot.sizes[axis];
      sizes[size] ??= actual;
      if (actual === 0) return `"${name}" is empty`;
      if (actual !== sizes[size]) return `"${name}" ${wrongSize(actual, size, sizes[size])}`;
    }
  }
  return sizes;
}

export const wrongSize = (actual: number, size: string, expected: number) =>
  `has ${actual} ${size} where ${expected} are expected`;

/** Says how a fit departs from the table, or returns undefined if it is sound. */
export function findStateFault(table: StateTable, options: object, outline: Outline): string | undefined {
  const sizes = measure(table, outline);
  if (typeof sizes === "string") return sizes;
  for (const [name, { bound, rules = [] }] of Object.entries(table)) {
    const tensor = outline.state[name];
    if (bound !== undefined && isUint32Array(tensor) && !tensor.every((index) => index < sizes[bound])) {
      return `"${name}" points beyond the ${sizes[bound]} ${bound}`;
    }
    for (const rule of rules) {
      const fault = rule(tensor, { options, sizes, viewWidths: outline.viewWidths });
      if (fault) return `"${name}" ${fault}`;
    }
  }
  return undefined;
}
