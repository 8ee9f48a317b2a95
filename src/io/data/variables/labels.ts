import { show } from "../../../core/errors.js";
import { isLabel, type Label } from "../../../core/labels.js";
import type { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import { readAlong, type Variable } from "./variable.js";

export interface Labels {
  readonly variable: Variable;
  readonly y: Label[];
}

/** The numbers of samples that a variable could label, judged by its shape alone. */
export function labelCounts({ holds, dims }: Variable): readonly number[] {
  if (holds === "other") return [];
  return dims.includes(1) ? [dims[0] * dims[1]] : dims;
}

/** For rows of a single 1 among 0s or -1s, the place of each 1. */
function decodeOneHot(matrix: Matrix, origin: number): number[] | undefined {
  const labels: number[] = [];
  for (let i = 0; i < matrix.rows; i++) {
    const row = matrix.row(i);
    const hot = row.indexOf(1);
    if (hot === -1 || !row.every((value, at) => at === hot || value === 0 || value === -1)) return undefined;
    labels.push(hot + origin);
  }
  return labels;
}

/** The labels in a vector, a list of texts or a one-hot matrix, whose classes count from `origin`. */
export function readLabels(variable: Variable, origin: number): Label[] | undefined {
  if (variable.holds === "other") return undefined;
  if (variable.holds === "texts") return variable.texts()?.map((text) => text.normalize());
  const matrix = readAlong(variable, "rows");
  // Adding 0 turns -0 into 0.
  if (variable.dims.includes(1)) return Array.from(matrix.data, (value) => value + 0);
  return decodeOneHot(matrix, origin) ?? decodeOneHot(matrix.transpose(), origin);
}

const isMissingLabel = (label: Label) => label === "" || Number.isNaN(label);

/** The labels, with null for NaN and for empty text. */
export function withGaps(file: DataFile, { variable, y }: Labels): (Label | null)[] {
  const at = y.findIndex((label) => !isLabel(label) && !isMissingLabel(label));
  if (at >= 0)
    throw file.error(`label ${at + 1} of ${variable.name} is ${show(y[at])}. Correct it, or remove the sample.`);
  return y.map((label) => (isMissingLabel(label) ? null : label));
}

export function checkNoLabelMissing(file: DataFile, labels: Labels): void {
  const at = withGaps(file, labels).indexOf(null);
  if (at === -1) return;
  const { variable, y } = labels;
  throw file.error(`label ${at + 1} of ${variable.name} is ${show(y[at])}. Fill it in, or remove the sample.`);
}
