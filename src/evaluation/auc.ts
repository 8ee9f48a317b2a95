// The area under the ROC curve, for classifiers.
import { encodeLabels, type Label } from "../core/labels.js";
import { sum } from "../core/views.js";
import { haveEveryClass, type Scores, summarize } from "./class-scores.js";
import type { Success } from "./trial.js";
import { rocAuc } from "./verification.js";

type Table = readonly (readonly number[])[];

/** A model that never met a class gives it the lowest score. */
export const finiteScore = (score = -Infinity) => Math.min(Math.max(score, -Number.MAX_VALUE), Number.MAX_VALUE);

/** The mean AUC of each true class against the rest. `scores` has a column for each of `classes`. Null for one class. */
export function classAuc(truth: readonly Label[], classes: readonly Label[], scores: Table): number | null {
  const present = [...new Set(truth)];
  if (present.length < 2) return null;
  const areas = present.map((label) => {
    const column = classes.indexOf(label);
    return rocAuc(
      truth.map((other) => other === label),
      scores.map((row) => finiteScore(row[column])),
    );
  });
  return sum(areas) / areas.length;
}

/** Each class's lead over the best of the others. Unlike the scores themselves, leads can be compared between rows. */
function leads(scores: readonly number[]): number[] {
  const [first, second] = scores.toSorted((a, b) => b - a);
  return scores.map((score) => score - (score === first ? second : first) || 0);
}

/** For each split, a row for each of its test rows, with the lead of each of `classes`. Null without scores. */
export function leadsOverSplits(classes: readonly Label[], outcomes: readonly Success[]): Table[] | null {
  const tables: Table[] = [];
  for (const { scores, classes: known } of outcomes) {
    if (scores === undefined || known === undefined) return null;
    const columns = classes.map((label) => known.indexOf(label));
    tables.push(scores.map(leads).map((row) => columns.map((column) => row[column] ?? -Infinity)));
  }
  return tables;
}

/** The AUC of each split; or, if some split lacks a class, the one AUC of all their rows. Null without scores. */
export function aucOverSplits(truths: readonly (readonly Label[])[], outcomes: readonly Success[]): Scores | null {
  const { classes } = encodeLabels(truths.flat());
  const tables = leadsOverSplits(classes, outcomes);
  if (tables === null) return null;
  const areas = haveEveryClass(truths)
    ? truths.map((truth, s) => classAuc(truth, classes, tables[s]))
    : [classAuc(truths.flat(), classes, tables.flat())];
  return areas.every((area) => area !== null) ? summarize(areas) : null;
}
