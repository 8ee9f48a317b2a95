import {
  type Applied,
  applyModel as applySaved,
  applyTransform,
  confusionMatrix,
  type Dataset,
  encodeDataset,
  type Label,
  Matrix,
  type Pipeline,
  type SavedModel,
} from "subspace-learn";
import { picturesOf, renderSections, type Sections } from "subspace-learn/report";
import { withoutFlags } from "../control-names.js";
import type { OnProgress, Outcome, Source } from "../protocol.js";
import { count, loadModel, read, sizesOf, stemOf } from "./data.js";

const MOST_SHOWN = 500;
const UNKNOWN = "unknown";

const percent = (share: number) => `${(100 * share).toFixed(1)} %`;

export async function describeModel(file: File): Promise<{ description: string; knowsTypicality: boolean }> {
  const { model } = await loadModel(file);
  const classes = model.roles.includes("classifier") ? `, ${count(model.classes.length, "class", "classes")}` : "";
  return {
    description: `${model.steps.map(({ name }) => name).join(" → ")}: ${count(model.nFeaturesIn, "feature")}${classes}`,
    knowsTypicality: "typicality" in Object(model.steps.at(-1)),
  };
}

function agreement(model: Pipeline, { file }: Source, dataset: Dataset, applied: Applied, accuracy: number): Sections {
  const { X, y, featureNames } = dataset;
  const pixelOrder = /\.mat(\.gz)?$/i.test(file.name) ? "columns" : "rows";
  const { embedding } = picturesOf(model, X, y, { featureNames, pixelOrder, heldOut: [...y.keys()] });
  // As for the accuracy, "unknown" is the right answer for a label that the model never met.
  const answerFor = (label: Label) =>
    applied.typicality ? String(model.classes.includes(label) ? label : UNKNOWN) : label;
  const detail = "against the file's own labels; too high if the model was trained on these rows";
  return {
    headlines: [{ label: "Accuracy", value: percent(accuracy), detail }],
    confusion: confusionMatrix(y.map(answerFor), applied.predictions.map(answerFor)),
    embedding,
    notes: ["These figures take the rows to be new to the model. If it was trained on them, they are too optimistic."],
  };
}

/** Each row's number, its id if the file has ids, and its probabilities and typicality if the model gave any. */
function columnsOf({ X, ids }: Dataset, { probabilities, classes = [], typicality }: Applied) {
  const rows = Array.from({ length: X.rows }, (_, row) => [
    row + 1,
    ...(ids ? [row] : []),
    ...(probabilities?.[row] ?? []),
    ...(typicality ? [typicality[row]] : []),
  ]);
  const featureNames = [
    "row",
    ...(ids ? ["id"] : []),
    ...classes.map((label) => `p(${label})`),
    ...(typicality ? ["typicality"] : []),
  ];
  return { X: Matrix.from(rows), featureNames, categories: ids && [undefined, ids] };
}

/** The page gives only the probability of each answer, and so has room for any number of classes. */
function tableOf({ ids, predictions, labels, probabilities, classes = [], typicality }: Applied): Outcome["table"] {
  const chance = (row: number) => probabilities?.[row][classes.indexOf(predictions[row])];
  const columns = Object.entries({
    Id: ids,
    Prediction: predictions,
    Probability: probabilities?.map((_, row) => (chance(row) === undefined ? "–" : percent(Number(chance(row))))),
    Typicality: typicality?.map(percent),
    Label: labels,
  }).flatMap(([name, cells]) => (cells ? [[name, ...cells.slice(0, MOST_SHOWN)].map(String)] : []));
  const caption = [
    ids.length > MOST_SHOWN && `The first ${MOST_SHOWN} of ${ids.length}.`,
    probabilities
      ? "The download has the probability of every class. Each assumes that the sample is of one of them."
      : "This model gives no probabilities. One from the comparison does.",
    typicality && "Typicality is the share of held-out training samples that were less typical.",
  ];
  return {
    caption: caption.filter(Boolean).join(" "),
    rows: columns[0].map((_, row) => columns.map((cells) => cells[row])),
  };
}

function tally(predictions: readonly Label[]): string {
  const commonest = [...sizesOf(predictions)].sort((a, b) => b[1] - a[1]).map(([label, size]) => `${label}: ${size}`);
  return [...commonest.slice(0, 6), ...(commonest.length > 6 ? ["…"] : [])].join(", ");
}

function predict(saved: SavedModel<Pipeline>, source: Source, dataset: Dataset, unknown?: number) {
  const applied = applySaved(saved, dataset, { probabilities: true, unknown });
  const { predictions, accuracy } = applied;
  const scores = accuracy === undefined ? {} : agreement(saved.model, source, dataset, applied, accuracy);
  const predicted = { label: "Predicted", value: count(predictions.length, "sample"), detail: tally(predictions) };
  return {
    name: "predictions",
    written: { ...columnsOf(dataset, applied), y: predictions, labelName: "prediction" },
    table: tableOf(applied),
    sections: { ...scores, headlines: [predicted, ...(scores.headlines ?? [])] },
  };
}

function transform(saved: SavedModel, dataset: Dataset) {
  const Z = applyTransform(saved, dataset).transformed;
  const sections: Sections = {
    headlines: [{ label: "Transformed", value: count(Z.rows, "sample"), detail: `into ${count(Z.cols, "feature")}` }],
  };
  return { name: "features", written: { X: Z, y: dataset.y }, table: undefined, sections };
}

export async function applyModel(
  { file, source, unknown }: { file: File; source: Source; unknown?: number },
  tell: OnProgress,
): Promise<Outcome> {
  tell(`Applying ${file.name}`);
  const saved = await loadModel(file);
  const dataset = await read(source, saved);
  const predicts = saved.model.roles.some((role) => role === "classifier" || role === "clusterer");
  const { name, written, table, sections } = predicts
    ? predict(saved, source, dataset, unknown)
    : transform(saved, dataset);
  const csv = new File([encodeDataset(written, "csv") as BlobPart], `${stemOf(source.file)}-${name}.csv`);
  return {
    figures: renderSections({ ...sections, warnings: dataset.warnings?.map(withoutFlags) }),
    table,
    downloads: [{ label: `Download the ${name}`, file: csv }],
  };
}
