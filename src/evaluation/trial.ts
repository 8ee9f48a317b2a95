// The unit of all validation: some models, fitted on one split's training rows and applied to its test rows.
import { ALONG, type FitContext, isClassifier, ON_SPLIT, type Transformer } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import { type BaseEstimator, captureStep } from "../core/estimator.js";
import type { FittedStep } from "../core/fitted.js";
import type { Label } from "../core/labels.js";
import { withMemo } from "../core/memo.js";
import { handOn, Pipeline } from "../core/pipeline.js";
import type { Progress, Watch } from "../core/progress.js";
import type { Failure } from "../core/tasks.js";
import type { Rows } from "../core/views.js";
import { contextOfRows, type LabelledData, pick } from "./labelled-data.js";
import type { Split } from "./splits.js";

export interface Trial {
  readonly models: readonly Pipeline[];
  readonly split: Split;
  /** At this `Date.now()`, an iterative fit is ended and no other is started. Their failure is "ABORTED". */
  readonly deadline?: number;
  /** Whether the fitted steps are wanted too. */
  readonly keep?: boolean;
  /** Whether the class scores of the test rows are wanted too. */
  readonly scores?: boolean;
  /** Labels for the training rows, in place of the data's. The trial then has one model, and an outcome for each list. */
  readonly labelings?: readonly (readonly Label[])[];
}

export interface Success {
  readonly predictions: readonly Label[];
  /** If they were asked for, and the model has a `decisionFunction`: for each test row, a score for each of `classes`. */
  readonly scores?: readonly (readonly number[])[];
  /** Those of the training rows. */
  readonly classes?: readonly Label[];
  /** The time of its own steps, and the whole of any that it shared. */
  readonly seconds: number;
  readonly warnings: readonly string[];
  readonly steps?: readonly FittedStep[];
  /** From a kept step that compared other models: the time of each. */
  readonly timings?: readonly number[];
}

/** An estimator that needs no copy of a split's rows. */
export interface FitsOnSplit {
  [ON_SPLIT](trial: Trial, data: LabelledData, watch: Watch): Outcome[];
}

export type Outcome = Success | Failure;

export const isFailure = (outcome: Outcome): outcome is Failure => "code" in outcome;

/** For each test row, a score for each of `classes`. One that the training rows lacked gets what `absent` gives. */
export function scoresFor(
  classes: readonly Label[],
  { scores = [], classes: own = [] }: Success,
  absent: (row: readonly number[]) => number,
): number[][] {
  const columns = classes.map((label) => own.indexOf(label));
  return scores.map((row) => columns.map((column) => row[column] ?? absent(row)));
}

const OUT_OF_TIME: Failure = { code: "ABORTED", message: "There was no time for it." };

/** Fewer values than this are fitted faster one by one than along a path. */
const SHORTEST_PATH = 3;

/** The rows as the steps so far have left them. */
interface Stage {
  readonly train: Rows;
  readonly test: Rows;
  /** Of the training rows. */
  readonly labels: readonly Label[];
  readonly context: FitContext;
  readonly seconds: number;
  readonly warnings: readonly string[];
  /** Those that led here, if they are to be kept. */
  readonly steps?: readonly FittedStep[];
}

/** What remains of one model. */
interface Branch {
  readonly index: number;
  readonly steps: readonly BaseEstimator[];
}

function pathValue({ declaration: { pathOption }, options }: BaseEstimator): number | undefined {
  const value = pathOption === undefined ? undefined : options[pathOption];
  return typeof value === "number" ? value : undefined;
}

/** Equal for steps whose fit can be shared: the same leading step, or last steps that lie on one path. */
function sharingKey(step: BaseEstimator, isLast: boolean): string {
  const keys = keysOf.get(step) ?? [makeSharingKey(step, false), makeSharingKey(step, true)];
  keysOf.set(step, keys);
  return keys[Number(isLast)];
}

// A step's options never change, and a race asks for its keys on every split.
const keysOf = new WeakMap<BaseEstimator, readonly string[]>();

function makeSharingKey(step: BaseEstimator, isLast: boolean): string {
  const { pathOption } = step.declaration;
  const ignored = isLast && pathOption !== undefined && pathValue(step) !== undefined && { [pathOption]: "any" };
  return JSON.stringify([step.name, isLast, { ...step.options, ...ignored }]);
}

export function groupBy<T>(items: readonly T[], keyOf: (item: T) => string): T[][] {
  const groups = new Map<string, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return [...groups.values()];
}

class TrialRun {
  readonly outcomes: Outcome[] = [];
  readonly #deadline: number;
  readonly #watch: Watch;
  readonly #wantsScores: boolean;

  constructor({ deadline = Infinity, scores = false }: Trial, watch: Watch) {
    this.#wantsScores = scores;
    this.#deadline = deadline;
    this.#watch = watch;
  }

  /** Walks the models as a tree, so that a step which several begin with is fitted once. */
  descend(stage: Stage, branches: readonly Branch[]): void {
    for (const group of groupBy(branches, ({ steps }) => sharingKey(steps[0], steps.length === 1))) {
      if (group[0].steps.length > 1) this.#attempt(group, () => this.#advance(stage, group));
      else
        for (const branch of this.#followPath(stage, group)) this.#attempt([branch], () => this.#finish(stage, branch));
    }
  }

  /** One model under each labelling. Its leading unsupervised steps are fitted once. */
  relabel(stage: Stage, steps: readonly BaseEstimator[], labelings: readonly (readonly Label[])[]): void {
    const branches = labelings.map((_, index) => ({ index, steps }));
    if (steps.length > 1 && !steps[0].needsLabels)
      this.#attempt(branches, () => this.relabel(this.#after(stage, branches[0]), steps.slice(1), labelings));
    else for (const branch of branches) this.descend({ ...stage, labels: labelings[branch.index] }, [branch]);
  }

  #advance(stage: Stage, group: readonly Branch[]): void {
    this.descend(
      this.#after(stage, group[0]),
      group.map(({ index, steps }) => ({ index, steps: steps.slice(1) })),
    );
  }

  /** The rows as the branch's next step leaves them. */
  #after(stage: Stage, branch: Branch): Stage {
    const start = performance.now();
    const step = this.#fit(stage, branch) as BaseEstimator & Transformer;
    const { target } = stage.context;
    return {
      labels: stage.labels,
      train: handOn(step, stage.train),
      test: handOn(step, stage.test),
      context: { ...stage.context, viewWidths: undefined, target: target && handOn(step, target) },
      ...spent(stage, start, step),
    };
  }

  #finish(stage: Stage, branch: Branch): void {
    const start = performance.now();
    const step = this.#fit(stage, branch);
    this.outcomes[branch.index] = {
      ...((this.#wantsScores && scoredBy(step, stage.test)) || {
        predictions: new Pipeline([step]).predict(stage.test),
      }),
      ...spent(stage, start, step),
    };
  }

  /** Returns the branches that are left for ordinary fits, which also give any failure its proper reason. */
  #followPath(stage: Stage, group: readonly Branch[]): readonly Branch[] {
    const values = group.flatMap(({ steps }) => pathValue(steps[0]) ?? []);
    if (values.length < SHORTEST_PATH || stage.steps !== undefined || this.#wantsScores) return group;
    const start = performance.now();
    let along: (Label[] | undefined)[] = [];
    this.#attempt(group, () => {
      along = group[0].steps[0][ALONG](stage.train, stage.labels, this.#watched(stage), stage.test, values);
    });
    for (const [k, predictions] of along.entries()) {
      if (predictions !== undefined) this.outcomes[group[k].index] = { predictions, ...spent(stage, start) };
    }
    return group.filter((_, k) => along[k] === undefined);
  }

  #fit(stage: Stage, { steps }: Branch): BaseEstimator {
    return steps[0].clone().fit(stage.train, stage.labels, this.#watched(stage));
  }

  #watched({ context }: Stage): FitContext {
    const onProgress = (progress: Progress) => {
      this.#stopIfLate();
      this.#watch.onProgress?.(progress);
    };
    return { ...context, signal: this.#watch.signal, onProgress };
  }

  #stopIfLate(): void {
    if (Date.now() >= this.#deadline) throw new SubspaceError(OUT_OF_TIME.code, OUT_OF_TIME.message);
  }

  #attempt(branches: readonly Branch[], work: () => void): void {
    try {
      this.#stopIfLate();
      work();
    } catch (error) {
      if (!(error instanceof SubspaceError) || this.#watch.signal?.aborted) throw error;
      for (const { index } of branches) this.outcomes[index] = { code: error.code, message: error.message };
    }
  }
}

/** The largest score is the prediction, which saves a second pass: for some methods that is most of the work. */
function scoredBy(step: BaseEstimator, test: Rows): Pick<Success, "predictions" | "scores" | "classes"> | undefined {
  if (!isClassifier(step) || step.decisionFunction === undefined) return undefined;
  const [scores, { classes }] = [step.decisionFunction(test).toArray(), step];
  const largest = (row: readonly number[]) => row.reduce((best, score, k) => (score > row[best] ? k : best), 0);
  return { predictions: scores.map((row) => classes[largest(row)]), scores, classes };
}

function spent(stage: Stage, start: number, step?: BaseEstimator) {
  return {
    seconds: stage.seconds + (performance.now() - start) / 1000,
    warnings: [...stage.warnings, ...(step?.warnings ?? [])],
    ...(stage.steps && step && { steps: [...stage.steps, captureStep(step)] }),
  };
}

/** An outcome for each model. Every step is a fresh clone, and sees the training rows alone. */
export function runTrial(trial: Trial, data: LabelledData, watch: Watch = {}): Outcome[] {
  const { X, y, domains, groups, target, viewWidths } = data;
  const { models, split, keep, labelings } = trial;
  const [[first, ...others]] = models.map(({ steps }) => steps);
  if (models.length === 1 && others.length === 0 && ON_SPLIT in first && trial.deadline === undefined) {
    return (first as FitsOnSplit)[ON_SPLIT](trial, data, watch);
  }
  const { train, test } = split;
  const columns = models[0].takesKernelMatrix ? X.selectColumns(train) : X;
  const context = contextOfRows({ domains, groups, target, viewWidths }, train);
  const stage = {
    train: columns.selectRows(train),
    test: columns.selectRows(test),
    labels: pick(y, train),
    context,
    seconds: 0,
    warnings: [],
    steps: keep ? [] : undefined,
  };
  const run = new TrialRun(trial, watch);
  const descend = () =>
    run.descend(
      stage,
      models.map(({ steps }, index) => ({ index, steps })),
    );
  if (labelings !== undefined) withMemo(() => run.relabel(stage, models[0].steps, labelings));
  else if (groupBy(models, modelKey).length > 1) withMemo(descend);
  else descend();
  return run.outcomes;
}

/** Equal for models that differ only along a path. */
export const modelKey = ({ steps }: Pipeline): string =>
  steps.map((step, i) => sharingKey(step, i === steps.length - 1)).join();

/** Equal for models that prepare the rows alike: those whose leading unsupervised steps are the same. */
export function frontKey({ steps }: Pipeline): string {
  const end = steps.findIndex((step) => step.needsLabels);
  return steps
    .slice(0, end)
    .map((step) => sharingKey(step, false))
    .join();
}
