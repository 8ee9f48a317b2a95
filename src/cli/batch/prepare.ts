// From a job to what `fitMany` takes.
import type { FitJob } from "../../batch/job-flow.js";
import { restoreSteps } from "../../core/estimator.js";
import type { ModelNotes } from "../../io/model/format.js";
import { findMethod, methods } from "../../methods/registry.js";
import type { Audit } from "../../workflow/audit/audit-dataset.js";
import { buildPipeline, optionsFromData } from "../../workflow/build-pipeline.js";
import { prepare } from "../context.js";
import { collectNotes } from "../output.js";
import { readForMethods } from "../train.js";
import { canonicalJson } from "./fingerprint.js";
import type { Job } from "./jobs-file.js";

export interface Prepared {
  readonly fit: FitJob<never>;
  readonly modelNotes: ModelNotes;
  readonly separate: Audit["separate"];
  /** For the result line. */
  readonly facts: {
    readonly rows: number;
    readonly features: number;
    readonly notes: readonly string[];
    readonly warnings: readonly string[];
  };
}

/** Equal for jobs that read the same data in the same way. */
export const readingKey = ({ source, steps }: Job) =>
  canonicalJson({ source, supervised: steps.some(({ method }) => findMethod(method).declaration.supervised) });

export function readFor({ source, steps }: Job) {
  return collectNotes(async () => {
    const { dataset, groups } = await readForMethods(
      source.data,
      source,
      steps.map(({ method }) => method),
    );
    return prepare(dataset, source, { groups });
  });
}

export function prepareJob(job: Job, { result: data, notes }: Awaited<ReturnType<typeof readFor>>): Prepared {
  const { X, y, context, dataset, audit } = data;
  const specs = job.steps.map(({ method, options }) => ({
    method,
    options: { ...optionsFromData(findMethod(method), dataset), ...options },
  }));
  const { model, notes: modelNotes } = buildPipeline(data, restoreSteps(specs, methods));
  return {
    fit: { model, X, y, context },
    modelNotes,
    separate: audit.separate,
    facts: { rows: X.rows, features: X.cols, notes, warnings: audit.warnings },
  };
}
