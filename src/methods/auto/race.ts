// Racing (Maron and Moore, 1994): candidates are tried split after split, and those clearly behind are eliminated.
import type { Label } from "../../core/labels.js";
import type { Watch } from "../../core/progress.js";
import type { Failure } from "../../core/tasks.js";
import { byMean, type Scores, type Scoring, scoresOverSplits } from "../../evaluation/class-scores.js";
import { type LabelledData, pick } from "../../evaluation/labelled-data.js";
import { errorOfGap, rowWeights } from "../../evaluation/paired-test.js";
import { runPlan, tryModels } from "../../evaluation/plan.js";
import type { Split } from "../../evaluation/splits.js";
import { groupBy, isFailure, modelKey } from "../../evaluation/trial.js";
import type { Candidate } from "./candidates.js";
import { BASELINES, nameOf } from "./families.js";

/** A gap of this many standard errors is taken to be real. */
const CLEAR_GAP = 1.96;

/** A candidate with its results so far. */
export interface ScoredCandidate extends Candidate {
  /** These two have an entry for each split that it has finished, in order. */
  readonly predictions: (readonly Label[])[];
  readonly seconds: number[];
  /** What `scoresOf` has worked out, by the number of splits. */
  readonly scores: Scores[];
  failure?: Failure;
}

export class Race {
  readonly candidates: ScoredCandidate[] = [];
  readonly y: readonly Label[];
  readonly splits: readonly Split[];
  readonly weights: readonly number[];
  readonly #scoring: Scoring;
  readonly #watch: Watch;
  readonly #truths: readonly (readonly Label[])[];

  constructor(y: readonly Label[], splits: readonly Split[], scoring: Scoring, watch: Watch) {
    this.#watch = watch;
    this.y = y;
    this.splits = splits;
    this.weights = rowWeights(y, scoring);
    this.#scoring = scoring;
    this.#truths = splits.map(({ test }) => pick(y, test));
  }

  add(candidates: readonly Candidate[]): ScoredCandidate[] {
    const added = candidates.map((candidate) => ({ ...candidate, predictions: [], scores: [], seconds: [] }));
    this.candidates.push(...added);
    return added;
  }

  /** Tries each on those of the first `upTo` splits that it has not yet seen. */
  advance(candidates: readonly ScoredCandidate[], upTo: number, deadline?: number): void {
    for (const data of new Set(candidates.map(({ input }) => input.data))) {
      const alike = candidates.filter(({ input }) => input.data === data);
      this.#advanceOn(data, alike, upTo, deadline);
    }
  }

  #advanceOn(data: LabelledData, candidates: readonly ScoredCandidate[], upTo: number, deadline?: number): void {
    const work = this.splits.slice(0, upTo).map((split, s) => {
      const waiting = candidates.filter(({ predictions, failure }) => predictions.length <= s && failure === undefined);
      return { split, waiting, models: waiting.map(({ model }) => model) };
    });
    const outcomes = runPlan(tryModels(work, { deadline }), data, this.#watch);
    for (const [s, { waiting }] of work.entries()) {
      for (const [k, candidate] of waiting.entries()) {
        const outcome = outcomes[s][k];
        if (candidate.failure !== undefined) continue;
        if (isFailure(outcome)) candidate.failure = outcome;
        else {
          candidate.predictions.push(outcome.predictions);
          candidate.seconds.push(outcome.seconds);
        }
      }
    }
  }

  /** Over the first `upTo` of the splits that it has seen. */
  scoresOf(candidate: ScoredCandidate, upTo = candidate.predictions.length): Scores {
    candidate.scores[upTo] ??= scoresOverSplits(this.#truths, candidate.predictions.slice(0, upTo), this.#scoring);
    return candidate.scores[upTo];
  }

  accuracyOf({ predictions }: ScoredCandidate): Scores {
    return scoresOverSplits(this.#truths, predictions, "accuracy");
  }

  /** Those with a score, best first. Having seen more splits comes before any score. */
  ranked(candidates: readonly ScoredCandidate[] = this.candidates): ScoredCandidate[] {
    return candidates
      .filter(
        ({ predictions, failure }) => predictions.length > 0 && (failure === undefined || failure.code === "ABORTED"),
      )
      .map((candidate) => ({ candidate, score: this.scoresOf(candidate) }))
      .sort((a, b) => b.score.folds.length - a.score.folds.length || byMean(a.score, b.score))
      .map(({ candidate }) => candidate);
  }

  /** The best candidate of each method, best first. */
  bestPerMethod(): ScoredCandidate[] {
    return groupBy(this.ranked(), ({ family }) => nameOf(family)).map(([best]) => best);
  }

  /** The first candidate of each baseline method, unless it has failed. */
  baselines(): ScoredCandidate[] {
    const firsts = BASELINES.flatMap((Method) => this.candidates.find(({ family }) => family.Method === Method) ?? []);
    return this.ranked(firsts);
  }

  /** On the splits that it has seen. */
  isClearlyBehind(candidate: ScoredCandidate, leader: ScoredCandidate): boolean {
    const [ours, theirs] = [candidate, leader].map((each) => this.scoresOf(each, candidate.predictions.length).mean);
    return theirs - ours > CLEAR_GAP * errorOfGap(this, candidate.predictions, leader.predictions) + 1e-12;
  }

  /** Those that are not clearly behind, and of them the baselines and the best `fits` of each method. A whole path counts as one fit. */
  survivors(candidates: readonly ScoredCandidate[], fits: number): ScoredCandidate[] {
    const [leader] = this.ranked();
    const close = this.ranked(candidates).filter((candidate) => !this.isClearlyBehind(candidate, leader));
    const kept = groupBy(close, ({ family }) => nameOf(family)).flatMap((sameMethod) =>
      groupBy(sameMethod, ({ model }) => modelKey(model))
        .slice(0, fits)
        .flat(),
    );
    kept.push(...this.baselines().filter((baseline) => close.includes(baseline)));
    return candidates.filter((candidate) => kept.includes(candidate));
  }
}
