// From the steps that a user names to a pipeline that takes the data as it is, and predicts if it can.
import type { Estimator } from "../core/contract.js";
import type { MethodClass } from "../core/estimator.js";
import { Pipeline } from "../core/pipeline.js";
import type { Dataset } from "../io/data/dataset.js";
import type { SavedModel } from "../io/model/format.js";
import { KNeighborsClassifier } from "../methods/classic/k-neighbors-classifier.js";
import { cleaningSteps } from "../methods/preprocessing/cleaning.js";
import { requireLabels } from "./checks.js";
import type { PreparedData } from "./prepare-data.js";

export interface PipelineOptions {
  /** What labels the last step's output. By default the nearest neighbour, unless that step predicts for itself. */
  readonly classifier?: Estimator | false;
}

export const NEAREST_NEIGHBOR = { nNeighbors: 1 };

export const predictsItself = ({ roles }: Estimator) => roles.includes("classifier") || roles.includes("clusterer");

/** The options of a method that the data settle. */
export function optionsFromData({ declaration }: MethodClass, { imageShape }: Pick<Dataset, "imageShape">): object {
  return imageShape !== undefined && "imageShape" in declaration.options ? { imageShape } : {};
}

/** Cleaning that the steps begin with themselves is left to them. */
function withCleaning(own: readonly Estimator[], { cleaning }: PreparedData): Estimator[] {
  const end = own.findIndex(({ name }) => name !== "Imputer" && name !== "OneHotEncoder");
  const leading = end < 0 ? own : own.slice(0, end);
  const added = cleaningSteps(cleaning).filter(({ name }) => !leading.some((step) => step.name === name));
  const imputers = own[0].name === "Imputer" ? 1 : 0;
  return [...own.slice(0, imputers), ...added, ...own.slice(imputers)];
}

/** The steps behind the cleaning that the data needs, not yet fitted, and the notes to save them with. */
export function buildPipeline(
  data: PreparedData,
  steps: readonly Estimator[],
  { classifier }: PipelineOptions = {},
): SavedModel<Pipeline> {
  const own = new Pipeline(steps).steps;
  const last = own[own.length - 1];
  const supervised = own.find((step) => step.needsLabels);
  if (supervised !== undefined) requireLabels(data.dataset, supervised.name);

  const front = withCleaning(own, data);
  const transforms = last.roles.includes("transformer");
  const labeller = classifier ?? (!predictsItself(last) && new KNeighborsClassifier(NEAREST_NEIGHBOR));
  const back = labeller && transforms && data.y.length > 0 ? [labeller] : [];
  const transformSteps = transforms || own.length === 1 ? front.length : front.length - 1;
  return { model: new Pipeline([...front, ...back]), notes: { ...data.notes, transformSteps } };
}
