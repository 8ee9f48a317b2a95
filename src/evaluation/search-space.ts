// Which values of which options a search tries, and the pipeline that one choice of them makes.
import { SubspaceError, show } from "../core/errors.js";
import { boolean, number, resolveOptions } from "../core/options.js";
import type { Pipeline } from "../core/pipeline.js";
import type { Random } from "../core/random.js";
import { locate } from "../core/setting.js";

/** For a random search: any number from `min` to `max`, evenly in its logarithm if `log` is set. */
export interface Interval {
  readonly min: number;
  readonly max: number;
  readonly log?: boolean;
}

/**
 * The values of each option, or true for those that it declares. A key is "option", or "Method.option" or "1.option"
 * where several steps have it, and may go on to one field of a structured option, as "kernel.gamma" does.
 */
export type SearchSpace = Readonly<Record<string, readonly unknown[] | Interval | true>>;

/** One value for each key of the space. */
export type Setting = Readonly<Record<string, unknown>>;

export interface Dimension {
  readonly key: string;
  readonly step: number;
  readonly option: string;
  readonly field: string | undefined;
  readonly values: readonly unknown[] | Interval;
  readonly isInteger: boolean;
}

const MOST_SETTINGS = 100_000;

const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);
const isInterval = (values: Dimension["values"]): values is Interval => !Array.isArray(values);

function checkInterval(key: string, given: unknown): Interval {
  const table = { min: number({ doc: "" }), max: number({ doc: "" }), log: boolean({ default: false, doc: "" }) };
  const interval = resolveOptions(`the interval of ${key}`, table, given);
  const { min, max, log } = interval;
  if (Number.isFinite(max - min) && min <= max && (!log || min > 0)) return interval;
  throw invalid(`The interval of ${key} must have min ≤ max${log ? ", both above 0" : ""}.`);
}

/** Every option that declares a grid, under its shortest key. */
export function declaredSpace({ steps }: Pipeline): SearchSpace {
  const keys = steps.flatMap((step, i) => {
    const others = steps.filter((other) => other !== step);
    const prefix = others.some(({ name }) => name === step.name) ? i : step.name;
    return Object.entries(step.declaration.options)
      .filter(([, { grid }]) => grid !== undefined)
      .map(([option]) => (others.some((other) => option in other.options) ? `${prefix}.${option}` : option));
  });
  return Object.fromEntries(keys.map((key) => [key, true]));
}

export function dimensionsOf(model: Pipeline, space: SearchSpace = declaredSpace(model)): Dimension[] {
  if (typeof space !== "object" || space === null || Array.isArray(space)) {
    throw invalid(`The grid must be an object such as { cost: [1, 10] }, not ${show(space)}.`);
  }
  if (Object.keys(space).length === 0) throw invalid("There are no options to search. Name some, with their values.");
  const dimensions = Object.entries(space).map(([key, given]) => {
    const place = locate(model.steps, key, " to search");
    const { grid, type } = model.steps[place.step].declaration.options[place.option];
    const values = given === true && place.field === undefined ? grid : given;
    if (typeof values !== "object" || values === null || Object(values).length === 0) {
      throw invalid(
        `Give a list of values to try for ${key}${given === true ? ", which declares none" : `, not ${show(given)}`}.`,
      );
    }
    const listed = Array.isArray(values) || ArrayBuffer.isView(values);
    const checked = listed ? Array.from(values as ArrayLike<unknown>) : checkInterval(key, values);
    return { key, ...place, values: checked, isInteger: type === "integer" };
  });
  // Whole options come first in a setting.
  return dimensions.sort((a, b) => Number(a.field !== undefined) - Number(b.field !== undefined));
}

/** Infinite if there is an interval. */
export const sizeOf = (dimensions: readonly Dimension[]): number =>
  dimensions.reduce((size, { values }) => size * (isInterval(values) ? Infinity : values.length), 1);

export function everySetting(dimensions: readonly Dimension[]): Setting[] {
  const lists = dimensions.map(({ key, values }) => {
    if (isInterval(values))
      throw invalid(`A grid search takes a list of values for ${key}. An interval needs a random search.`);
    return values.map((value) => ({ [key]: value }));
  });
  const size = sizeOf(dimensions);
  if (size > MOST_SETTINGS)
    throw invalid(`The grid has ${size} points, and the limit is ${MOST_SETTINGS}. Use a random search.`);
  return lists.reduce((settings, list) =>
    settings.flatMap((setting) => list.map((entry) => Object.assign({}, setting, entry))),
  );
}

function draw({ values, isInteger }: Dimension, random: Random): unknown {
  if (!isInterval(values)) return values[random.integer(values.length)];
  const [min, max] = isInteger ? [Math.ceil(values.min), Math.floor(values.max) + 1] : [values.min, values.max];
  const value = values.log ? min * (max / min) ** random.uniform() : min + (max - min) * random.uniform();
  return isInteger ? Math.floor(value) : value;
}

/** `count` different settings, or all if there are no more. */
export function randomSettings(dimensions: readonly Dimension[], count: number, random: Random): Setting[] {
  if (sizeOf(dimensions) <= 2 * count) return random.shuffled(everySetting(dimensions)).slice(0, count);
  const settings = new Map<string, Setting>();
  // An interval of integers may hold fewer than are wanted.
  for (let tries = 0; settings.size < count && tries < 100 * count; tries++) {
    const setting = Object.fromEntries(dimensions.map((dimension) => [dimension.key, draw(dimension, random)]));
    settings.set(JSON.stringify(setting), setting);
  }
  return [...settings.values()];
}
