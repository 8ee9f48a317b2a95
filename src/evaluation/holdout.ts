// The scores of rows that were held out, and how far they can be trusted.
import { encodeLabels, type Label, rowsByClass } from "../core/labels.js";
import { sum } from "../core/views.js";
import { classAuc } from "./auc.js";
import { chanceOfRecalls, SIGNIFICANCE } from "./chance.js";
import { type Confusion, classScores, confidenceInterval, confusionMatrix } from "./class-scores.js";
import { pick } from "./labelled-data.js";
import { rowWeights } from "./paired-test.js";

export interface ClassResult {
  readonly label: Label;
  /** How many of its rows were tested. */
  readonly count: number;
  /** The share of its rows that were found. Null if none was tested. */
  readonly sensitivity: number | null;
  /** The share of the other rows that were not taken for it. Null if there are none. */
  readonly specificity: number | null;
}

/** How the choice did on test samples, not used for model selection. An older model file lacks the optional fields. */
export interface Holdout {
  /** The rows, counted from 0. */
  readonly rows: readonly number[];
  readonly accuracy: number;
  /** Holds the true accuracy with 95 % confidence. */
  readonly interval: readonly [low: number, high: number];
  readonly balancedAccuracy: number;
  readonly macroF1: number;
  readonly confusion: Confusion;
  /** How many models made the predictions. With more than 1, each share of the rows was held out in turn. */
  readonly folds?: number;
  /** For each of `rows`. */
  readonly predictions?: readonly Label[];
  /** For each of `rows`, a probability for each of the model's classes. Null if it gives none. */
  readonly probabilities?: readonly (readonly number[])[] | null;
  /** For more than two classes, the mean of each against the rest. Null without probabilities, or with one class. */
  readonly auc?: number | null;
  /** Holds the true balanced accuracy with 95 % confidence. */
  readonly balancedInterval?: readonly [low: number, high: number];
  /** For each class of `confusion`. */
  readonly perClass?: readonly ClassResult[];
  /** The accuracy of always guessing the largest class. */
  readonly baseline?: number;
  /** The chance of so high a balanced accuracy, if the labels had nothing to do with the rows. */
  readonly pValue?: number;
  /** Whether `pValue` is below 0.05. */
  readonly betterThanChance?: boolean;
}

export interface HeldOutPredictions {
  /** For all the rows, as `groups` is. */
  readonly y: readonly Label[];
  readonly groups?: ArrayLike<Label>;
  /** The columns of `probabilities`. */
  readonly classes?: readonly Label[];
  /** The tested rows, each once, in any order. `predictions` and `probabilities` go with them. */
  readonly rows: readonly number[];
  readonly predictions: readonly Label[];
  readonly probabilities?: readonly (readonly number[])[] | null;
  readonly folds?: number;
}

/**
 * Each fold trains on the others' test rows, so their errors go together, and the score varies more than a binomial
 * one: by about 1.6 times where there is nothing to learn. The rest allows for folds that train on fewer rows.
 */
const DESIGN_EFFECT = 1.7;
/** A few groups cannot show that their rows are independent, so this many more are imagined whose rows all agree. */
const PRIOR_GROUPS = 6;

interface Tested {
  readonly hit: number;
  readonly group: Label;
}

/** The intraclass correlation of being right. It is 1 if no group has both a right and a wrong row. */
function correlationWithin(groups: readonly (readonly number[])[]): number {
  const squares = (hits: readonly number[]) => sum(hits) * (1 - sum(hits) / hits.length);
  const all = groups.flat();
  const within = sum(groups.map(squares));
  if (within === 0) return 1;
  const estimate = Math.max(1 - within / (all.length - groups.length) / (squares(all) / (all.length - 1)), 0);
  return (estimate * (groups.length - 1) + PRIOR_GROUPS) / (groups.length - 1 + PRIOR_GROUPS);
}

/** How many independent rows a weighted share of hits is worth (Kish): from the number of groups to that of rows. */
function effectiveSize(tested: readonly Tested[], weights: readonly number[] = tested.map(() => 1)): number {
  const members = rowsByClass(encodeLabels(tested.map(({ group }) => group)));
  const correlation = correlationWithin(members.map((rows) => rows.map((row) => tested[row].hit)));
  const apart = sum(weights.map((weight) => weight ** 2));
  const together = sum(members.map((rows) => sum(pick(weights, rows)) ** 2));
  return sum(weights) ** 2 / (apart + correlation * (together - apart));
}

export function classResults({ classes, counts }: Confusion): ClassResult[] {
  const total = sum(counts.map(sum));
  return classes.map((label, k) => {
    const [count, called, hits] = [sum(counts[k]), sum(counts.map((row) => row[k])), counts[k][k]];
    return {
      label,
      count,
      sensitivity: count > 0 ? hits / count : null,
      specificity: count < total ? 1 - (called - hits) / (total - count) : null,
    };
  });
}

export function scoreHoldout(given: HeldOutPredictions): Required<Holdout> {
  const { y, groups, classes = encodeLabels(y).classes, folds = 1 } = given;
  const order = [...given.rows.keys()].sort((a, b) => given.rows[a] - given.rows[b]);
  const [rows, predictions] = [pick(given.rows, order), pick(given.predictions, order)];
  const probabilities = given.probabilities ? pick(given.probabilities, order) : null;
  const truth = pick(y, rows);
  const tested = rows.map((row, k) => ({ hit: Number(truth[k] === predictions[k]), group: groups?.[row] ?? row }));
  const effect = folds > 1 ? DESIGN_EFFECT : 1;

  const scores = classScores(truth, predictions);
  const interval = (scoring: "accuracy" | "balancedAccuracy") =>
    confidenceInterval(scores[scoring], effectiveSize(tested, rowWeights(truth, scoring)) / effect);
  const byClass = rowsByClass(encodeLabels(truth));
  const pValue = chanceOfRecalls(
    byClass.map((members) => ({
      recall: sum(members.map((k) => tested[k].hit)) / members.length,
      called: predictions.filter((label) => label === truth[members[0]]).length / rows.length,
      size: effectiveSize(pick(tested, members)) / effect,
    })),
  );
  const confusion = confusionMatrix(truth, predictions);
  return {
    rows,
    ...scores,
    interval: interval("accuracy"),
    confusion,
    folds,
    predictions,
    probabilities,
    auc: probabilities && classAuc(truth, classes, probabilities),
    balancedInterval: interval("balancedAccuracy"),
    perClass: classResults(confusion),
    baseline: Math.max(...byClass.map((members) => members.length)) / rows.length,
    pValue,
    betterThanChance: pValue < SIGNIFICANCE,
  };
}
