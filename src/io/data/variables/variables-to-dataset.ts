import { count } from "../../../core/errors.js";
import { isLabel } from "../../../core/labels.js";
import type { DataFile } from "../data-file.js";
import type { Dataset, Draft } from "../dataset.js";
import { warnOfSuspectLabels } from "../label-values.js";
import { type Choice, chooseVariables } from "./choose.js";
import { idVariables } from "./ids.js";
import { labelCounts, readLabels, withGaps } from "./labels.js";
import { FEATURE_NAMES, LABEL_NAMES, partOf, stemOf, testCounterpart } from "./names.js";
import { chooseOrientation, fits, readSamples } from "./samples.js";
import type { Orientation, Variable } from "./variable.js";

const namesOf = ({ samples, labels }: Choice) => samples.name + (labels ? ` and ${labels.variable.name}` : "");

/** `origin` is the number that the file's language gives to the first column of a one-hot matrix. */
export function variablesToDataset(file: DataFile, variables: readonly Variable[], origin: 0 | 1): Draft {
  const { x, y, label, expect } = file.options;
  const training = chooseVariables(file, variables, origin);
  const test = findTestPart(variables, training, origin);
  // A fitted model is meant for the rows that it has not seen.
  const takeTest = test && expect && x === undefined && (y ?? (label || undefined)) === undefined;
  const choice = takeTest ? test : training;
  const { samples, labels } = choice;
  if (takeTest) {
    file.note(`The test part (${namesOf(test)}) was read, and not the training part (--x ${training.samples.name}).`);
  } else {
    if (x === undefined) file.note(`The samples were taken from the variable ${samples.name} (--x).`);
    if (labels && (y ?? label) === undefined) {
      file.note(`The labels were taken from the variable ${labels.variable.name} (--y).`);
    }
  }
  // A model finds its features by name afterwards, so a file that names its own may have more.
  const named = expect?.featureNames && samples.dims.find((length) => findFeatureNames(variables, length));
  const orientation = chooseOrientation(named ? file.with({ expect: { features: named } }) : file, choice, (way) =>
    agreesWithOthers(variables, samples, way),
  );
  const part = readPart(file, variables, choice, orientation);
  if (labels) warnOfSuspectLabels(file, part.y.filter(isLabel), labels.variable.name, "--y");
  const featureNames = findFeatureNames(variables, part.X.cols);
  const dataset = { ...part, featureNames, labelName: labels?.variable.name, notes: file.notes };
  if (expect || !test) return dataset;

  const lacksLabels = labels && !(test.labels && withGaps(file, test.labels).some(isLabel));
  if (!fits(test, orientation, part.X.cols) || lacksLabels) {
    const lack = lacksLabels ? "has no labels" : `is not shaped like ${samples.name}`;
    file.note(`The test part (${namesOf(test)}) was passed over, since it ${lack}.`);
    return dataset;
  }
  const held = labelledOnly(file, readPart(file, variables, test, orientation));
  file.note(
    `The file has a split: ${count(part.X.rows, "training row")} (${namesOf(choice)}), ` +
      `and ${count(held.X.rows, "test row")} (${namesOf(test)}).`,
  );
  return { ...dataset, test: held };
}

/** Even labels that are not wanted tell how the samples lie, and so do ids, and a test part of the same width. */
function agreesWithOthers(variables: readonly Variable[], samples: Variable, way: Orientation): boolean {
  const [along, across] = way === "rows" ? [0, 1] : [1, 0];
  const isLabels = (other: Variable) => LABEL_NAMES.test(stemOf(other)) && partOf(other) === partOf(samples);
  const labels = variables.find(isLabels);
  if (labels) return labelCounts(labels).includes(samples.dims[along]);
  if (idVariables(variables, samples).some(({ dims }) => dims[0] === samples.dims[along])) return true;
  return testCounterpart(variables, samples)?.dims[across] === samples.dims[across];
}

function findTestPart(variables: readonly Variable[], training: Choice, origin: number): Choice | undefined {
  const samples = testCounterpart(variables, training.samples);
  if (samples?.holds !== "numbers") return undefined;
  const variable = training.labels && testCounterpart(variables, training.labels.variable);
  const y = variable && readLabels(variable, origin);
  return { samples, labels: variable && y && { variable, y } };
}

type Part = Pick<Draft, "X" | "y" | "ids">;

function readPart(file: DataFile, variables: readonly Variable[], choice: Choice, orientation: Orientation): Part {
  const { samples, labels } = choice;
  const y = labels ? withGaps(file, labels) : [];
  const X = readSamples(file, samples, orientation);
  const ids = idVariables(variables, samples)
    .find((variable) => variable !== labels?.variable && variable.dims[0] === X.rows)
    ?.texts();
  return ids ? { X, y, ids: ids.map((id) => id.normalize()) } : { X, y };
}

/** A test sample without a label cannot be scored. */
function labelledOnly(file: DataFile, { X, y, ids }: Part): NonNullable<Dataset["test"]> {
  const labels = y.filter(isLabel);
  if (labels.length === y.length) return { X, y: labels, ...(ids && { ids }) };
  file.note(`Left out ${count(y.length - labels.length, "test row")} without a label.`);
  const kept = [...y.keys()].filter((row) => y[row] !== null);
  return { X: X.selectRows(kept), y: labels, ...(ids && { ids: kept.map((row) => ids[row]) }) };
}

function findFeatureNames(variables: readonly Variable[], features: number): string[] | undefined {
  const variable = variables.find(
    ({ name, holds, dims }) => FEATURE_NAMES.test(name) && holds === "texts" && dims[0] === features,
  );
  return variable?.texts()?.map((name) => name.normalize());
}
