// What cross-validation and search share: their options, and the scoring of one model's outcomes.
import { type Estimator, isClassifier } from "../core/contract.js";
import { SubspaceError, show, suggestion } from "../core/errors.js";
import { BaseEstimator } from "../core/estimator.js";
import type { Label } from "../core/labels.js";
import { Pipeline } from "../core/pipeline.js";
import type { Watch } from "../core/progress.js";
import type { AsyncOptions } from "../core/tasks.js";
import { checkContext } from "../core/training.js";
import type { Rows } from "../core/views.js";
import { type Scores, type Scoring, scoresOverSplits } from "./class-scores.js";
import { checkDesign, kindOfWarning } from "./design-checks.js";
import { type LabelledData, pick, type RowContext, readLabelled } from "./labelled-data.js";
import { type Plan, runPlanAsync, tryModels } from "./plan.js";
import { checkSplits, groupKFold, type Split, stratifiedKFold } from "./splits.js";
import type { Outcome, Success } from "./trial.js";

export interface ValidationOptions extends RowContext, Watch {
  /** By default, stratified folds, which keep `groups` whole if there are any. */
  readonly splits?: readonly Split[];
  readonly folds?: number;
  readonly repeats?: number;
  readonly seed?: number;
  /** Called each time that a share of the work has ended: for one model, a split. */
  readonly onSplit?: (progress: { readonly done: number; readonly total: number }) => void;
}

const OPTIONS = "splits folds repeats seed onSplit domains groups target viewWidths signal onProgress".split(" ");

export interface Validation {
  readonly model: Pipeline;
  readonly data: LabelledData;
  readonly splits: readonly Split[];
  readonly watch: Watch;
  /** What could make a score on these splits misleading. */
  readonly warnings: readonly string[];
  readonly onSplit: ValidationOptions["onSplit"];
  /** For each split, an outcome for each model. */
  run(models: readonly Pipeline[]): Plan<Outcome[][]>;
}

/** Checks the arguments of `caller`, which takes the `others` among its options too. */
export function startValidation(
  caller: string,
  [estimator, X, y, options]: readonly [Estimator, Rows, ArrayLike<Label>, ValidationOptions],
  others: readonly string[] = [],
): Validation {
  const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);
  if (!(estimator instanceof BaseEstimator || estimator instanceof Pipeline)) {
    throw invalid(`${caller} takes an estimator such as new LDA(), not ${show(estimator)}.`);
  }
  if (!isClassifier(estimator)) {
    throw new SubspaceError("UNSUPPORTED", `${caller} scores classifiers. Put one behind this model in a Pipeline.`);
  }
  if (typeof options !== "object" || options === null)
    throw invalid(`The options of ${caller} must be an object, not ${show(options)}.`);
  const known = [...OPTIONS, ...others];
  const unknown = Object.keys(options).find((name) => !known.includes(name));
  if (unknown !== undefined) throw invalid(`${caller} has no option "${unknown}".${suggestion(unknown, known)}`);

  const { splits: given, folds, repeats, seed, signal, onProgress, onSplit } = options;
  if (given !== undefined && (folds ?? repeats) !== undefined)
    throw invalid(`${caller} takes splits, or folds and repeats, not both.`);
  if (onSplit !== undefined && typeof onSplit !== "function")
    throw invalid(`onSplit must be a function, not ${show(onSplit)}.`);
  const model = new Pipeline([estimator]);
  const data = readLabelled(model, X, y, options);
  const folded = () =>
    data.groups
      ? groupKFold(data.y, data.groups, { folds, repeats, seed })
      : stratifiedKFold(data.y, { folds, repeats, seed });
  const splits = given === undefined ? folded() : checkSplits(given, data.X.rows);
  return {
    model,
    data,
    splits,
    watch: checkContext({ signal, onProgress }),
    warnings: checkDesign(data, splits).warnings,
    onSplit,
    run: (models) =>
      tryModels(
        splits.map((split) => ({ split, models })),
        { onTrial: onSplit },
      ),
  };
}

/** Runs a validation's plan in workers. */
export function validateAsync<Result>(plan: Plan<Result>, { model, data, watch }: Validation, { pool }: AsyncOptions) {
  const activity = `Validating ${model.steps.map(({ name }) => name).join(", ")}`;
  return runPlanAsync(plan, { activity, data, classes: model.steps.map((step) => step.constructor), ...watch, pool });
}

/** Those of the design, and of the fits. A model that validates itself would repeat the former for each split. */
export function warningsOf({ warnings }: Validation, outcomes: readonly Success[]): string[] {
  const ofFits = outcomes.flatMap((outcome) => outcome.warnings).filter((text) => kindOfWarning(text) === undefined);
  return [...new Set([...warnings, ...ofFits])];
}

export type SplitScores = Readonly<Record<Scoring, Scores>>;

export function scoreSplits(y: readonly Label[], splits: readonly Split[], outcomes: readonly Success[]): SplitScores {
  const truths = splits.map(({ test }) => pick(y, test));
  const predictions = outcomes.map((outcome) => outcome.predictions);
  const over = (scoring: Scoring) => scoresOverSplits(truths, predictions, scoring);
  return { accuracy: over("accuracy"), balancedAccuracy: over("balancedAccuracy"), macroF1: over("macroF1") };
}
