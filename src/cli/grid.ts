// From --grid to the space that a search explores.
import type { Estimator } from "../core/contract.js";
import type { BaseEstimator } from "../core/estimator.js";
import { Pipeline } from "../core/pipeline.js";
import { declaredSpace, type SearchSpace } from "../evaluation/search-space.js";
import { usageError } from "./flags.js";
import { CLASSIFIER_PREFIX, parseValue, type Recipe, valueFor } from "./recipe.js";

/** `low:high:count` is a list, and `low:high` an interval. Both go by ratios if they stay above 0. */
function parseRange(text: string, isInteger: boolean): SearchSpace[string] | undefined {
  const parts = text.split(":").map(parseValue);
  if (parts.length < 2 || parts.length > 3 || !parts.every((part) => typeof part === "number")) return undefined;
  const [min, max, points] = parts;
  const log = min > 0 && !isInteger;
  if (points === undefined) return { min, max, log };
  if (!Number.isInteger(points) || points < 2 || points > 10_000 || max <= min) {
    throw usageError(`In ${text}, the first number must be below the second, and the count from 2 to 10000.`);
  }
  const values = Array.from({ length: points }, (_, i) => i / (points - 1)).map((share) =>
    log ? min * (max / min) ** share : min + (max - min) * share,
  );
  return [...new Set(values.map((value) => (isInteger ? Math.round(value) : Number(value.toPrecision(6)))))];
}

function parseList(text: string): unknown[] {
  try {
    return JSON.parse(`[${text}]`);
  } catch {
    return text.split(",").map((value) => parseValue(value.trim()));
  }
}

export interface Grid {
  readonly space: SearchSpace;
  /** A setting of the space under the names that --set takes. */
  named(setting: Readonly<Record<string, unknown>>): Record<string, unknown>;
}

/** Without any --grid, the method's declared grids, less the options that --set has fixed. */
export function readGrid(
  { grid = [], set = [] }: { grid?: string[]; set?: string[] },
  { method, front, back }: Recipe,
): Grid {
  const isFixed = (option: string) => set.some((setting) => setting.split(/[.=]/)[0] === option);
  const entries =
    grid.length > 0 ? grid : Object.keys(declaredSpace(new Pipeline([method]))).filter((key) => !isFixed(key));
  if (entries.length === 0)
    throw usageError(`${method.name} has no declared grid left to search. Give --grid option=a,b,c.`);

  const steps: readonly Estimator[] = [...front, ...back];
  const names = new Map<string, string>();
  const space = entries.map((entry) => {
    const [name, text] = entry.split(/=(.*)/s);
    const isForClassifier = name.startsWith(CLASSIFIER_PREFIX);
    if (isForClassifier && back.length === 0)
      throw usageError(`--grid ${name} needs --classifier, as ${method.name} predicts for itself.`);
    const step = (isForClassifier ? back[0] : method) as BaseEstimator;
    const option = name.slice(isForClassifier ? CLASSIFIER_PREFIX.length : 0);
    const sameNameCount = steps.filter((other) => other.name === step.name).length;
    const key = `${sameNameCount > 1 ? steps.indexOf(step) : step.name}.${option}`;
    if (names.has(key)) throw usageError(`--grid names ${name} twice. Give all its values at once.`);
    names.set(key, name);
    if (text === undefined) return [key, true];
    const declared = step.declaration.options[option];
    return [
      key,
      parseRange(text, declared?.type === "integer") ?? parseList(text).map((value) => valueFor(declared, value)),
    ];
  });
  return {
    space: Object.fromEntries(space),
    named: (setting) => Object.fromEntries([...names].map(([key, name]) => [name, setting[key]])),
  };
}
