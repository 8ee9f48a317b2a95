// What a model remembers of its training file, so that later files are read in the same way.
import type { Dataset, ReadOptions } from "../io/data/dataset.js";
import { placesOf } from "../io/data/reading.js";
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
