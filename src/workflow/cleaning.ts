// Missing values and text columns, which are dealt with inside the pipeline.
import type { Estimator } from "../core/contract.js";
import { count } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import type { Dataset } from "../io/data/dataset.js";
import { hasGaps } from "../io/for-model.js";
import type { Cleaning } from "../methods/preprocessing/cleaning.js";
import { OneHotEncoder } from "../methods/preprocessing/one-hot-encoder.js";

type Features = Pick<Dataset, "X" | "categories">;

export function categoricalColumns({ categories = [] }: Pick<Dataset, "categories">): number[] {
  return [...categories.keys()].filter((column) => categories[column]);
}

/** The number of columns once the categories are one-hot encoded. */
export function encodedWidth({ X, categories = [] }: Features): number {
  return categories.reduce((width, list) => width + (list?.length || 1) - 1, X.cols);
}

/** What the data needs. `others` are rows that will go through the same pipeline. */
export function cleaningOf(dataset: Features, ...others: (Matrix | undefined)[]): Cleaning {
  const impute = [dataset.X, ...others].some((X) => X !== undefined && hasGaps(X));
  return { impute, categorical: categoricalColumns(dataset) };
}

export function describeCleaning({ impute, categorical }: Cleaning, dataset: Features): string[] {
  const typical = categorical.length > 0 ? "mean or commonest category" : "mean";
  const [columns, features] = [count(categorical.length, "column"), count(encodedWidth(dataset), "feature")];
  return [
    ...(impute ? [`Missing values are imputed with their column's ${typical} in the training rows.`] : []),
    ...(categorical.length > 0
      ? [`One-hot encoding of ${columns} of categories, fitted on the training rows, gives up to ${features}.`]
      : []),
  ];
}

export const featureName = ({ featureNames }: Partial<Pick<Dataset, "featureNames">>, column: number): string =>
  featureNames?.[column] ?? `feature ${column + 1}`;

/** For each column that the method of a fitted pipeline sees: the feature that it comes from, and what to call it. */
export function encodedFeatures(
  { X, featureNames, categories }: Features & Pick<Dataset, "featureNames">,
  steps: readonly Estimator[],
): { index: number; name: string }[] {
  const encoder = categories && steps.find((step) => step instanceof OneHotEncoder);
  const outputs = encoder?.outputs ?? Array.from({ length: X.cols }, (_, column) => ({ column, code: undefined }));
  return outputs.map(({ column, code }) => {
    const name = featureName({ featureNames }, column);
    const category = code === undefined ? undefined : categories?.[column]?.[code];
    return { index: column, name: category === undefined ? name : `${name}=${category}` };
  });
}
