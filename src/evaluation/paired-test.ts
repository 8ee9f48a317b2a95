// Whether one classifier is really ahead of another that was tested on the same rows.
import { encodeLabels, type Label, rowsByClass } from "../core/labels.js";
import type { Scoring } from "./class-scores.js";
import type { Split } from "./splits.js";

/** For each split, a label for each of its test rows. */
export type Predictions = readonly (readonly Label[])[];

/** How much each row counts towards a score: all alike, or each class alike. */
export function rowWeights(y: readonly Label[], scoring: Scoring): number[] {
  const labels = encodeLabels(y);
  const sizes = rowsByClass(labels).map((rows) => rows.length);
  return Array.from(labels.codes, (code) => (scoring === "accuracy" ? 1 : 1 / sizes[code]));
}

/**
 * The standard error of the gap between two scores, on the splits that both were tried on, as in McNemar's test.
 * A row that is tested in several repeats counts once, so that repeating cannot make a chance gap look real.
 */
export function errorOfGap(
  { y, weights, splits }: { y: readonly Label[]; weights: readonly number[]; splits: readonly Split[] },
  a: Predictions,
  b: Predictions,
): number {
  const gaps = new Float64Array(y.length);
  let total = 0;
  for (let s = 0; s < Math.min(a.length, b.length); s++) {
    for (const [k, row] of splits[s].test.entries()) {
      gaps[row] += weights[row] * (Number(a[s][k] === y[row]) - Number(b[s][k] === y[row]));
      total += weights[row];
    }
  }
  return Math.sqrt(gaps.reduce((squares, gap) => squares + gap ** 2, 0)) / total;
}
