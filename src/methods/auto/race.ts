// Candidates are tried split after split, and those that fall clearly behind are not tried further.
import type { Label } from "../../core/labels.js";
import type { Failure } from "../../core/tasks.js";
import { byMean, classScores, type Scores, type Scoring, summarize } from "../../evaluation/class-scores.js";
import { pick } from "../../evaluation/labelled-data.js";
import { errorOfGap, type Predictions, rowWeights } from "../../evaluation/paired-test.js";
import { type Plan, type Round, tryModels } from "../../evaluation/plan.js";
import type { Split } from "../../evaluation/splits.js";
import { groupBy, isFailure, modelKey } from "../../evaluation/trial.js";
import type { Candidate } from "./candidates.js";
import { ANCHORS, nameOf } from "./families.js";

/** A gap of this many standard errors is taken to be real. */
const CLEAR_GAP = 1.96;

export interface Entrant extends Candidate {
  /** These three have an entry for each split that it has finished, in order. */
  readonly predictions: (readonly Label[])[];
  readonly scores: number[];
  readonly seconds: number[];
  failure?: Failure;
}

export type Pace = Omit<Round, "trials">;

export class Race {
  readonly entrants: Entrant[] = [];
  readonly y: readonly Label[];
  readonly splits: readonly Split[];
  readonly weights: readonly number[];
  readonly #scoring: Scoring;
  readonly #truths: readonly (readonly Label[])[];

  constructor(y: readonly Label[], splits: readonly Split[], scoring: Scoring) {
    this.y = y;
    this.splits = splits;
    this.weights = rowWeights(y, scoring);
    this.#scoring = scoring;
    this.#truths = splits.map(({ test }) => pick(y, test));
  }

  enter(candidates: readonly Candidate[]): Entrant[] {
    const entrants = candidates.map((candidate) => ({ ...candidate, predictions: [], scores: [], seconds: [] }));
    this.entrants.push(...entrants);
    return entrants;
  }

  /** Tries each on those of the first `upTo` splits that it has not yet seen. */
  *advance(entrants: readonly Entrant[], upTo: number, pace: Pace): Plan<void> {
    const work = this.splits.slice(0, upTo).map((split, s) => {
      const waiting = entrants.filter(({ scores, failure }) => scores.length <= s && failure === undefined);
      return { split, waiting, models: waiting.map(({ model }) => model) };
    });
    const outcomes = yield* tryModels(work, pace);
    for (const [s, { waiting }] of work.entries()) {
      for (const [k, entrant] of waiting.entries()) {
        const outcome = outcomes[s][k];
        if (entrant.failure !== undefined) continue;
        if (isFailure(outcome)) entrant.failure = outcome;
        else {
          entrant.predictions.push(outcome.predictions);
          entrant.scores.push(classScores(this.#truths[s], outcome.predictions)[this.#scoring]);
          entrant.seconds.push(outcome.seconds);
        }
      }
    }
  }

  scoresOf(predictions: Predictions, scoring = this.#scoring): Scores {
    return summarize(predictions.map((labels, s) => classScores(this.#truths[s], labels)[scoring]));
  }

  /** Those with a score, best first. Having seen more splits comes before any score. */
  ranked(entrants: readonly Entrant[] = this.entrants): Entrant[] {
    return entrants
      .filter(({ scores, failure }) => scores.length > 0 && (failure === undefined || failure.code === "ABORTED"))
      .map((entrant) => ({ entrant, score: summarize(entrant.scores) }))
      .sort((a, b) => b.score.folds.length - a.score.folds.length || byMean(a.score, b.score))
      .map(({ entrant }) => entrant);
  }

  /** The best entrant of each method, best first. */
  champions(): Entrant[] {
    return groupBy(this.ranked(), ({ family }) => nameOf(family)).map(([best]) => best);
  }

  /** The first entrant of each anchoring method, unless it has failed. */
  anchors(): Entrant[] {
    const firsts = ANCHORS.flatMap((Method) => this.entrants.find(({ family }) => family.Method === Method) ?? []);
    return this.ranked(firsts);
  }

  /** On the splits that it has seen. */
  isClearlyBehind(entrant: { predictions: Predictions; scores: readonly number[] }, leader: Entrant): boolean {
    const [ours, theirs] = [entrant, leader].map(
      ({ scores }) => summarize(scores.slice(0, entrant.scores.length)).mean,
    );
    return theirs - ours > CLEAR_GAP * errorOfGap(this, entrant.predictions, leader.predictions) + 1e-12;
  }

  /** Those that are not clearly behind, and of them the anchors and the best `fits` of each method. A whole path counts as one fit. */
  survivors(entrants: readonly Entrant[], fits: number): Entrant[] {
    const [leader] = this.ranked();
    const close = this.ranked(entrants).filter((entrant) => !this.isClearlyBehind(entrant, leader));
    const kept = groupBy(close, ({ family }) => nameOf(family)).flatMap((kin) =>
      groupBy(kin, ({ model }) => modelKey(model))
        .slice(0, fits)
        .flat(),
    );
    kept.push(...this.anchors().filter((anchor) => close.includes(anchor)));
    return entrants.filter((entrant) => kept.includes(entrant));
  }
}
