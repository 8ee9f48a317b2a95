// What AutoClassifier found, as plain data.
import type { ModelSpec } from "../../core/spec.js";
import type { Confusion, Scores, Scoring } from "../../evaluation/class-scores.js";

/** One method, with the scaling and options that suited it best. */
export interface ComparedMethod {
  readonly method: string;
  readonly steps: ModelSpec;
  /** Such as "StandardScaler → SVC(cost 10)". */
  readonly description: string;
  /** Over the splits that it was tried on. These were used for model selection, so the best are a little high. */
  readonly accuracy: Scores;
  /** The same for the score that ranks the methods, which is accuracy unless `scoring` says otherwise. */
  readonly score: Scores;
  /** The mean time to fit it and predict on one split. A model file does not keep it. */
  readonly seconds?: number;
  /** Whether the splits cannot tell it from the first. True for the first itself. */
  readonly tiedWithBest: boolean;
  /** Whether it fell behind, or time ran out, before it had been tried on as many splits as the first. */
  readonly droppedEarly: boolean;
}

/** A method that has no score, and why. */
export interface Omission {
  readonly method: string;
  readonly reason: string;
}

/** How the choice did on test samples, not used for model selection. */
export interface Holdout {
  /** The rows, counted from 0. */
  readonly rows: readonly number[];
  readonly accuracy: number;
  /** Holds the true accuracy with 95 % confidence. */
  readonly interval: readonly [low: number, high: number];
  readonly balancedAccuracy: number;
  readonly macroF1: number;
  readonly confusion: Confusion;
}

export interface Comparison {
  /** Best first. */
  readonly results: readonly ComparedMethod[];
  readonly failed: readonly Omission[];
  /** Those that do not suit data of this shape, or for which there was no time. */
  readonly skipped: readonly Omission[];
  /** The description of each model that was kept. If there are several, they vote. */
  readonly chosen: readonly string[];
  /** Null if no rows were held out. */
  readonly holdout: Holdout | null;
  readonly scoring: Scoring;
  /** How many splits the leaders were tried on. */
  readonly splits: number;
  /** How many combinations of scaling, method and options were tried. */
  readonly candidates: number;
}

const SCORES = { mean: 0 };
const OMISSIONS = [{ method: "", reason: "" }];
const COMPARISON = {
  results: [{ method: "", steps: [{ method: "" }], description: "", accuracy: SCORES, score: SCORES }],
  ...{ failed: OMISSIONS, skipped: OMISSIONS, chosen: [""], scoring: "", splits: 0, candidates: 0 },
};
const HOLDOUT = {
  rows: [0],
  accuracy: 0,
  interval: [0],
  balancedAccuracy: 0,
  macroF1: 0,
  confusion: { classes: {}, counts: [[0]] },
};

/** Whether a value has the fields and types of an example, in which a list's one item stands for all. */
function matches(value: unknown, example: unknown): boolean {
  if (Array.isArray(example)) return Array.isArray(value) && value.every((item) => matches(item, example[0]));
  if (value === null || typeof value !== typeof example) return false;
  if (typeof example !== "object") return true;
  return Object.entries(Object(example)).every(([name, field]) => matches(Object(value)[name], field));
}

/** Whether findings from a model file have the outline of a Comparison. */
export function isComparison(value: unknown): value is Comparison {
  const { results, chosen, holdout } = Object(value);
  const fits = matches(value, COMPARISON) && (holdout === null || matches(holdout, HOLDOUT));
  return fits && results.length > 0 && chosen.length > 0;
}
