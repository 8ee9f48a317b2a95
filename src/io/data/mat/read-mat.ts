import { count, show } from "../../../core/errors.js";
import { isLabel, type Label } from "../../../core/labels.js";
import type { Matrix } from "../../../core/matrix.js";
import type { DataFile } from "../data-file.js";
import type { Dataset } from "../dataset.js";
import { noteDoubtfulLabels } from "../label-values.js";
import { type Choice, chooseVariables } from "./choose-variables.js";
import { readTransposed } from "./contents.js";
import { describe, listVariables, type Variable } from "./variables.js";

export function readMat(file: DataFile): Dataset {
  const choice = chooseVariables(file, listVariables(file));
  const { samples, labels } = choice;
  const { x, y, label } = file.options;
  if (x === undefined) file.note(`The samples were taken from the variable ${samples.name} (--x).`);
  if (labels && (y ?? label) === undefined) {
    file.note(`The labels were taken from the variable ${labels.variable.name} (--y).`);
  }
  const orientation = chooseOrientation(file, choice);
  const transposed = readTransposed(file, samples);
  checkFinite(file, samples, transposed);
  if (labels) checkLabels(file, labels.variable, labels.y);
  return {
    X: orientation === "columns" ? transposed : transposed.transpose(),
    y: labels?.y ?? [],
    featureNames: undefined,
    labelName: labels?.variable.name,
    notes: file.notes,
  };
}

/** The samples lie whichever way agrees with the number of labels and with the model's number of features. */
function chooseOrientation(file: DataFile, { samples, labels }: Choice): "rows" | "columns" {
  const { samples: stated, expect } = file.options;
  const possible = (stated ? [stated] : (["rows", "columns"] as const)).filter((orientation) => {
    const [n, d] = orientation === "rows" ? samples.dims : samples.dims.toReversed();
    return n === (labels?.y.length ?? n) && d === (expect?.features ?? d);
  });
  if (possible.length === 0) {
    const amount = labels ? count(labels.y.length, "sample") : "samples";
    const width = expect ? ` of ${count(expect.features, "feature")}, as the model needs` : "";
    const way = stated ? ` in its ${stated} (--samples)` : "";
    throw file.error(`${describe(samples)} does not hold ${amount}${width}${way}.`, "SHAPE_MISMATCH");
  }
  const [orientation] = possible;
  if (!stated && possible.includes("columns")) {
    const doubt = possible.length > 1 ? ", though its columns would also fit" : "";
    file.note(`The samples were taken to be the ${orientation} of ${samples.name}${doubt} (--samples).`);
  }
  return orientation;
}

function checkFinite(file: DataFile, { name, dims: [rows] }: Variable, { data }: Matrix): void {
  const at = data.findIndex((value) => !Number.isFinite(value));
  if (at === -1) return;
  const place = `row ${(at % rows) + 1}, column ${Math.floor(at / rows) + 1}`;
  throw file.error(`${name} has ${data[at]} at ${place}. Fill it in, or remove the sample.`);
}

function checkLabels(file: DataFile, { name }: Variable, y: readonly Label[]): void {
  const at = y.findIndex((label) => !isLabel(label) || label === "");
  if (at !== -1) throw file.error(`label ${at + 1} of ${name} is ${show(y[at])}. Fill it in, or remove the sample.`);
  noteDoubtfulLabels(file, y, name, "--y");
}
