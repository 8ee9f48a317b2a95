// How well predicted labels match the true ones.
import { accuracy, checkLabels, encodeLabels, type Label } from "../core/labels.js";
import { sum } from "../core/views.js";

export interface Confusion {
  /** Every label that is true or predicted for some row, in order. */
  readonly classes: readonly Label[];
  /** `counts[i][j]` rows of class i were taken for class j. */
  readonly counts: readonly (readonly number[])[];
}

/** For each class: its rows, the rows taken for it, and the rows that are both. */
function tally(truth: ArrayLike<Label>, predicted: ArrayLike<Label>) {
  accuracy(truth, predicted); // for its checks
  const rows = truth.length;
  const { classes, codes } = encodeLabels([...checkLabels(truth, rows), ...checkLabels(predicted, rows)]);
  const totals = classes.map(() => ({ actual: 0, taken: 0, hits: 0 }));
  const pairs = Array.from({ length: rows }, (_, row) => [codes[row], codes[rows + row]]);
  for (const [actual, taken] of pairs) {
    totals[actual].actual++;
    totals[taken].taken++;
    if (actual === taken) totals[actual].hits++;
  }
  return { classes, pairs, totals };
}

const mean = (values: readonly number[]) => sum(values) / values.length;

export function confusionMatrix(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): Confusion {
  const { classes, pairs } = tally(truth, predicted);
  const counts = classes.map(() => classes.map(() => 0));
  for (const [actual, taken] of pairs) counts[actual][taken]++;
  return { classes, counts };
}

/** The mean, over the true classes, of the share of their rows that is labelled correctly. */
export function balancedAccuracy(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  const present = tally(truth, predicted).totals.filter(({ actual }) => actual > 0);
  return mean(present.map(({ hits, actual }) => hits / actual));
}

/** The mean F1 score of the classes that are true or predicted for some row. */
export function macroF1(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  return mean(tally(truth, predicted).totals.map(({ hits, actual, taken }) => (2 * hits) / (actual + taken)));
}

export const SCORERS = { accuracy, balancedAccuracy, macroF1 };
export type Scoring = keyof typeof SCORERS;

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

/** Wilson's 95 % interval for a share that was measured on this many rows. */
export function confidenceInterval(share: number, rows: number): [low: number, high: number] {
  const weight = 1.96 ** 2 / rows;
  const center = (share + weight / 2) / (1 + weight);
  const reach = Math.sqrt(weight * share * (1 - share) + weight ** 2 / 4) / (1 + weight);
  return [Math.max(center - reach, 0), Math.min(center + reach, 1)];
}
