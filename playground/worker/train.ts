import {
  AutoClassifier,
  buildPipeline,
  crossValidateAsync,
  type Dataset,
  type Estimator,
  methods,
  type Pipeline,
  type PreparedData,
  type Progress,
  type SavedModel,
  saveWithNotes,
  trainModel,
} from "subspace-learn";
import { type Findings, type Ranking, renderReport, renderSections, sectionsOf } from "subspace-learn/report";
import { withoutFlags } from "../control-names.js";
import type { Choice, OnProgress, Outcome, Recipe, Source } from "../protocol.js";
import { prepare, sizeOf, stemOf } from "./data.js";

/** Of the folds on which single methods are scored. */
const SEED = 0;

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

function outcomeOf(name: string, saved: SavedModel, findings: Findings, source: Source, dataset: Dataset): Outcome {
  const { model, notes } = saved;
  const stem = `${stemOf(source.file)}-${name}`;
  const sections = sectionsOf(dataset, {
    ...findings,
    model,
    source: source.file.name,
    warnings: findings.warnings?.map(withoutFlags),
    notes: findings.notes?.map(withoutFlags),
  });
  const page = renderReport({ title: `${name} on ${source.file.name}`, subtitle: sizeOf(dataset), ...sections });
  const file = new File([saveWithNotes(model, notes) as BlobPart], `${stem}.safetensors`);
  return {
    figures: renderSections(sections),
    downloads: [
      { label: "Download the report", file: new File([page], `${stem}.html`, { type: "text/html" }) },
      { label: "Download the model", file },
    ],
    model: file,
  };
}

export async function scoreMethod({ source, recipe }: { source: Source; recipe: Recipe }, tell: OnProgress) {
  const { method, folds } = recipe;
  const data = await prepare(source, { folds });
  const { X, y, context, audit } = data;
  const { model } = pipelineOf(recipe, data);
  let done = 0;
  const report = (step = "") => tell(`${method}: ${done} of ${folds} folds done${step}`, done / folds);
  report();
  const { accuracy, balancedAccuracy, macroF1, auc, confusion, splits, predictions, classScores, seconds, warnings } =
    await crossValidateAsync(model, X, y, {
      ...context,
      folds,
      seed: SEED,
      onProgress: ({ iteration }) => report(`, iteration ${iteration}`),
      onSplit: (progress) => {
        done = progress.done;
        report();
      },
    });
  const ofFits = audit.separate(warnings);
  return {
    recipe,
    ranked: { method, description: describe(model, recipe), score: accuracy, seconds: seconds / folds },
    validation: { accuracy, balancedAccuracy, macroF1, auc, confusion, splits, predictions, classScores },
    remarks: ofFits.remarks,
    warnings: [...audit.warningsFor(splits), ...ofFits.warnings].map(withoutFlags),
  };
}

export type Scored = Awaited<ReturnType<typeof scoreMethod>>;

/** Fits a method that has been scored to all the rows, and draws it. */
export async function finishModel(
  { source, scored, ranking }: { source: Source; scored: Scored; ranking: Ranking },
  tell: OnProgress,
): Promise<Outcome> {
  const { recipe, validation, remarks, warnings } = scored;
  const data = await prepare(source, { folds: recipe.folds });
  const { X, y, context, dataset, audit } = data;
  const saved = pipelineOf(recipe, data);
  saved.model.fit(X, y, { ...context, ...watched(`Fitting ${recipe.method} to all rows`, tell) });
  tell("Drawing the report");
  const notes = [...new Set([...remarks, ...audit.separate(saved.model.warnings).remarks])];
  return outcomeOf(
    recipe.method,
    saved,
    { seed: SEED, validation, ranking, groups: context.groups, warnings, notes },
    source,
    dataset,
  );
}

export async function chooseModel(
  { source, options }: { source: Source; options: Choice["options"] },
  tell: OnProgress,
): Promise<Outcome> {
  const method = new AutoClassifier(options);
  const { dataset, audit } = await prepare(source, { folds: method.options.folds, nested: method.options.holdout > 0 });
  const stage = "Trying methods, scalings and options";
  tell(stage, 0);
  const trained = await trainModel(dataset, method, {
    groups: source.groups,
    onProgress: ({ iteration, maxIter }) => tell(stage, iteration / maxIter),
  });
  tell("Drawing the report");
  const { model, warnings } = trained;
  const findings = {
    seed: method.options.seed,
    groups: audit.groups,
    warnings,
    notes: audit.separate(model.warnings).remarks,
  };
  return outcomeOf(model.name, trained, findings, source, dataset);
}
