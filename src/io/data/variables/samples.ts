import { count } from "../../../core/errors.js";
import type { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import { type Choice, prefer } from "./choose.js";
import { type Orientation, readAlong, type Variable } from "./variable.js";

/** Whether the samples, lying this way, agree with the number of labels and with a number of features. */
export function fits({ samples, labels }: Choice, orientation: Orientation, features: number | undefined): boolean {
  const [n, d] = orientation === "rows" ? samples.dims : samples.dims.toReversed();
  return n === (labels?.y.length ?? n) && d === (features ?? d);
}

/**
 * The samples lie whichever way agrees with the number of labels and with the model's number of features.
 * Where both ways do, the length of `--labels` or a `hint` may decide. That is no more than a sign, since a sample
 * sheet may list other samples too.
 */
export function chooseOrientation(file: DataFile, choice: Choice, hint: (way: Orientation) => boolean): Orientation {
  const { samples, labels } = choice;
  const { samples: stated, expect } = file.options;
  const ways = stated ? [stated] : (["rows", "columns"] as const);
  const possible = prefer(
    ways.filter((way) => fits(choice, way, expect?.features)),
    (way) => samples.dims[way === "rows" ? 0 : 1] === file.labelCount,
    hint,
  );
  if (possible.length === 0) {
    const amount = labels ? count(labels.y.length, "sample") : "samples";
    const width = expect ? ` of ${count(expect.features, "feature")}, as the model needs` : "";
    const way = stated ? ` in its ${stated} (--samples)` : "";
    throw file.error(`${samples.description} does not hold ${amount}${width}${way}.`, "SHAPE_MISMATCH");
  }
  const [orientation] = possible;
  if (!stated && possible.includes("columns")) {
    const caveat = possible.length > 1 ? ", though its columns would also fit" : "";
    file.note(`The samples were taken to be the ${orientation} of ${samples.name}${caveat} (--samples).`);
  }
  return orientation;
}

/** A number in a file that has only numbers would pass for the code of a category. */
export function checkNoCategories(file: DataFile): void {
  if (!file.options.expect?.categories?.some(Boolean)) return;
  throw file.error(
    "it holds only numbers, but the model has columns of categories. Save the rows as CSV.",
    "SHAPE_MISMATCH",
  );
}

/** NaN is a missing value. */
export function readSamples(file: DataFile, variable: Variable, orientation: Orientation): Matrix {
  checkNoCategories(file);
  const X = readAlong(variable, orientation);
  const placeOf = (at: number) => {
    const place = [Math.floor(at / X.cols) + 1, (at % X.cols) + 1];
    const [row, column] = orientation === "rows" ? place : place.toReversed();
    return `row ${row}, column ${column}`;
  };
  let [gaps, firstGap] = [0, 0];
  for (let at = 0; at < X.data.length; at++) {
    const value = X.data[at];
    if (Number.isFinite(value)) continue;
    if (!Number.isNaN(value))
      throw file.error(`${variable.name} has ${value} at ${placeOf(at)}. Correct it, or remove the sample.`);
    if (gaps++ === 0) firstGap = at;
  }
  if (gaps > 0)
    file.note(`Found ${count(gaps, "missing value")} in ${variable.name}, the first at ${placeOf(firstGap)}.`);
  return X;
}
