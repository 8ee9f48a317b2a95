// Whether predictions agree with the labels more than they would if the labels had nothing to do with the rows.
import { sum } from "../core/views.js";

export const SIGNIFICANCE = 0.05;

export interface ClassRecall {
  readonly recall: number;
  /** The share of all rows that were taken for this class, which is its recall by chance. */
  readonly called: number;
  /** How many independent rows the recall is worth. */
  readonly size: number;
}

/** The chance that a standard normal value exceeds z: by a series near 0, and by Laplace's continued fraction beyond. */
export function normalTail(z: number): number {
  if (z < 0) return 1 - normalTail(-z);
  const density = Math.exp(-(z * z) / 2) / Math.sqrt(2 * Math.PI);
  let rest = 0;
  for (let k = 60; k > 0; k--) rest = z < 3 ? ((1 + rest) * z * z) / (2 * k + 1) : k / (z + rest);
  return z < 3 ? 0.5 - density * z * (1 + rest) : density / (z + rest);
}

/**
 * The one-sided p-value of the balanced accuracy, if each class's hits are binomial at the rate at which it is called.
 * It is the signed root of the likelihood ratio, which, unlike a z-score, holds for a class of two or three rows.
 */
export function chanceOfRecalls(classes: readonly ClassRecall[]): number {
  const open = classes.filter(({ called }) => called > 0 && called < 1);
  if (open.length === 0) return 1;
  const continuity = 0.5 / Math.min(...open.map(({ size }) => size));
  const observed = sum(open.map(({ recall }) => recall)) - continuity;
  if (observed <= 0) return 1;

  // The likeliest recalls with the observed sum have the log odds of chance, shifted by tilt / size.
  const tilted = (tilt: number) =>
    open.map(({ called, size }) => 1 / (1 + ((1 - called) / called) * Math.exp(-tilt / size)));
  let high = 50 * sum(open.map(({ size }) => size));
  let low = -high;
  for (let step = 0; step < 80; step++) {
    const middle = (low + high) / 2;
    if (sum(tilted(middle)) < observed) low = middle;
    else high = middle;
  }
  const term = (p: number, q: number) => (p > 0 ? p * Math.log(p / q) : 0);
  const divergence = sum(
    tilted(low).map((p, k) => open[k].size * (term(p, open[k].called) + term(1 - p, 1 - open[k].called))),
  );
  return normalTail(Math.sign(low) * Math.sqrt(2 * Math.max(divergence, 0)));
}

/** "p = 0.031", "p < 0.001". It never rounds up to the level of significance from below. */
export function describeP(p: number): string {
  if (p < 0.001) return "p < 0.001";
  return `p = ${p < SIGNIFICANCE ? Math.min(p, SIGNIFICANCE - 0.001).toFixed(3) : p.toFixed(2)}`;
}

export const NO_BETTER = "The model is no better than chance";

interface Verdict {
  readonly balancedAccuracy: number;
  readonly confusion: { readonly classes: readonly unknown[] };
  readonly pValue?: number;
  readonly betterThanChance?: boolean;
}

/** Undefined if the model beats chance, or if that was not measured. */
export function chanceWarning(holdout: Verdict | null | undefined): string | undefined {
  if (holdout?.pValue === undefined || holdout.betterThanChance) return undefined;
  const isNearerPerfect = holdout.balancedAccuracy > (1 + 1 / holdout.confusion.classes.length) / 2;
  const advice = isNearerPerfect
    ? "Its score is high, but there are too few independent samples or groups to rule out luck."
    : "Do not rely on its predictions.";
  return `${NO_BETTER} on these samples (${describeP(holdout.pValue)}). ${advice}`;
}
