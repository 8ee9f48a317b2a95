// What AutoClassifier found, as plain data.
import type { ModelSpec } from "../../core/spec.js";
import type { Scores, Scoring } from "../../evaluation/class-scores.js";
import type { Holdout } from "../../evaluation/holdout.js";

export type { Holdout };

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

export interface Comparison {
  /** Best first. */
  readonly results: readonly ComparedMethod[];
  readonly failed: readonly Omission[];
  /** Those that do not suit data of this shape, or for which there was no time. */
  readonly skipped: readonly Omission[];
  /** The description of each model that was kept, heaviest first. */
  readonly chosen: readonly string[];
  /** The share of each in the average of their probabilities. An older model file lacks it, and its models vote. */
  readonly weights?: readonly number[];
  /** Null if no rows were held out. */
  readonly holdout: Holdout | null;
  readonly scoring: Scoring;
  /** How many splits the leaders were tried on. */
  readonly splits: number;
  /** How many combinations of scaling, method and options were tried. */
  readonly candidates: number;
}

/** What a model keeps. */
export interface Findings extends Comparison {
  /** For each member, the factor by which its class scores become logits. */
  readonly sharpness?: readonly number[];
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

/** Whether findings from a model file have the outline of Findings. */
export function areFindings(value: unknown, members: number): value is Findings {
  const { results, chosen, holdout, weights, sharpness } = Object(value);
  const fits = matches(value, COMPARISON) && (holdout === null || matches(holdout, HOLDOUT));
  const isForEach = (list: number[]) => matches(list, [0]) && list.length === members && list.every((x) => x > 0);
  const votes = weights === undefined && sharpness === undefined;
  return fits && results.length > 0 && chosen.length > 0 && (votes || [weights, sharpness].every(isForEach));
}
