// From a job to what `fitMany` takes, with the same cleaning, classifier and notes as `subspace fit`.
import type { FitJob } from "../../batch/job-flow.js";
import { restoreSteps } from "../../core/estimator.js";
import { Pipeline } from "../../core/pipeline.js";
import type { ModelNotes } from "../../io/model/format.js";
import { KNeighborsClassifier } from "../../methods/classic/k-neighbors-classifier.js";
import { findMethod, methods } from "../../methods/registry.js";
import { cleaningSteps } from "../../preprocessing/cleaning.js";
import { cleaningOf } from "../cleaning.js";
import { readContext } from "../context.js";
import { readData } from "../data.js";
import { usageError } from "../flags.js";
import { optionsFromData } from "../images.js";
import { notesOf } from "../model-notes.js";
import { collectNotes } from "../output.js";
import { canonicalJson } from "./fingerprint.js";
import type { Job, Source } from "./jobs-file.js";

export interface Prepared {
  readonly fit: FitJob<never>;
  readonly modelNotes: ModelNotes;
  /** For the result line. */
  readonly facts: { readonly rows: number; readonly features: number; readonly notes: readonly string[] };
}

function sourceOf({ source, steps }: Job): Source {
  const supervised = steps.some(({ method }) => findMethod(method).declaration.supervised);
  return { ...source, labelsOptional: supervised ? undefined : true };
}

/** Equal for jobs that read the same data in the same way. */
export const readingKey = (job: Job) => canonicalJson(sourceOf(job));

export function readFor(job: Job) {
  const source = sourceOf(job);
  return collectNotes(async () => {
    const dataset = await readData(source.data, source);
    const context = await readContext(dataset, source);
    return { dataset, context, cleaning: cleaningOf(dataset, context.target), modelNotes: notesOf(dataset) };
  });
}

export function prepare(job: Job, { result, notes }: Awaited<ReturnType<typeof readFor>>): Prepared {
  const { dataset, context, cleaning, modelNotes } = result;
  const { X, y } = dataset;
  const specs = job.steps.map(({ method, options }) => ({
    method,
    options: { ...optionsFromData(method, dataset), ...options },
  }));
  const own = restoreSteps(specs, methods);
  const supervised = own.find((step) => step.needsLabels);
  if (supervised !== undefined && y.length === 0) {
    throw usageError(`${supervised.name} needs labels. Name their column with "label".`);
  }
  // Cleaning that the pipeline does itself is left to it.
  const added = cleaningSteps(cleaning).filter(({ name }) => !own.some((step) => step.name === name));
  const imputers = own[0].name === "Imputer" ? 1 : 0;
  const front = [...own.slice(0, imputers), ...added, ...own.slice(imputers)];

  const { roles } = own[own.length - 1];
  const predicts = roles.includes("classifier") || roles.includes("clusterer");
  const transforms = roles.includes("transformer");
  const back = y.length > 0 && transforms && !predicts ? [new KNeighborsClassifier({ nNeighbors: 1 })] : [];
  const transformSteps = transforms || own.length === 1 ? front.length : front.length - 1;
  return {
    fit: { model: new Pipeline([...front, ...back]), X, y, context },
    modelNotes: { ...modelNotes, transformSteps },
    facts: { rows: X.rows, features: X.cols, notes },
  };
}
