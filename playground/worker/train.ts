import {
  AutoClassifier,
  buildPipeline,
  confusionMatrix,
  crossValidateAsync,
  type Dataset,
  type Estimator,
  groupKFold,
  type Label,
  methods,
  type Pipeline,
  type PreparedData,
  type Progress,
  saveWithNotes,
  trainModel,
} from "subspace-learn";
import { picturesOf, type Ranking, renderReport, renderSections, type Sections } from "subspace-learn/report";
import { type Choice, messageOf, type OnProgress, type Outcome, type Recipe, type Source } from "../protocol.js";
import { pictureOptions, prepare, read, sizeOf, stemOf } from "./data.js";

function create(name: string, options: object = {}): Estimator {
  const Method = methods.find(({ declaration }) => declaration.name === name);
  if (Method === undefined) throw new Error(`There is no method "${name}".`);
  return new Method(options);
}

const pipelineOf = ({ method, options, scaler }: Recipe, data: PreparedData) =>
  buildPipeline(data, [...(scaler === "" ? [] : [create(scaler)]), create(method, options)]);

function describe({ steps }: Pipeline, { method, options }: Choice): string {
  const settings = Object.entries(options).map(
    ([name, value]) => `${name} ${JSON.stringify(value).replaceAll('"', "")}`,
  );
  return steps
    .map(({ name }) => (name === method && settings.length > 0 ? `${name}(${settings.join(", ")})` : name))
    .join(" → ");
}

function watched(stage: string, tell: OnProgress) {
  tell(stage);
  return {
    onProgress: ({ iteration, maxIter }: Progress) => tell(`${stage}, iteration ${iteration}`, iteration / maxIter),
  };
}

/** Fits a copy without some rows, so that the pictures can show rows that it has not seen. */
function picturesWithout(
  heldOut: readonly number[],
  model: Pipeline,
  source: Source,
  dataset: Dataset,
  tell: OnProgress,
): Sections {
  const { X, y } = dataset;
  const unseen = new Set(heldOut);
  const train = [...y.keys()].filter((row) => !unseen.has(row));
  try {
    const copy = model.clone().fit(
      X.selectRows(train),
      train.map((row) => y[row]),
      watched("Fitting for the pictures", tell),
    );
    return picturesOf(copy, X, y, { ...pictureOptions(source, dataset), heldOut });
  } catch (error) {
    return { notes: [`There are no pictures of the model. ${messageOf(error)}`] };
  }
}

const firstFold = (y: readonly Label[], groups: readonly Label[]) =>
  groupKFold(y, groups, { folds: Math.min(5, new Set(groups).size) })[0].test;

function outcomeOf(name: string, model: Uint8Array, sections: Sections, source: Source, dataset: Dataset): Outcome {
  const stem = `${stemOf(source.file)}-${name}`;
  const page = renderReport({ title: `${name} on ${source.file.name}`, subtitle: sizeOf(dataset), ...sections });
  return {
    figures: renderSections(sections),
    downloads: [
      { label: "Download the model", file: new File([model as BlobPart], `${stem}.safetensors`) },
      { label: "Download the report", file: new File([page], `${stem}.html`, { type: "text/html" }) },
    ],
  };
}

export async function scoreMethod({ source, recipe }: { source: Source; recipe: Recipe }, tell: OnProgress) {
  const { method, folds } = recipe;
  const data = await prepare(source, folds);
  const { X, y, context, audit } = data;
  const { model } = pipelineOf(recipe, data);
  let done = 0;
  const report = (step = "") => tell(`${method}: ${done} of ${folds} folds done${step}`, done / folds);
  report();
  const { accuracy, balancedAccuracy, macroF1, auc, splits, predictions, seconds, warnings } = await crossValidateAsync(
    model,
    X,
    y,
    {
      ...context,
      folds,
      onProgress: ({ iteration }) => report(`, iteration ${iteration}`),
      onSplit: (progress) => {
        done = progress.done;
        report();
      },
    },
  );
  const ofFits = audit.separate(warnings);
  return {
    recipe,
    ranked: { method, description: describe(model, recipe), score: accuracy, seconds: seconds / folds },
    scores: { accuracy, balancedAccuracy, macroF1, auc },
    tested: splits.map(({ test }) => test),
    predictions,
    remarks: ofFits.remarks,
    warnings: [...audit.warningsFor(splits), ...ofFits.warnings],
  };
}

export type Scored = Awaited<ReturnType<typeof scoreMethod>>;

/** Fits a method that has been scored to all the rows, and draws it. */
export async function finishModel(
  { source, scored, ranking }: { source: Source; scored: Scored; ranking: Ranking },
  tell: OnProgress,
): Promise<Outcome> {
  const { recipe, scores, tested, predictions, remarks, warnings } = scored;
  const data = await prepare(source, recipe.folds);
  const { X, y, context, dataset } = data;
  const { model, notes: modelNotes } = pipelineOf(recipe, data);
  model.fit(X, y, { ...context, ...watched(`Fitting ${recipe.method} to all rows`, tell) });
  const confusion = confusionMatrix(
    tested.flat().map((row) => y[row]),
    predictions.flat(),
  );
  const { notes = [], ...pictures } = picturesWithout(tested[0], model, source, dataset, tell);
  const origin = "The pictures of the model come from the first fold. The model to download has learnt from all rows.";
  const sections = {
    validation: { ...scores, confusion },
    warnings,
    ranking,
    ...pictures,
    notes: [origin, ...notes, ...new Set([...remarks, ...data.audit.separate(model.warnings).remarks])],
  };
  return outcomeOf(recipe.method, saveWithNotes(model, modelNotes), sections, source, dataset);
}

export async function chooseModel(
  { source, options }: { source: Source; options: Choice["options"] },
  tell: OnProgress,
): Promise<Outcome> {
  const dataset = await read(source);
  const stage = "Trying methods, scalings and options";
  tell(stage, 0);
  const {
    model,
    notes: modelNotes,
    warnings,
  } = await trainModel(dataset, new AutoClassifier(options), {
    onProgress: ({ iteration, maxIter }) => tell(stage, iteration / maxIter),
  });
  const { comparison } = model;
  const { y, context, audit } = await prepare(source);
  const held = comparison.holdout?.rows ?? [];
  // If every row was held out in turn, the pictures need a share of their own.
  const unseen = held.length < y.length ? held : firstFold(y, Array.from(context.groups ?? y.keys()));
  const { notes, ...pictures } = picturesWithout(unseen, model.members[0], source, dataset, tell);
  const origin = `The pictures of the model are of ${comparison.chosen[0]}. The model to download has learnt from all rows.`;
  const sections = {
    comparison,
    warnings,
    ...pictures,
    notes: [...(notes ?? [origin]), ...audit.separate(model.warnings).remarks],
  };
  return outcomeOf(model.name, saveWithNotes(model, modelNotes), sections, source, dataset);
}
