// How well predicted labels match the true ones.
import { accuracy, encodeLabels, type Label } from "../core/labels.js";
import { choice } from "../core/options.js";
import { sum } from "../core/views.js";

export interface Confusion {
  /** Every label that is true or predicted for some row, in order. */
  readonly classes: readonly Label[];
  /** `counts[i][j]` rows of class i were taken for class j. */
  readonly counts: readonly (readonly number[])[];
}

const mean = (values: readonly number[]) => sum(values) / values.length;

const SCORINGS = ["accuracy", "balancedAccuracy", "macroF1"] as const;
export type Scoring = (typeof SCORINGS)[number];
export const scoringOption = choice(SCORINGS, { doc: "The score that ranks the candidates." });

interface Tally {
  actual: number;
  taken: number;
  hits: number;
}

function tallyClasses(truth: readonly Label[], predicted: readonly Label[]): Map<Label, Tally> {
  const tallies = new Map<Label, Tally>();
  const tallyOf = (label: Label) => {
    const tally = tallies.get(label) ?? { actual: 0, taken: 0, hits: 0 };
    if (tally.actual + tally.taken === 0) tallies.set(label, tally);
    return tally;
  };
  for (let row = 0; row < truth.length; row++) {
    const tally = tallyOf(truth[row]);
    tally.actual++;
    if (truth[row] === predicted[row]) {
      tally.taken++;
      tally.hits++;
    } else tallyOf(predicted[row]).taken++;
  }
  return tallies;
}

function scoreTallies(classes: readonly Tally[]): Record<Scoring, number> {
  return {
    accuracy: sum(classes.map(({ hits }) => hits)) / sum(classes.map(({ actual }) => actual)),
    balancedAccuracy: mean(classes.filter(({ actual }) => actual > 0).map(({ hits, actual }) => hits / actual)),
    macroF1: mean(classes.map(({ hits, actual, taken }) => (2 * hits) / (actual + taken))),
  };
}

/** Every score at once, for labels that have been checked. */
export function classScores(truth: readonly Label[], predicted: readonly Label[]): Record<Scoring, number> {
  return scoreTallies([...tallyClasses(truth, predicted).values()]);
}

function checked(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): [Label[], Label[]] {
  accuracy(truth, predicted); // for its errors
  return [Array.from(truth), Array.from(predicted)];
}

/** The mean, over the true classes, of the share of their rows that is labelled correctly. */
export function balancedAccuracy(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  return classScores(...checked(truth, predicted)).balancedAccuracy;
}

/** The mean F1 score of the classes that are true or predicted for some row. */
export function macroF1(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  return classScores(...checked(truth, predicted)).macroF1;
}

export function confusionMatrix(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): Confusion {
  const { classes, codes } = encodeLabels(checked(truth, predicted).flat());
  const counts = classes.map(() => classes.map(() => 0));
  for (let row = 0; row < truth.length; row++) counts[codes[row]][codes[truth.length + row]]++;
  return { classes, counts };
}

/** One score over several splits. */
export interface Scores {
  readonly mean: number;
  /** The sample standard deviation over the splits; 0 for a single one. */
  readonly std: number;
  readonly folds: readonly number[];
}

export function summarize(folds: readonly number[]): Scores {
  const center = mean(folds);
  const squares = sum(folds.map((score) => (score - center) ** 2));
  return { mean: center, std: Math.sqrt(squares / Math.max(folds.length - 1, 1)), folds };
}

type LabelsBySplit = readonly (readonly Label[])[];

/** Whether each split tests every class that any of them tests. */
export function haveEveryClass(truths: LabelsBySplit): boolean {
  const classes = new Set(truths.flat()).size;
  return truths.every((truth) => new Set(truth).size === classes);
}

/**
 * A score over as many of the splits as have predictions. A split that lacks a class says nothing about it. So if any
 * does, `mean` is the score of all their rows together, and in `folds` a missing class counts as it does there.
 */
export function scoresOverSplits(truths: LabelsBySplit, predictions: LabelsBySplit, scoring: Scoring): Scores {
  const tested = truths.slice(0, predictions.length);
  if (scoring === "accuracy" || haveEveryClass(tested))
    return summarize(tested.map((truth, s) => classScores(truth, predictions[s])[scoring]));
  const pooled = tallyClasses(tested.flat(), predictions.flat());
  const folds = tested.map((truth, s) => {
    const own = [...tallyClasses(truth, predictions[s])].filter(([, { actual }]) => actual > 0);
    return scoreTallies([...new Map([...pooled, ...own]).values()])[scoring];
  });
  return { ...summarize(folds), mean: scoreTallies([...pooled.values()])[scoring] };
}

/** Sorts the highest mean first. Means that differ only by the rounding of their sums are equal. */
export const byMean = (a: Scores, b: Scores): number => Math.round(1e12 * (b.mean - a.mean));

/** Wilson's 95 % interval for a share that was measured on this many rows. */
export function confidenceInterval(share: number, rows: number): [low: number, high: number] {
  const weight = 1.96 ** 2 / rows;
  const center = (share + weight / 2) / (1 + weight);
  const reach = Math.sqrt(weight * share * (1 - share) + weight ** 2 / 4) / (1 + weight);
  return [Math.max(center - reach, 0), Math.min(center + reach, 1)];
}
