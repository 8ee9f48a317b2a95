// AutoClassifier's whole fit: one choice on all the rows, and the same choice again for each share that is held out.
import { UPSTREAM } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import { type BaseEstimator, restoreSteps } from "../../core/estimator.js";
import type { Composite, FittedStep } from "../../core/fitted.js";
import { Pipeline } from "../../core/pipeline.js";
import type { Progress } from "../../core/progress.js";
import type { Tensors } from "../../core/state.js";
import type { Pool } from "../../core/tasks.js";
import type { Training } from "../../core/training.js";
import { checkDesign } from "../../evaluation/design-checks.js";
import { type LabelledData, readLabelled } from "../../evaluation/labelled-data.js";
import { type Plan, runPlan, runPlanAsync } from "../../evaluation/plan.js";
import type { Split } from "../../evaluation/splits.js";
import { isFailure, type Outcome, type Success, type Trial } from "../../evaluation/trial.js";
import { STEP_CLASSES } from "./candidates.js";
import { estimateFrom } from "./estimate.js";
import { STEPS_OF_PROGRESS } from "./fit-on-split.js";
import { holdoutSplits, MOST_CHOOSING, sortedRows } from "./partition.js";
import type { SelectionOptions } from "./selection.js";

export interface Choice {
  readonly composite: Composite;
  readonly state: Tensors;
  /** For each of the findings' results. */
  readonly timings: readonly number[];
  readonly warnings: readonly string[];
}

const SAW_LABELS =
  "An earlier step of the Pipeline learnt from all the labels, so the scores in results and the probabilities are " +
  "too high. Only holdout, for which that step was fitted again without the held-out rows, can be trusted.";

export class NestedFit {
  readonly #training: Training;
  /** It holds out nothing, and has its share of the time. */
  readonly #chooser: BaseEstimator;
  readonly #data: LabelledData;
  /** The rows as they were before any step learnt from their labels, and those steps. */
  readonly #original: LabelledData;
  readonly #upstream: readonly BaseEstimator[];
  readonly #splits: readonly Split[];
  readonly #warnings: readonly string[];
  /** The final choice's history, as far as it is known. */
  #history: readonly number[] = [];
  #tested = 0;

  constructor(model: BaseEstimator & { readonly options: SelectionOptions }, training: Training) {
    const { samples, labels, classes, context } = training;
    const y = Array.from(labels, (code) => classes[code]);
    const upstream = context[UPSTREAM];
    const data = readLabelled(model, samples, y, context);
    const original = upstream ? readLabelled(upstream.steps[0], upstream.X, y, upstream.context) : data;
    const { groups, warnings } = checkDesign(original);
    this.#training = training;
    this.#data = { ...data, groups };
    this.#original = { ...original, groups };
    this.#upstream = upstream ? new Pipeline(upstream.steps).steps : [];
    this.#splits = holdoutSplits(this.#original, model.options);
    this.#warnings = [...warnings, ...(upstream ? [SAW_LABELS] : [])];
    const { timeLimit } = model.options;
    this.#chooser = model.clone({ holdout: 0, timeLimit: timeLimit && timeLimit / (this.#splits.length + 1) });
  }

  run(): Choice {
    const { signal } = this.#training.context;
    const watch = { signal, onProgress: this.#follow };
    if (this.#choosesOnce) return this.#conclude(runPlan(this.#planOneChoice(), this.#data, watch));
    const final = runPlan(this.#plan([this.#finalTrial]), this.#data, watch);
    const tests = isFailure(final[0]) ? [] : runPlan(this.#plan(this.#tests), this.#original, { signal });
    return this.#conclude([...final, ...tests]);
  }

  /** A Pipeline of several steps is fitted in one worker, so here nothing is upstream. */
  async runAsync(pool: Pool | undefined): Promise<Choice> {
    const { method, context } = this.#training;
    const plan = this.#choosesOnce ? this.#planOneChoice() : this.#plan([this.#finalTrial, ...this.#tests]);
    const outcomes = await runPlanAsync(plan, {
      activity: `Fitting ${method}`,
      data: this.#data,
      classes: [this.#chooser.constructor],
      signal: context.signal,
      onProgress: this.#follow,
      pool,
    });
    return this.#conclude(outcomes);
  }

  /** With more training rows than a choice looks at, a second choice would be no better informed. */
  get #choosesOnce(): boolean {
    return this.#splits.length === 1 && this.#splits[0].train.length > MOST_CHOOSING && this.#upstream.length === 0;
  }

  get #finalTrial(): Trial {
    const split = { train: [...this.#data.y.keys()], test: [0] };
    return { models: [new Pipeline([this.#chooser])], split, keep: true };
  }

  get #tests(): Trial[] {
    const models = [new Pipeline([...this.#upstream, this.#chooser])];
    return this.#splits.map((split) => ({ models, split, scores: true }));
  }

  *#plan(trials: readonly Trial[]): Plan<Outcome[]> {
    const onTrial = (_: unknown, [outcome]: readonly Outcome[]) => {
      const history = isFailure(outcome) ? undefined : outcome.steps?.[0].fitted.history;
      if (history === undefined) this.#tested++;
      else this.#history = history;
      this.#report();
    };
    return (yield { trials, onTrial }).flat();
  }

  /** The choice that was tested is the final one, and its members learn again from all the rows. */
  *#planOneChoice(): Plan<Outcome[]> {
    const [tested] = yield* this.#plan([{ ...this.#tests[0], keep: true }]);
    if (isFailure(tested)) return [tested];
    const [step] = tested.steps as FittedStep[];
    const { members, findings } = step.fitted.composite as Composite;
    const split = { train: sortedRows(this.#data), test: [0] };
    const models = members.map((steps) => new Pipeline(restoreSteps(steps, STEP_CLASSES)).clone());
    const refits = (yield { trials: models.map((model) => ({ models: [model], split, keep: true })) }).flat();
    this.#tested++;
    this.#report();
    const failure = refits.find(isFailure);
    if (failure !== undefined) {
      const warning = `The model has not learnt from the held-out rows, as the fit on all of them failed. ${failure.message}`;
      return [{ ...tested, warnings: [...tested.warnings, warning] }, tested];
    }
    const composite = { members: (refits as Success[]).map(({ steps }) => steps as FittedStep[]), findings };
    return [{ ...tested, steps: [{ ...step, fitted: { ...step.fitted, composite } }] }, tested];
  }

  /** A worker may leave out some reports, and then the rest wait for the whole history. */
  readonly #follow = ({ iteration, objective }: Progress): void => {
    if (iteration === this.#history.length + 1) this.#history = [...this.#history, objective];
    this.#report();
  };

  /** The tests count only after the final choice, so that the history does not depend on which worker is first. */
  #report(): void {
    const [known, { history }, choices] = [this.#history, this.#training, this.#splits.length + 1];
    const done = known.length < STEPS_OF_PROGRESS ? known.length : STEPS_OF_PROGRESS * (1 + this.#tested);
    while ((history.length + 1) * choices <= done) {
      const iteration = history.length + 1;
      const objective = known[Math.min(iteration * choices, STEPS_OF_PROGRESS) - 1];
      this.#training.report({ iteration, maxIter: STEPS_OF_PROGRESS, objective });
    }
  }

  #conclude([final, ...tests]: readonly Outcome[]): Choice {
    if (isFailure(final)) throw new SubspaceError(final.code, final.message);
    const [{ fitted }] = final.steps as FittedStep[];
    const { members, findings } = fitted.composite as Composite;
    const { holdout, warnings } = estimateFrom(this.#original, this.#training.classes, this.#splits, tests);
    return {
      composite: { members, findings: { ...findings, holdout } },
      state: fitted.state,
      timings: final.timings ?? [],
      warnings: [...this.#warnings, ...warnings, ...final.warnings],
    };
  }
}
