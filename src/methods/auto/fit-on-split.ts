// A choice as one trial, which a worker can do: its predictions for the test rows and, if wanted, the model itself.
import { SubspaceError } from "../../core/errors.js";
import type { BaseEstimator } from "../../core/estimator.js";
import type { Watch } from "../../core/progress.js";
import { largestInRows } from "../../core/rows.js";
import { specOf } from "../../core/spec.js";
import { type LabelledData, pick } from "../../evaluation/labelled-data.js";
import type { Outcome, Success, Trial } from "../../evaluation/trial.js";
import type { Findings } from "./comparison.js";
import { logOf } from "./evidence.js";
import { jointProbabilities, leftOutProbabilities } from "./members.js";
import { sortedRows } from "./partition.js";
import { Selection, type SelectionOptions } from "./selection.js";
import { referenceOf } from "./typicality.js";
import { Workspace } from "./workspace.js";

export const STEPS_OF_PROGRESS = 100;

type Chooser = BaseEstimator & { readonly options: SelectionOptions };

function choose(
  model: Chooser,
  { split, keep }: Trial,
  data: LabelledData,
  workspace: Workspace,
  watch: Watch,
): Success {
  const start = performance.now();
  const history: number[] = [];
  const onProgress = (fraction: number, objective: number) => {
    while (keep && history.length < Math.round(fraction * STEPS_OF_PROGRESS)) {
      const iteration = history.push(objective);
      watch.onProgress?.({ method: model.name, iteration, maxIter: STEPS_OF_PROGRESS, objective });
    }
    if (watch.signal?.aborted) {
      throw new SubspaceError("ABORTED", `Fitting ${model.name} was aborted.`, { cause: watch.signal.reason });
    }
  };
  const selection = new Selection(data, split, workspace, model.options, { signal: watch.signal, onProgress });
  const [{ members, describe, splits }, { classes }] = [selection.choose(), selection];
  const probabilities = jointProbabilities(members, ({ scores }) => scores);
  const warnings = [...new Set(members.flatMap((member) => member.warnings))];
  const outcome = {
    predictions: Array.from(largestInRows(probabilities), (code) => classes[code]),
    scores: logOf(probabilities).toArray(),
    classes,
    warnings,
    seconds: (performance.now() - start) / 1000,
  };
  if (!keep) return outcome;

  const { seconds: timings, ...race } = describe();
  onProgress(1, race.results[0].score.mean);
  const weights = members.map(({ weight }) => weight);
  const findings: Findings = { ...race, weights, sharpness: members.map(({ sharpness }) => sharpness), holdout: null };
  const composite = { members: members.map((member) => member.steps()), findings };
  const { X, viewWidths = [X.cols] } = data;
  const { categorical } = model.options;
  const state = referenceOf(data, split.train, {
    classes,
    categorical,
    splits,
    probabilities: leftOutProbabilities(members),
  });
  const fitted = { features: X.cols, viewWidths, classes, state, history, converged: true, warnings, composite };
  return { ...outcome, timings, steps: [{ ...specOf(model), fitted }] };
}

/** An outcome for each labelling. What does not depend on the labels is computed for the first. */
export function fitOnSplit(model: Chooser, trial: Trial, data: LabelledData, watch: Watch): Outcome[] {
  const { train, test } = trial.split;
  const split = { train: sortedRows(data, train), test };
  let workspace: Workspace | undefined;
  return (trial.labelings ?? [pick(data.y, train)]).map((labels) => {
    const y = [...data.y];
    for (const [k, row] of train.entries()) y[row] = labels[k];
    try {
      workspace ??= new Workspace(data, split, model.options);
      return choose(model, { ...trial, split }, { ...data, y }, workspace, watch);
    } catch (error) {
      if (!(error instanceof SubspaceError) || watch.signal?.aborted) throw error;
      return { code: error.code, message: error.message };
    }
  });
}
