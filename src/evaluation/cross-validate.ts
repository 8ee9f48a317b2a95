import type { Estimator } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import { encodeLabels, type Label } from "../core/labels.js";
import type { AsyncOptions } from "../core/tasks.js";
import type { Rows } from "../core/views.js";
import { aucOverSplits, leadsOverSplits } from "./auc.js";
import { type Confusion, confusionMatrix, type Scores } from "./class-scores.js";
import { pick } from "./labelled-data.js";
import { type Plan, runPlan } from "./plan.js";
import type { Split } from "./splits.js";
import { isFailure } from "./trial.js";
import {
  type SplitScores,
  scoreSplits,
  startValidation,
  type Validation,
  type ValidationOptions,
  validateAsync,
  warningsOf,
} from "./validation.js";

export interface CrossValidation extends SplitScores {
  /** From `decisionFunction`; for more than two classes, the mean of each against the rest. Null if there is none. */
  readonly auc: Scores | null;
  /** Added up over the splits. */
  readonly confusion: Confusion;
  readonly splits: readonly Split[];
  /** For each split, a label for each of its test rows. */
  readonly predictions: readonly (readonly Label[])[];
  /**
   * For each split and each of its test rows, how far each class's score leads the best of the others. The classes are
   * those of y, in order. Null if there is no `decisionFunction`.
   */
  readonly classScores: readonly (readonly (readonly number[])[])[] | null;
  /** The time to fit and predict, added up over the splits. */
  readonly seconds: number;
  readonly warnings: readonly string[];
}

function* planCrossValidation(validation: Validation): Plan<CrossValidation> {
  const { model, data, splits, onSplit } = validation;
  const trials = splits.map((split) => ({ models: [model], split, scores: true }));
  const outcomes = (yield { trials, onTrial: onSplit }).map(([outcome]) => {
    if (isFailure(outcome)) throw new SubspaceError(outcome.code, outcome.message);
    return outcome;
  });
  const predictions = outcomes.map((outcome) => outcome.predictions);
  const truths = splits.map(({ test }) => pick(data.y, test));
  let confusion: Confusion | undefined;
  let auc: Scores | null | undefined;
  let classScores: CrossValidation["classScores"] | undefined;
  return {
    ...scoreSplits(data.y, splits, outcomes),
    // Only when asked for, since these two grow with the square of the classes.
    get auc() {
      auc ??= aucOverSplits(truths, outcomes);
      return auc;
    },
    get confusion() {
      confusion ??= confusionMatrix(truths.flat(), predictions.flat());
      return confusion;
    },
    splits,
    predictions,
    get classScores() {
      classScores ??= leadsOverSplits(encodeLabels(data.y).classes, outcomes);
      return classScores;
    },
    seconds: outcomes.reduce((total, { seconds }) => total + seconds, 0),
    warnings: warningsOf(validation, outcomes),
  };
}

/**
 * Fits a fresh clone of a classifier on each split's training rows alone, and scores it on the test rows.
 *
 * @example crossValidate(new LDA(), X, y, { folds: 10 }).accuracy.mean
 */
export function crossValidate(
  model: Estimator,
  X: Rows,
  y: ArrayLike<Label>,
  options: ValidationOptions = {},
): CrossValidation {
  const validation = startValidation("crossValidate", [model, X, y, options]);
  return runPlan(planCrossValidation(validation), validation.data, validation.watch);
}

/** `crossValidate` with the splits side by side in workers. */
export async function crossValidateAsync(
  model: Estimator,
  X: Rows,
  y: ArrayLike<Label>,
  options: ValidationOptions & AsyncOptions = {},
): Promise<CrossValidation> {
  const validation = startValidation("crossValidateAsync", [model, X, y, options], ["pool"]);
  return validateAsync(planCrossValidation(validation), validation, options);
}
