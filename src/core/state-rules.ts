// What a learnt tensor must satisfy besides its shape, for `where`.
import { elementsOf, type Facts, indices, type Rule, type Tensor, where, wrongSize } from "./state.js";

export const positive: Rule<Tensor> = (tensor) =>
  elementsOf(tensor).some((value) => value <= 0) && "holds a value that is not above 0";

export const nonNegative: Rule<Tensor> = (tensor) =>
  elementsOf(tensor).some((value) => value < 0) && "holds a negative value";

export const counts: Rule<Tensor> = (tensor) =>
  elementsOf(tensor).some((value) => !Number.isInteger(value) || value < 1) && "holds a value that is not a count";

export const distinct: Rule<Uint32Array> = (tensor) => new Set(tensor).size < tensor.length && "repeats an index";

export const ascending: Rule<Uint32Array> = (tensor) =>
  tensor.some((index, at) => at > 0 && index < tensor[at - 1]) && "is out of order";

export const sumsTo =
  (size: string): Rule<Float64Array> =>
  (tensor, { sizes }) => {
    const total = tensor.reduce((sum, value) => sum + value);
    return total !== sizes[size] && `adds up to ${total} where there are ${sizes[size]} ${size}`;
  };

/** For indices under `size`: each occurs. */
export const covers =
  (size: string): Rule<Uint32Array> =>
  (tensor, { sizes }) =>
    new Set(tensor).size < sizes[size] && `leaves out some of the ${sizes[size]} ${size}`;

/** A size that follows from the options or from other sizes. Null leaves it free. */
export const sized =
  <Options = object>(size: string, expected: (facts: Facts<Options>) => number | null): Rule<unknown, Options> =>
  (_, facts) => {
    const [actual, wanted] = [facts.sizes[size], expected(facts)];
    return wanted !== null && actual !== wanted && wrongSize(actual, size, wanted);
  };

/** `nComponents`, where a method has it and it is set, is the exact number of outputs. */
export const asManyAsAsked = (size = "outputs") =>
  sized<{ nComponents?: number | null }>(size, ({ options }) => options.nComponents ?? null);

/** A size that an option may not exceed. */
export const atLeast =
  <Name extends string>(size: string, option: Name): Rule<unknown, Record<Name, number | null>> =>
  (_, { sizes, options }) =>
    sizes[size] < (options[option] ?? 0) && `has ${sizes[size]} ${size}, but ${option} is ${options[option]}`;

/** For an optional tensor: it is there exactly when the options call for it. */
export const presentIf =
  <Options>(isNeeded: (facts: Facts<Options>) => boolean): Rule<unknown, Options> =>
  (tensor, facts) =>
    isNeeded(facts) ? tensor === undefined && "is missing" : tensor !== undefined && "does not go with the options";

/** The class of each of `length` things, of which every class has some. */
export const classIndices = (length: string) => where(indices(length, "classes"), covers("classes"));
