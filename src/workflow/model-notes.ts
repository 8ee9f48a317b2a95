// What a model remembers of its training file, so that later files are read in the same way.
import { pick } from "../evaluation/labelled-data.js";
import type { Dataset, ReadOptions } from "../io/data/dataset.js";
import { placesOf } from "../io/data/reading.js";
import { countsTheColumns } from "../io/data/vocabulary.js";
import { hasGaps } from "../io/for-model.js";
import type { ModelNotes } from "../io/model/format.js";
import { Imputer } from "../methods/preprocessing/imputer.js";
import { categoricalColumns } from "./cleaning.js";

/** The columns that a second file must have to go with this one. */
export function expectationOf(dataset: Dataset): NonNullable<ReadOptions["expect"]> {
  const { X, featureNames, labelName, categories, viewWidths, imageShape, color, reading } = dataset;
  const places = reading?.columns && viewWidths === undefined ? placesOf(reading.columns) : undefined;
  return { features: X.cols, featureNames, labelName, categories, places, viewWidths, imageShape, color };
}

/** A model of complete rows has no Imputer, but may yet be asked about rows with gaps. Images have none. */
function fillValuesOf(dataset: Dataset): number[] | undefined {
  if (dataset.imageShape !== undefined || hasGaps(dataset.X)) return undefined;
  return Array.from(new Imputer({ categorical: categoricalColumns(dataset) }).fit(dataset.X).fillValues);
}

export function notesOf(dataset: Dataset): ModelNotes {
  const { featureNames, labelName, categories, places, imageShape, color } = expectationOf(dataset);
  return { featureNames, labelName, categories, places, fillValues: fillValuesOf(dataset), imageShape, color };
}

/** For a model of only these columns. Names find them in any later file; without names, their places must. */
export function notesOfColumns(dataset: Dataset, columns: readonly number[]): ModelNotes {
  const { X, featureNames, labelName, categories, imageShape, color } = dataset;
  const own = categories && pick(categories, columns);
  const narrow = { ...dataset, X: X.selectColumns(columns), categories: own?.some(Boolean) ? own : undefined };
  const notes = { labelName, categories: narrow.categories, fillValues: fillValuesOf(narrow) };
  if (featureNames && !countsTheColumns(featureNames)) return { ...notes, featureNames: pick(featureNames, columns) };
  const { places } = expectationOf(dataset);
  return { ...notes, places, imageShape, color, cutFrom: { features: X.cols, columns, categories } };
}
