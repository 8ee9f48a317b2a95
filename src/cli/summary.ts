// What the commands that score models print alike.
import { count } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import type { Matrix } from "../core/matrix.js";
import { backendInfo } from "../core/runtime.js";
import { chanceWarning, describeP } from "../evaluation/chance.js";
import type { Scores } from "../evaluation/class-scores.js";
import type { Holdout } from "../evaluation/holdout.js";
import { classesToList } from "../report/charts/classes.js";
import { describeTested } from "../workflow/findings-text.js";
import { percent, toTable } from "./output.js";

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

const describeInterval = (interval: readonly number[]) =>
  `(95 % interval: ${interval.map((share) => (100 * share).toFixed(1)).join(" to ")})`;

export function describeHoldout(holdout: Holdout): string {
  const { accuracy, interval, folds = 1 } = holdout;
  return folds > 1
    ? `${percent(accuracy)} ${describeInterval(interval)}; ${describeTested(holdout)}`
    : `${percent(accuracy)} on ${describeTested(holdout)} ${describeInterval(interval)}`;
}

/** Rows of a summary table, of which only the first has the label. */
export const labelled = (label: string, lines: readonly string[]) =>
  lines.map((line, i) => [i === 0 ? label : "", line]);

function classLines(perClass: NonNullable<Holdout["perClass"]>): string[] {
  const share = (value: number | null) => (value === null ? "-" : percent(value));
  const rows = classesToList(perClass).map((each) => [
    String(each.label),
    String(each.count),
    share(each.sensitivity),
    share(each.specificity),
  ]);
  const others = perClass.length - rows.length;
  return [
    ...toTable([["", "samples", "sensitivity", "specificity"], ...rows]).split("\n"),
    ...(others > 0 ? [`and ${others} more, found at least as often; --json has them all`] : []),
  ];
}

/** What follows the accuracy and its warnings. */
export function holdoutRows(holdout: Holdout | null): string[][] {
  const { baseline, pValue, balancedInterval, auc, perClass } = holdout ?? {};
  if (!holdout || baseline === undefined || pValue === undefined || !balancedInterval || !perClass) return [];
  return [
    ["chance", chanceWarning(holdout) ?? `The model is better than chance (${describeP(pValue)}).`],
    ["baseline", `${percent(baseline)}, by always guessing the largest class`],
    ["balanced", `${percent(holdout.balancedAccuracy)} ${describeInterval(balancedInterval)}`],
    ...(typeof auc === "number" ? [["AUC", auc.toFixed(3)]] : []),
    ...labelled("classes", classLines(perClass)),
  ];
}

export const describeTime = (seconds: number) => `${seconds.toFixed(2)} s, ${backendInfo().name} backend`;

export const secondsSince = (start: number) => (performance.now() - start) / 1000;
