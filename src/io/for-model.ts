// Reading new data as a saved model's training file was read.
import { findNonFinite } from "../core/checks.js";
import { isClassifier } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import type { Matrix } from "../core/matrix.js";
import { Pipeline } from "../core/pipeline.js";
import type { Dataset, ReadOptions } from "./data/dataset.js";
import { selectFeatures } from "./data/samples/select.js";
import type { ModelNotes, SavedModel } from "./model/format.js";

export interface ForModel {
  /** What `loadWithNotes` or `loadOnly` gave. The rows are then made ready for that model. */
  for?: SavedModel;
}

type Expectation = NonNullable<ReadOptions["expect"]>;

/** For a model that was cut from a wider file, the columns of that file. */
export function expectedBy(saved: SavedModel): Expectation {
  if (!(saved?.model?.isFitted && saved.notes)) {
    throw new SubspaceError("INVALID_OPTION", "The option for must be { model, notes }, as loadWithNotes gives it.");
  }
  const { featureNames, labelName, categories, places, imageShape, color, cutFrom } = saved.notes;
  if (cutFrom)
    return { features: cutFrom.features, categories: cutFrom.categories, labelName, places, imageShape, color };
  const { nFeaturesIn: features, viewWidths } = new Pipeline([saved.model]).steps[0];
  return { features, featureNames, labelName, categories, places, viewWidths, imageShape, color };
}

/** Runs a reader with the model's columns. If those were cut from a wider file, both widths will do. */
export async function readColumnsOf<Data extends Dataset>(
  saved: SavedModel,
  read: (expect: Expectation) => Promise<Data>,
): Promise<Data> {
  const whole = expectedBy(saved);
  const { cutFrom, labelName, categories } = saved.notes;
  if (cutFrom === undefined) return read(whole);
  try {
    return selectFeatures(await read(whole), cutFrom.columns);
  } catch (error) {
    if (!(error instanceof SubspaceError && error.code === "SHAPE_MISMATCH")) throw error;
    return read({ features: cutFrom.columns.length, labelName, categories }).catch(() => Promise.reject(error));
  }
}

export const GAPS_FILLED = "Missing values are imputed from the training rows.";

export const hasGaps = ({ data }: Matrix) => findNonFinite(data) >= 0;

/** Fills the gaps of X in place. A model that has no `fillValues` does that itself. */
export function fillGaps({ data, cols }: Matrix, fillValues: ModelNotes["fillValues"]): void {
  if (fillValues?.length !== cols) return;
  for (let at = 0; at < data.length; at++) if (Number.isNaN(data[at])) data[at] = fillValues[at % cols];
}

/** A file's labels as the model knows them. A file of only numerals is read as numbers, even if its sibling was not. */
export function spelledAs(known: readonly Label[], labels: readonly Label[]): Label[] {
  const byText = new Map(known.map((label) => [String(label), label]));
  return labels.map((label) => byText.get(String(label)) ?? label);
}

/** Runs a reader with the model's columns, and then spells the labels as the model does and fills the gaps. */
export async function readFor<Data extends Dataset>(
  { for: saved, ...options }: ReadOptions & ForModel,
  read: (options: ReadOptions) => Promise<Data>,
): Promise<Data> {
  if (saved === undefined) return read(options);
  const dataset = await readColumnsOf(saved, (expect) => read({ ...options, expect }));
  for (const part of dataset.test === undefined ? [dataset] : [dataset, dataset.test]) {
    if (isClassifier(saved.model)) part.y = spelledAs(saved.model.classes, part.y);
    if (hasGaps(part.X) && !dataset.notes.includes(GAPS_FILLED)) dataset.notes.push(GAPS_FILLED);
    fillGaps(part.X, saved.notes.fillValues);
  }
  return dataset;
}
