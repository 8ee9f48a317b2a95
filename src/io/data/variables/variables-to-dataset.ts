import { count, show } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Dataset } from "../dataset.js";
import { noteDoubtfulLabels } from "../label-values.js";
import { type Choice, chooseVariables } from "./choose.js";
import { checkNoLabelMissing, labelCounts, readLabels } from "./labels.js";
import { FEATURE_NAMES, LABEL_NAMES, partOf, stemOf, testCounterpart } from "./names.js";
import { chooseOrientation, fits, readSamples } from "./samples.js";
import type { Orientation, Variable } from "./variable.js";

const namesOf = ({ samples, labels }: Choice) => samples.name + (labels ? ` and ${labels.variable.name}` : "");

/** `origin` is the number that the file's language gives to the first column of a one-hot matrix. */
export function variablesToDataset(file: DataFile, variables: readonly Variable[], origin: 0 | 1): Dataset {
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
  const orientation = chooseOrientation(file, choice, (way) => agreesWithOthers(variables, samples, way));
  const part = readPart(file, choice, orientation);
  if (labels) noteDoubtfulLabels(file, labels.y, labels.variable.name, "--y");
  const featureNames = findFeatureNames(variables, part.X.cols);
  const dataset = { ...part, featureNames, labelName: labels?.variable.name, notes: file.notes };
  if (expect) return inExpectedOrder(file, dataset);
  if (!test) return dataset;

  if (!fits(test, orientation, part.X.cols) || (labels && !test.labels)) {
    const lack = labels && !test.labels ? "has no labels" : `is not shaped like ${samples.name}`;
    file.note(`The test part (${namesOf(test)}) was passed over, since it ${lack}.`);
    return dataset;
  }
  const held = readPart(file, test, orientation);
  file.note(
    `The file has a split: ${count(part.X.rows, "training row")} (${namesOf(choice)}), ` +
      `and ${count(held.X.rows, "test row")} (${namesOf(test)}).`,
  );
  return { ...dataset, test: held };
}

/** Even labels that are not wanted tell how the samples lie, and so does a test part of the same width. */
function agreesWithOthers(variables: readonly Variable[], samples: Variable, way: Orientation): boolean {
  const [along, across] = way === "rows" ? [0, 1] : [1, 0];
  const isLabels = (other: Variable) => LABEL_NAMES.test(stemOf(other)) && partOf(other) === partOf(samples);
  const labels = variables.find(isLabels);
  if (labels) return labelCounts(labels).includes(samples.dims[along]);
  return testCounterpart(variables, samples)?.dims[across] === samples.dims[across];
}

function findTestPart(variables: readonly Variable[], training: Choice, origin: number): Choice | undefined {
  const samples = testCounterpart(variables, training.samples);
  if (samples?.holds !== "numbers") return undefined;
  const variable = training.labels && testCounterpart(variables, training.labels.variable);
  const y = variable && readLabels(variable, origin);
  return { samples, labels: variable && y && { variable, y } };
}

function readPart(file: DataFile, { samples, labels }: Choice, orientation: Orientation): Pick<Dataset, "X" | "y"> {
  if (labels) checkNoLabelMissing(file, labels);
  return { X: readSamples(file, samples, orientation), y: labels?.y ?? [] };
}

function findFeatureNames(variables: readonly Variable[], features: number): string[] | undefined {
  const variable = variables.find(
    ({ name, holds, dims }) => FEATURE_NAMES.test(name) && holds === "texts" && dims[0] === features,
  );
  return variable?.texts()?.map((name) => name.normalize());
}

/** Where both the model and the file name their features, the names decide the order. */
function inExpectedOrder(file: DataFile, dataset: Dataset): Dataset {
  const { X, featureNames } = dataset;
  const wanted = file.options.expect?.featureNames;
  if (!wanted || !featureNames || wanted.every((name, at) => name === featureNames[at])) return dataset;
  const columnOf = new Map(featureNames.map((name, at) => [name, at]));
  const absent = wanted.filter((name) => !columnOf.has(name)).map(show);
  if (absent.length > 0)
    throw file.error(`it names no feature ${listSome(absent)}, as the model needs.`, "SHAPE_MISMATCH");
  if (columnOf.size < wanted.length) throw file.error("features that share a name are out of order.", "SHAPE_MISMATCH");
  return { ...dataset, X: X.selectColumns(wanted.map((name) => columnOf.get(name) ?? 0)), featureNames: [...wanted] };
}
