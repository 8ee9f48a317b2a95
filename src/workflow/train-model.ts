import type { AsyncFitContext, Estimator } from "../core/contract.js";
import { SubspaceError, suggestion } from "../core/errors.js";
import type { Pipeline } from "../core/pipeline.js";
import { chanceWarning } from "../evaluation/chance.js";
import type { Dataset } from "../io/data/dataset.js";
import type { SavedModel } from "../io/model/format.js";
import { AutoClassifier } from "../methods/auto/auto-classifier.js";
import { buildPipeline, type PipelineOptions } from "./build-pipeline.js";
import { requireLabels } from "./checks.js";
import { type PreparedData, type PrepareOptions, prepareData } from "./prepare-data.js";

export interface TrainOptions
  extends Pick<PrepareOptions, "groups" | "domains" | "target">,
    Pick<AsyncFitContext, "signal" | "onProgress" | "pool">,
    PipelineOptions {}

const OPTIONS = ["groups", "domains", "target", "signal", "onProgress", "pool", "classifier"];

export interface TrainedModel<Model extends Estimator = Estimator> extends SavedModel<Model> {
  /** What could make a score from this data untrue. Show these beside any figure. */
  readonly warnings: string[];
  /** What was done to the data, and what the fit had to say. */
  readonly remarks: string[];
}

/** The options of an AutoClassifier that the data settle. It cleans for itself, inside each of its splits. */
export function autoOptionsFor({ cleaning, dataset }: PreparedData) {
  return { ...cleaning, imageShape: dataset.color === "rgb" ? null : dataset.imageShape };
}

function buildAuto(data: PreparedData, { options }: AutoClassifier): SavedModel<AutoClassifier> {
  requireLabels(data.dataset, "AutoClassifier");
  const { impute, categorical, imageShape } = autoOptionsFor(data);
  const model = new AutoClassifier({
    ...options,
    impute: impute || options.impute,
    categorical: [...new Set([...categorical, ...options.categorical])],
    imageShape: options.imageShape === "auto" ? imageShape : options.imageShape,
  });
  return { model, notes: data.notes };
}

/**
 * Audits and cleans a data set, and fits a copy of the method to it, in workers. `writeModel` takes the result.
 *
 * @example
 * const trained = await trainModel(await readDataset("genes.gct", { labels: "genes.cls" }));
 * console.log(trained.model.comparison.holdout, trained.warnings);
 */
export function trainModel(
  dataset: Dataset,
  method?: AutoClassifier,
  options?: TrainOptions,
): Promise<TrainedModel<AutoClassifier>>;
export function trainModel(
  dataset: Dataset,
  method: Estimator | readonly Estimator[],
  options?: TrainOptions,
): Promise<TrainedModel<Pipeline>>;
export async function trainModel(
  dataset: Dataset,
  method: Estimator | readonly Estimator[] = new AutoClassifier(),
  options: TrainOptions = {},
): Promise<TrainedModel> {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined)
    throw new SubspaceError("INVALID_OPTION", `trainModel has no option "${unknown}".${suggestion(unknown, OPTIONS)}`);
  const { signal, onProgress, pool, classifier, ...preparing } = options;
  const isAuto = method instanceof AutoClassifier;
  const data = prepareData(dataset, {
    ...preparing,
    ...(isAuto && { folds: method.options.folds, nested: method.options.holdout > 0 }),
  });
  const { model: untrained, notes } = isAuto
    ? buildAuto(data, method)
    : buildPipeline(data, [method].flat(), { classifier });
  const { X, y, context, audit, remarks } = data;
  const model = await untrained
    .clone()
    .fitAsync(X, y.length > 0 ? y : undefined, { ...context, signal, onProgress, pool });
  const ofFit = audit.separate(model.warnings);
  const chance = model instanceof AutoClassifier ? chanceWarning(model.comparison.holdout) : undefined;
  return {
    model,
    notes,
    warnings: [...audit.warnings, ...ofFit.warnings],
    remarks: [...remarks, ...ofFit.remarks, ...(chance ? [chance] : [])],
  };
}
