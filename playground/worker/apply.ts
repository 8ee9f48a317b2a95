import {
  type Applied,
  applyModel as applySaved,
  applyTransform,
  confusionMatrix,
  type Dataset,
  encodeDataset,
  type Label,
  loadWithNotes,
  Matrix,
  Pipeline,
  type SavedModel,
} from "subspace-learn";
import { picturesOf, renderSections, type Sections } from "subspace-learn/report";
import type { OnProgress, Outcome, Source } from "../protocol.js";
import { count, open, pictureOptions, stemOf } from "./data.js";

const PREVIEWED = 12;

async function load(file: File): Promise<SavedModel<Pipeline>> {
  const { model, notes } = loadWithNotes(await file.arrayBuffer());
  return { model: new Pipeline([model]), notes };
}

export async function describeModel(file: File): Promise<string> {
  const { model } = await load(file);
  const classes = model.roles.includes("classifier") ? `, ${count(model.classes.length, "class", "classes")}` : "";
  return `${model.steps.map(({ name }) => name).join(" → ")}: ${count(model.nFeaturesIn, "feature")}${classes}`;
}

function agreement(model: Pipeline, source: Source, dataset: Dataset, predicted: Label[], accuracy: number): Sections {
  const { y } = dataset;
  const { embedding } = picturesOf(model, dataset.X, y, { ...pictureOptions(source, dataset), heldOut: [...y.keys()] });
  return {
    headlines: [
      {
        label: "Accuracy",
        value: `${(100 * accuracy).toFixed(1)} %`,
        detail: "against the file's own labels; too high if the model was trained on these rows",
      },
    ],
    confusion: confusionMatrix(y, predicted),
    embedding,
    notes: ["These figures take the rows to be new to the model. If it was trained on them, they are too optimistic."],
  };
}

/** Each row's number, its id if the file has ids, and its probabilities if the model gives any. */
function columnsOf({ X, ids }: Dataset, { probabilities, classes = [] }: Applied) {
  const rows = Array.from({ length: X.rows }, (_, row) => [
    row + 1,
    ...(ids ? [row] : []),
    ...(probabilities?.[row] ?? []),
  ]);
  const featureNames = ["row", ...(ids ? ["id"] : []), ...classes.map((label) => `p(${label})`)];
  return { X: Matrix.from(rows), featureNames, categories: ids && [undefined, ids] };
}

function predict(saved: SavedModel<Pipeline>, source: Source, dataset: Dataset) {
  const applied = applySaved(saved, dataset, { probabilities: true });
  const { predictions: predicted, accuracy } = applied;
  const scores = accuracy === undefined ? {} : agreement(saved.model, source, dataset, predicted, accuracy);
  const preview = predicted.slice(0, PREVIEWED).join(", ") + (predicted.length > PREVIEWED ? ", …" : "");
  return {
    name: "predictions",
    table: { ...columnsOf(dataset, applied), y: predicted, labelName: "prediction" },
    sections: {
      ...scores,
      headlines: [
        { label: "Predicted", value: count(predicted.length, "row"), detail: preview },
        ...(scores.headlines ?? []),
      ],
    },
  };
}

function transform(saved: SavedModel, dataset: Dataset) {
  const Z = applyTransform(saved, dataset).transformed;
  const sections: Sections = {
    headlines: [{ label: "Transformed", value: count(Z.rows, "row"), detail: `into ${count(Z.cols, "feature")}` }],
  };
  return { name: "features", table: { X: Z, y: dataset.y }, sections };
}

export async function applyModel({ file, source }: { file: File; source: Source }, tell: OnProgress): Promise<Outcome> {
  tell(`Applying ${file.name}`);
  const saved = await load(file);
  const dataset = await open(source, saved);
  const predicts = saved.model.roles.some((role) => role === "classifier" || role === "clusterer");
  const { name, table, sections } = predicts ? predict(saved, source, dataset) : transform(saved, dataset);
  const csv = new File([encodeDataset(table, "csv") as BlobPart], `${stemOf(source.file)}-${name}.csv`);
  return {
    figures: renderSections({
      ...sections,
      warnings: dataset.warnings,
      notes: [...dataset.notes, ...(sections.notes ?? [])],
    }),
    downloads: [{ label: `Download the ${name}`, file: csv }],
  };
}
