// Cross-validation, search and AutoClassifier are each written once, as a generator that asks for trials and is given
// their outcomes. Where the trials run is up to whoever drives it.
import type { LabelledData } from "./labelled-data.js";
import { type Outcome, runTrial, type Trial, type Watch } from "./trial.js";

/** Trials that do not depend on each other. */
export interface Round {
  readonly trials: readonly Trial[];
  /** On the clock of `performance.now`. */
  readonly deadline?: number;
  /** Called as each trial ends. */
  readonly onTrial?: () => void;
}

export type Plan<Result> = Generator<Round, Result, Outcome[][]>;

/** The trial, with the time that the round has left as it starts. */
export function timed(trial: Trial, { deadline }: Round): Trial {
  return deadline === undefined ? trial : { ...trial, seconds: (deadline - performance.now()) / 1000 };
}

/** Runs every trial on this thread. */
export function runPlan<Result>(plan: Plan<Result>, data: LabelledData, watch: Watch): Result {
  let step = plan.next();
  while (!step.done) {
    const round = step.value;
    const outcomes = round.trials.map((trial) => {
      const outcome = runTrial(timed(trial, round), data, watch);
      round.onTrial?.();
      return outcome;
    });
    step = plan.next(outcomes);
  }
  return step.value;
}
