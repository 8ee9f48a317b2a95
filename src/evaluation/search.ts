import type { Estimator } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import { boolean, integer, resolveOptions, seed as seedOption } from "../core/options.js";
import { Pipeline } from "../core/pipeline.js";
import { Random } from "../core/random.js";
import type { AsyncOptions, Failure } from "../core/tasks.js";
import type { Rows } from "../core/views.js";
import { byMean, type Scores, type Scoring, scoringOption } from "./class-scores.js";
import { type Plan, runPlan } from "./plan.js";
import { dimensionsOf, everySetting, randomSettings, type SearchSpace, type Setting } from "./search-space.js";
import { isFailure, type Success } from "./trial.js";
import { type SplitScores, scoreSplits, startValidation, type ValidationOptions, validateAsync } from "./validation.js";

export interface SearchOptions extends ValidationOptions {
  /** By default, every option that declares a grid. */
  readonly grid?: SearchSpace;
  readonly scoring?: Scoring;
  /** Whether to fit the best model on all the rows, as it does by default. */
  readonly refit?: boolean;
}

export interface RandomSearchOptions extends SearchOptions {
  /** How many settings to draw: 30 by default. */
  readonly nCandidates?: number;
}

export interface Candidate extends SplitScores {
  readonly options: Setting;
  /** The one of its scores that ranks it. */
  readonly score: Scores;
}

export interface SearchResult<Model extends Estimator = Pipeline> {
  /** The model with the best options. */
  readonly model: Model;
  /** Its score made the choice, and so is a little high. */
  readonly best: Candidate;
  /** Best first; of equals, the one that was listed first. */
  readonly results: readonly Candidate[];
  readonly failed: readonly { readonly options: Setting; readonly reason: string }[];
  /** What could make the scores misleading, such as a rare class or identical rows. */
  readonly warnings: readonly string[];
}

const OPTIONS = {
  scoring: scoringOption,
  refit: boolean({ default: true, doc: "" }),
  nCandidates: integer({ default: 30, min: 1, max: 100_000, doc: "" }),
  seed: seedOption,
};

type SearchKind = "gridSearch" | "randomSearch";
type SearchArguments<Model> = readonly [Model, Rows, ArrayLike<Label>, RandomSearchOptions & AsyncOptions];

/** Checks the arguments. The plan's result holds the best model unfitted; `fitArguments` are there if it is to be fitted. */
function startSearch<Model extends Estimator>(
  kind: SearchKind,
  args: SearchArguments<Model>,
  others: readonly string[] = [],
) {
  const own = ["grid", "scoring", "refit", ...(kind === "randomSearch" ? ["nCandidates"] : [])];
  const validation = startValidation(kind, args, [...own, ...others]);
  const [estimator, , , given] = args;
  const picked = { scoring: given.scoring, refit: given.refit, nCandidates: given.nCandidates, seed: given.seed };
  const { scoring, refit, nCandidates, seed } = resolveOptions(kind, OPTIONS, picked);
  const dimensions = dimensionsOf(validation.model, given.grid);
  const settings =
    kind === "gridSearch" ? everySetting(dimensions) : randomSettings(dimensions, nCandidates, new Random(seed));

  // A value that is wrong in itself is the caller's slip. One that only clashes with another is a failed candidate.
  const built = settings.map((setting): Pipeline | Failure => {
    try {
      return validation.model.clone(setting);
    } catch (error) {
      if (error instanceof SubspaceError) return { code: error.code, message: error.message };
      throw error;
    }
  });
  for (const { key, step, option, field } of dimensions) {
    const { name, declaration } = validation.model.steps[step];
    const table = { [option]: declaration.options[option] };
    if (field === undefined) for (const setting of settings) resolveOptions(name, table, { [option]: setting[key] });
  }

  function* plan(): Plan<SearchResult<Model>> {
    const models = built.filter((model) => model instanceof Pipeline);
    const tried = yield* validation.run(models);
    const outcomesOf = new Map(models.map((model, i) => [model, tried.map((outcomes) => outcomes[i])]));
    const ranked: { candidate: Candidate; model: Pipeline }[] = [];
    const failures: (Failure & { options: Setting })[] = [];
    for (const [i, model] of built.entries()) {
      const outcomes = model instanceof Pipeline ? (outcomesOf.get(model) ?? []) : [model];
      const failure = outcomes.find(isFailure);
      if (failure !== undefined) failures.push({ ...failure, options: settings[i] });
      else if (model instanceof Pipeline) {
        const scores = scoreSplits(validation.data.y, validation.splits, outcomes as Success[]);
        ranked.push({ model, candidate: { options: settings[i], score: scores[scoring], ...scores } });
      }
    }
    if (ranked.length === 0)
      throw new SubspaceError(failures[0].code, `Every candidate failed. ${failures[0].message}`);
    const [best] = ranked.sort((a, b) => byMean(a.candidate.score, b.candidate.score));
    const model: Estimator = estimator instanceof Pipeline ? best.model : best.model.steps[0];
    return {
      model: model as Model,
      best: best.candidate,
      results: ranked.map(({ candidate }) => candidate),
      failed: failures.map(({ options, message }) => ({ options, reason: message })),
      warnings: validation.warnings,
    };
  }
  const { X, y, ...context } = validation.data;
  return {
    ...validation,
    plan: plan(),
    fitArguments: refit ? ([X, y, { ...context, ...validation.watch }] as const) : undefined,
  };
}

function search<Model extends Estimator>(kind: SearchKind, args: SearchArguments<Model>): SearchResult<Model> {
  const { plan, data, watch, fitArguments } = startSearch(kind, args);
  const result = runPlan(plan, data, watch);
  if (fitArguments !== undefined) result.model.fit(...fitArguments);
  return result;
}

async function searchAsync<Model extends Estimator>(kind: SearchKind, args: SearchArguments<Model>) {
  const { plan, fitArguments, ...validation } = startSearch(kind, args, ["pool"]);
  const result = await validateAsync(plan, validation, args[3]);
  if (fitArguments === undefined) return result;
  const [X, y, context] = fitArguments;
  await result.model.fitAsync(X, y, { ...context, pool: args[3].pool });
  return result;
}

/**
 * Cross-validates every combination of the values in `grid`. What the candidates share is computed once.
 *
 * @example gridSearch(new SVC(), X, y, { grid: { cost: [1, 10], "kernel.gammaScale": [0.5, 2] } }).model.predict(X)
 */
export function gridSearch<Model extends Estimator>(
  model: Model,
  X: Rows,
  y: ArrayLike<Label>,
  options: SearchOptions = {},
): SearchResult<Model> {
  return search("gridSearch", [model, X, y, options]);
}

/**
 * Like `gridSearch`, for combinations that are drawn at random. An option may also have an interval.
 *
 * @example randomSearch(new SVC(), X, y, { grid: { cost: { min: 0.1, max: 1000, log: true } }, nCandidates: 20 })
 */
export function randomSearch<Model extends Estimator>(
  model: Model,
  X: Rows,
  y: ArrayLike<Label>,
  options: RandomSearchOptions = {},
): SearchResult<Model> {
  return search("randomSearch", [model, X, y, options]);
}

/** `gridSearch` in workers. */
export function gridSearchAsync<Model extends Estimator>(
  model: Model,
  X: Rows,
  y: ArrayLike<Label>,
  options: SearchOptions & AsyncOptions = {},
): Promise<SearchResult<Model>> {
  return searchAsync("gridSearch", [model, X, y, options]);
}

/** `randomSearch` in workers. */
export function randomSearchAsync<Model extends Estimator>(
  model: Model,
  X: Rows,
  y: ArrayLike<Label>,
  options: RandomSearchOptions & AsyncOptions = {},
): Promise<SearchResult<Model>> {
  return searchAsync("randomSearch", [model, X, y, options]);
}
