import {
  accuracy,
  confusionMatrix,
  type Dataset,
  encodeDataset,
  Imputer,
  type Label,
  loadWithNotes,
  Matrix,
  Pipeline,
} from "subspace-learn";
import { picturesOf, renderSections, type Sections } from "subspace-learn/report";
import type { Outcome, Source, Tell } from "../protocol.js";
import { cleaningOf, count, parse, pictureOptions, stemOf } from "./data.js";

const PREVIEWED = 12;

async function open(file: File) {
  const { model, notes } = loadWithNotes(await file.arrayBuffer());
  return { model: new Pipeline([model]), notes };
}

export async function describeModel(file: File): Promise<string> {
  const { model } = await open(file);
  const classes = model.roles.includes("classifier") ? `, ${count(model.classes.length, "class", "classes")}` : "";
  return `${model.steps.map(({ name }) => name).join(" → ")}: ${count(model.nFeaturesIn, "feature")}${classes}`;
}

function agreement(model: Pipeline, source: Source, dataset: Dataset, predicted: Label[]): Sections {
  // A file of only numerals is read as numbers, even if the training file was not.
  const known = new Map(model.classes.map((label) => [String(label), label]));
  const y = dataset.y.map((label) => known.get(String(label)) ?? label);
  const { embedding } = picturesOf(model, dataset.X, y, { ...pictureOptions(source, dataset), heldOut: [...y.keys()] });
  return {
    headlines: [
      {
        label: "Accuracy",
        value: `${(100 * accuracy(y, predicted)).toFixed(1)} %`,
        detail: "against the file's own labels; too high if the model was trained on these rows",
      },
    ],
    confusion: confusionMatrix(y, predicted),
    embedding,
    notes: ["These figures take the rows to be new to the model. If it was trained on them, they flatter it."],
  };
}

function predict(model: Pipeline, source: Source, dataset: Dataset) {
  const predicted = model.predict(dataset.X);
  const isScored = dataset.y.length > 0 && model.roles.includes("classifier");
  const scores = isScored ? agreement(model, source, dataset, predicted) : {};
  const preview = predicted.slice(0, PREVIEWED).join(", ") + (predicted.length > PREVIEWED ? ", …" : "");
  const rows = new Matrix(
    predicted.length,
    1,
    Float64Array.from(predicted, (_, row) => row + 1),
  );
  return {
    name: "predictions",
    table: { X: rows, featureNames: ["row"], y: predicted, labelName: "prediction" },
    sections: {
      ...scores,
      headlines: [
        { label: "Predicted", value: count(predicted.length, "row"), detail: preview },
        ...(scores.headlines ?? []),
      ],
    },
  };
}

function transform(model: Pipeline, { X, y }: Dataset) {
  const Z = model.transform(X);
  const sections: Sections = {
    headlines: [{ label: "Transformed", value: count(Z.rows, "row"), detail: `into ${count(Z.cols, "feature")}` }],
  };
  return { name: "features", table: { X: Z, y }, sections };
}

export async function applyModel({ file, source }: { file: File; source: Source }, tell: Tell): Promise<Outcome> {
  tell(`Applying ${file.name}`);
  const { model, notes } = await open(file);
  const { featureNames, labelName, categories, places, fillValues } = notes;
  const dataset = await parse(source, {
    expect: { features: model.nFeaturesIn, featureNames, labelName, categories, places },
  });
  if (fillValues !== undefined && cleaningOf(dataset).impute) {
    dataset.X = new Imputer().fit([fillValues]).transform(dataset.X);
    dataset.notes.push("Missing values were imputed from the training rows.");
  }
  const predicts = model.roles.some((role) => role === "classifier" || role === "clusterer");
  const { name, table, sections } = predicts ? predict(model, source, dataset) : transform(model, dataset);
  const csv = new File([encodeDataset(table, "csv") as BlobPart], `${stemOf(source.file)}-${name}.csv`);
  return {
    figures: renderSections({ ...sections, notes: [...dataset.notes, ...(sections.notes ?? [])] }),
    downloads: [{ label: `Download the ${name}`, file: csv }],
  };
}
