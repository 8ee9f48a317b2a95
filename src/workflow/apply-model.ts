// Applying a saved model to a data set that was read for it.

import { SubspaceError, show } from "../core/errors.js";
import { accuracy, type Label } from "../core/labels.js";
import { Matrix } from "../core/matrix.js";
import { Pipeline } from "../core/pipeline.js";
import type { Dataset } from "../io/data/dataset.js";
import { fillGaps, GAPS_FILLED, hasGaps, spelledAs } from "../io/for-model.js";
import type { ModelNotes, SavedModel } from "../io/model/format.js";
import type { AutoClassifier } from "../methods/auto/auto-classifier.js";
import { CalibratedClassifier } from "../methods/auto/calibrated-classifier.js";
import { checkDataset } from "./checks.js";

interface Result {
  /** Each sample's id, or else its file, or else its row's number from 1. */
  readonly ids: string[];
  /** The data set's own. */
  readonly warnings: string[];
  /** What was done to the data. */
  readonly remarks: string[];
}

export interface Applied extends Result {
  readonly predictions: Label[];
  /** The data set's own labels, if it has any. */
  readonly labels?: Label[];
  /** The share of those that a classifier predicted. "unknown" is right for a label that the model never met. */
  readonly accuracy?: number;
  /** If they were asked for, and the model is an AutoClassifier: for each sample, one for each of `classes`. */
  readonly probabilities?: number[][];
  readonly classes?: readonly Label[];
  /** With `unknown`: for each sample, the share of held-out training samples that were less typical. */
  readonly typicality?: number[];
}

export interface Transformed extends Result {
  readonly transformed: Matrix;
}

/** Columns in another order, or text with other codes, would give wrong answers and no error. */
function isReadOtherwise({ featureNames = [], categories }: Dataset, notes: ModelNotes): boolean {
  const known = new Set(notes.featureNames);
  const isMoved = featureNames.some((name, at) => known.has(name) && notes.featureNames?.[at] !== name);
  const isRecoded = categories?.some(
    (own, at) => own && notes.categories?.[at]?.some((text, code) => own[code] !== text),
  );
  return isMoved || isRecoded === true;
}

function open(saved: SavedModel, dataset: Dataset, caller: string) {
  if (!(saved?.model && saved.notes)) {
    throw new SubspaceError(
      "INVALID_INPUT",
      `${caller} takes { model, notes }, as trainModel and loadWithNotes give it.`,
    );
  }
  const { X, ids, files, warnings = [] } = checkDataset(dataset, caller);
  if (isReadOtherwise(dataset, saved.notes)) {
    throw new SubspaceError(
      "INVALID_INPUT",
      "The data's columns or categories are not in the model's order. Read the file with { for: saved }.",
    );
  }
  const isGappy = hasGaps(X);
  const filled = isGappy && saved.notes.fillValues ? Matrix.from(X) : X;
  if (isGappy) fillGaps(filled, saved.notes.fillValues);
  const result = {
    ids: ids ?? files ?? Array.from({ length: X.rows }, (_, row) => String(row + 1)),
    warnings,
    remarks: isGappy && !dataset.notes?.includes(GAPS_FILLED) ? [GAPS_FILLED] : [],
  };
  return { pipeline: new Pipeline([saved.model]), X: filled, result };
}

/** Only calibrated ones are given, and so not those of an older AutoClassifier, whose members vote. */
function probabilitiesOf(pipeline: Pipeline, X: Matrix): Pick<Applied, "probabilities" | "classes"> {
  const last = pipeline.steps[pipeline.steps.length - 1];
  const votes = "comparison" in last && !("weights" in Object(last.comparison));
  if (!(last instanceof CalibratedClassifier) || votes) return {};
  return { probabilities: pipeline.predictProba(X).toArray(), classes: pipeline.classes };
}

export interface ApplyOptions {
  readonly probabilities?: boolean;
  /** Answer "unknown" for a sample whose typicality is at or below this share. It needs an AutoClassifier. */
  readonly unknown?: number;
}

export const UNKNOWN = "unknown";

function typicalityOf(pipeline: Pipeline, X: Matrix, share: number): number[] {
  const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);
  const [front, last] = [pipeline.steps.slice(0, -1), pipeline.steps[pipeline.steps.length - 1]];
  if (!(typeof share === "number" && share >= 0 && share < 1))
    throw invalid(`unknown must be a share from 0 to below 1, such as 0.1, not ${show(share)}.`);
  if (!("typicality" in last))
    throw invalid(`Only an AutoClassifier can tell strangers, and this model ends in ${last.name}. Use compare -o.`);
  if (pipeline.classes.includes(UNKNOWN))
    throw invalid(`The model has a class called "${UNKNOWN}", which could not be told from a refusal. Rename it.`);
  return (last as AutoClassifier).typicality(front.length > 0 ? new Pipeline(front).transform(X) : X);
}

/**
 * A label for each sample, beside its id.
 *
 * @example const { ids, predictions } = applyModel(saved, await readDataset("new.gct", { for: saved }));
 */
export function applyModel(
  saved: SavedModel,
  dataset: Dataset,
  { probabilities, unknown }: ApplyOptions = {},
): Applied {
  const { pipeline, X, result: opened } = open(saved, dataset, "applyModel");
  const typicality = unknown === undefined ? undefined : typicalityOf(pipeline, X, unknown);
  const result = { ...opened, ...(probabilities && probabilitiesOf(pipeline, X)), ...(typicality && { typicality }) };
  const predictions = pipeline
    .predict(X)
    .map((label, row) => (typicality && typicality[row] <= Number(unknown) ? UNKNOWN : label));
  if (dataset.y.length === 0) return { ...result, predictions };
  if (!pipeline.roles.includes("classifier")) return { ...result, predictions, labels: dataset.y };
  const labels = spelledAs(pipeline.classes, dataset.y);
  const expected = typicality ? labels.map((label) => (pipeline.classes.includes(label) ? label : UNKNOWN)) : labels;
  return { ...result, predictions, labels, accuracy: accuracy(expected, predictions) };
}

/** The method's output for each sample, without the classifier that was put behind it. */
export function applyTransform(saved: SavedModel, dataset: Dataset): Transformed {
  const { pipeline, X, result } = open(saved, dataset, "applyTransform");
  return { ...result, transformed: new Pipeline(pipeline.steps.slice(0, saved.notes.transformSteps)).transform(X) };
}
