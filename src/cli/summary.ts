// What the commands that score models print alike.
import { count } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import type { Matrix } from "../core/matrix.js";
import { backendInfo } from "../core/runtime.js";
import type { Scores } from "../evaluation/class-scores.js";
import type { Holdout } from "../methods/auto/comparison.js";
import { percent } from "./output.js";

interface Labelled {
  readonly X: Matrix;
  readonly y: readonly Label[];
}

export const SCORE_NAMES = { accuracy: "accuracy", balancedAccuracy: "balanced accuracy", macroF1: "macro F1" };

export const factsOf = ({ X, y }: Labelled) => ({
  backend: backendInfo().name,
  rows: X.rows,
  features: X.cols,
  classes: new Set(y).size,
});

export const describeSize = ({ X, y }: Labelled) =>
  `${count(X.rows, "row")}, ${count(X.cols, "feature")}, ${count(new Set(y).size, "class", "classes")}`;

export const describeScores = ({ mean, std, folds }: Scores) =>
  `${percent(mean)}${folds.length > 1 ? ` ± ${(100 * std).toFixed(1)}` : ""}`;

export function describeHoldout({ accuracy, interval, rows }: Holdout): string {
  const [low, high] = interval.map((share) => (100 * share).toFixed(1));
  return `${percent(accuracy)} on ${count(rows.length, "test sample")}, not used for model selection (95 % interval: ${low} to ${high})`;
}

export const describeTime = (seconds: number) => `${seconds.toFixed(2)} s, ${backendInfo().name} backend`;

export const secondsSince = (start: number) => (performance.now() - start) / 1000;
