// Cross-validation, search and AutoClassifier are each written once, as a generator that asks for trials and is given
// their outcomes. Where the trials run is up to whoever drives it.
import type { Pipeline } from "../core/pipeline.js";
import type { Watch } from "../core/progress.js";
import { specOf } from "../core/spec.js";
import { reviveSteps, type Task } from "../core/tasks.js";
import { type Assignment, delegate } from "../core/workers/delegate.js";
import type { LabelledData } from "./labelled-data.js";
import type { Split } from "./splits.js";
import { frontKey, groupBy, isFailure, modelKey, type Outcome, runTrial, type Trial } from "./trial.js";

/** Trials that do not depend on each other. */
export interface Round {
  readonly trials: readonly Trial[];
  /** For each of the trials. */
  readonly deadline?: number;
  /** Called as each trial ends. */
  readonly onTrial?: (
    progress: { readonly done: number; readonly total: number },
    outcomes: readonly Outcome[],
  ) => void;
}

export type Plan<Result> = Generator<Round, Result, Outcome[][]>;

/** Larger trials share more, and smaller ones spread better over workers. It must not depend on how many there are. */
const FITS_PER_TRIAL = 24;

/** The models' positions, in batches that prepare the rows alike. A path is never cut. */
function batchesOf(models: readonly Pipeline[]): number[][] {
  return groupBy([...models.keys()], (i) => frontKey(models[i])).flatMap((alike) => {
    const fits = groupBy(alike, (i) => modelKey(models[i]));
    return Array.from({ length: Math.ceil(fits.length / FITS_PER_TRIAL) }, (_, batch) =>
      fits.slice(batch * FITS_PER_TRIAL, (batch + 1) * FITS_PER_TRIAL).flat(),
    );
  });
}

/** One round that tries some models on each split. For each split, it gives an outcome for each of them. */
export function* tryModels(
  work: readonly { readonly split: Split; readonly models: readonly Pipeline[] }[],
  pace: Omit<Round, "trials">,
): Plan<Outcome[][]> {
  const batches = work.flatMap(({ models }, s) => batchesOf(models).map((batch) => ({ s, batch })));
  const trials = batches.map(({ s, batch }) => ({ split: work[s].split, models: batch.map((i) => work[s].models[i]) }));
  const done = yield { trials, ...pace };
  const outcomes = work.map((): Outcome[] => []);
  for (const [t, { s, batch }] of batches.entries()) for (const [k, i] of batch.entries()) outcomes[s][i] = done[t][k];
  return outcomes;
}

/** Runs every trial on this thread. */
export function runPlan<Result>(plan: Plan<Result>, data: LabelledData, watch: Watch): Result {
  let step = plan.next();
  while (!step.done) {
    const round = step.value;
    const outcomes = round.trials.map((trial, i) => {
      const outcome = runTrial({ ...trial, deadline: round.deadline }, data, watch);
      round.onTrial?.({ done: i + 1, total: round.trials.length }, outcome);
      return outcome;
    });
    step = plan.next(outcomes);
  }
  return step.value;
}

const revived = (outcome: Outcome): Outcome =>
  isFailure(outcome) || outcome.steps === undefined ? outcome : { ...outcome, steps: reviveSteps(outcome.steps) };

/** Runs the trials of each round side by side in workers. The result is that of `runPlan`, however many there are. */
export function runPlanAsync<Result>(plan: Plan<Result>, assignment: Assignment): Promise<Result> {
  return delegate(assignment, async (run) => {
    let step = plan.next();
    while (!step.done) {
      const { trials, deadline, onTrial } = step.value;
      let done = 0;
      const running = trials.map(async ({ models, ...rest }) => {
        const task: Task = { kind: "trial", models: models.map(({ steps }) => steps.map(specOf)), deadline, ...rest };
        const outcomes = (await run(task)) as Outcome[];
        onTrial?.({ done: ++done, total: trials.length }, outcomes);
        return outcomes.map(revived);
      });
      step = plan.next(await Promise.all(running));
    }
    return step.value;
  });
}
