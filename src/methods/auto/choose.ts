// AutoClassifier's plan: race the candidates, take the best, score them on the held-out rows, and fit them.

import { SubspaceError } from "../../core/errors.js";
import type { Composite, FittedStep } from "../../core/fitted.js";
import { type Scoring, summarize } from "../../evaluation/class-scores.js";
import type { LabelledData } from "../../evaluation/labelled-data.js";
import type { Plan } from "../../evaluation/plan.js";
import type { Split } from "../../evaluation/splits.js";
import { isFailure, type Success } from "../../evaluation/trial.js";
import { checkImages, guessImageShape, type ImageShape } from "../image/image-shape.js";
import type { Cleaning } from "../preprocessing/cleaning.js";
import { candidatesOf, chooseFamilies, type MethodFilter, scalingsFor } from "./candidates.js";
import type { Family, Shape } from "./families.js";
import { describeRace, scoreHoldout } from "./findings.js";
import { type Partition, type PartitionOptions, partition } from "./partition.js";
import { Race, type RoundOptions, type ScoredCandidate } from "./race.js";
import { vote } from "./vote.js";

export interface ChoiceOptions extends Cleaning, MethodFilter, PartitionOptions {
  readonly scoring: Scoring;
  readonly maxVoters: number;
  readonly imageShape: ImageShape | "auto" | null;
}

export interface Choice extends Composite {
  /** For each of the findings' results. */
  readonly seconds: readonly number[];
  readonly warnings: readonly string[];
}

/** The share of a time limit by which each part must end. The rest is kept for the last two fits. */
const DEADLINES = { firstRound: 0.4, secondRound: 0.6, finalRound: 0.7 };
/** How many of each method's fits go on after the first split, the second, and the whole first repeat. */
const FITS_KEPT = [6, 3, 2];
const FINALISTS = 8;

export class Chooser {
  readonly #data: LabelledData;
  readonly #options: ChoiceOptions;
  readonly #rows: Partition;
  readonly #race: Race;
  readonly #start = Date.now();
  readonly #onProgress: (fraction: number, bestScore: number) => void;

  constructor(data: LabelledData, options: ChoiceOptions, onProgress: (fraction: number, bestScore: number) => void) {
    this.#data = data;
    this.#options = options;
    this.#onProgress = onProgress;
    this.#rows = partition(data, options);
    this.#race = new Race(data.y, this.#rows.splits, options.scoring);
  }

  *plan(): Plan<Choice> {
    const [race, { X }, options] = [this.#race, this.#data, this.#options];
    const onSplit = this.#shapeOf(race.splits[0].train);
    const { firstRound, secondRound, skipped } = chooseFamilies(onSplit, this.#shapeOf(this.#rows.all), options);
    const imageShape = options.imageShape === "auto" ? guessImageShape(X, race.splits[0].train) : options.imageShape;
    if (imageShape !== null) checkImages(X, imageShape);
    const scalings = scalingsFor(onSplit, options, imageShape);
    const add = (families: Family[], among: typeof scalings) =>
      race.add(families.flatMap((family) => candidatesOf(family, among, onSplit)));

    const first = add(firstRound, scalings);
    // However little time there is, one model gets a score.
    yield* race.advance(first.slice(0, 1), 1, {});
    yield* this.#runRound(first, [0, 0.45], DEADLINES.firstRound);
    yield* this.#runRound(
      add(secondRound, [race.ranked()[0]?.scaling ?? scalings[0]]),
      [0.45, 0.75],
      DEADLINES.secondRound,
    );
    yield* this.#runFinalRound();

    const { voters, tested, fitted } = yield* this.#fitLeaders();
    const { holdout } = this.#rows;
    const votes = tested?.map(({ predictions }) => predictions);
    const { seconds, ...findings } = describeRace(race, voters, skipped, options.scoring);
    return {
      members: fitted.map(({ steps }) => steps as FittedStep[]),
      findings: {
        ...findings,
        holdout: holdout && votes ? scoreHoldout(race.y, holdout.test, vote(votes)) : null,
      },
      seconds,
      warnings: [...new Set(fitted.flatMap(({ warnings }) => warnings))],
    };
  }

  /** One repeat of the folds, in three stages. */
  *#runRound(candidates: readonly ScoredCandidate[], [from, to]: [number, number], deadline: number): Plan<void> {
    const marks = [0, 0.4, 0.65, 1].map((share) => from + share * (to - from));
    let running = candidates;
    for (const [stage, upTo] of [1, 2, this.#rows.folds].entries()) {
      yield* this.#race.advance(running, upTo, this.#roundOptions(marks[stage], marks[stage + 1], deadline));
      running = this.#race.survivors(running, FITS_KEPT[stage]);
    }
  }

  /** The other repeats, for the leaders, and for any method whose few splits would otherwise rank it among them. */
  *#runFinalRound(): Plan<void> {
    const race = this.#race;
    const between = (from: number, to: number) => this.#roundOptions(from, to, DEADLINES.finalRound);
    const leading = race
      .bestPerMethod()
      .slice(0, FINALISTS)
      .map(({ family }) => family);
    const baselines = race.baselines();
    const whole = race.candidates.filter(
      (candidate) =>
        candidate.scores.length === this.#rows.folds &&
        (leading.includes(candidate.family) || baselines.includes(candidate)),
    );
    yield* race.advance(race.survivors(whole, FITS_KEPT[2]), race.splits.length, between(0.75, 0.9));

    const mean = ({ scores }: ScoredCandidate) => summarize(scores).mean;
    for (;;) {
      const ranking = race.bestPerMethod();
      const undertested = ranking.filter(
        (candidate) =>
          candidate.scores.length < race.splits.length && !candidate.failure && mean(candidate) >= mean(ranking[0]),
      );
      if (undertested.length === 0) return;
      yield* race.advance(undertested, race.splits.length, between(0.9, 0.92));
    }
  }

  /** A leader that fails on all the rows is eliminated, and the choice is made again. */
  *#fitLeaders(): Plan<{ voters: ScoredCandidate[]; tested: Success[] | undefined; fitted: Success[] }> {
    const { all, holdout } = this.#rows;
    for (;;) {
      const voters = this.#chooseVoters();
      const splits: Split[] = [{ train: all, test: all.slice(0, 1) }, ...(holdout ? [holdout] : [])];
      const trials = splits.flatMap((split, s) =>
        voters.map(({ model }) => ({ models: [model], split, keep: s === 0 })),
      );
      const outcomes = (yield { trials, ...this.#roundOptions(0.92, 1) }).flat();
      for (const [k, outcome] of outcomes.entries())
        if (isFailure(outcome)) voters[k % voters.length].failure = outcome;
      if (outcomes.some(isFailure)) continue;
      const [fitted, tested] = [outcomes.slice(0, voters.length), outcomes.slice(voters.length)] as Success[][];
      return { voters, fitted, tested: holdout && tested };
    }
  }

  #chooseVoters(): ScoredCandidate[] {
    const race = this.#race;
    const ranking = race.bestPerMethod();
    const [best] = ranking;
    if (best === undefined) {
      const { code, message } = race.candidates[0].failure ?? { code: "INTERNAL", message: "" };
      throw new SubspaceError(code, `Every method failed. ${message}`);
    }
    const tied = [...new Set([best, ...race.baselines(), ...ranking])].filter(
      (other) => other.scores.length === best.scores.length && !race.isClearlyBehind(other, best),
    );
    const voters = this.#affordable(tied.slice(0, this.#options.maxVoters));
    const predictions = best.predictions.map((_, s) => vote(voters.map((voter) => voter.predictions[s])));
    const together = { predictions, scores: race.scoresOf(predictions).folds };
    // With two voters, every tie goes to the first.
    return voters.length > 2 && !race.isClearlyBehind(together, best) ? voters : [best];
  }

  /** As many as can be fitted in the time that is left. */
  #affordable(voters: readonly ScoredCandidate[]): ScoredCandidate[] {
    const { all, holdout, splits } = this.#rows;
    let left = (this.#options.timeLimit ?? Infinity) - (Date.now() - this.#start) / 1000;
    return voters.filter(({ family, seconds }, k) => {
      const work = (rows: readonly number[] = []) => family.work(this.#shapeOf(rows));
      left -= (summarize(seconds).mean * (work(all) + work(holdout?.train))) / work(splits[0].train);
      return k === 0 || left > 0;
    });
  }

  /** For a round that takes the progress from one fraction to another. */
  #roundOptions(from: number, to: number, deadline?: number): RoundOptions {
    const { timeLimit } = this.#options;
    const [leader] = this.#race.ranked();
    const best = leader === undefined ? 0 : summarize(leader.scores).mean;
    return {
      deadline: timeLimit === null || deadline === undefined ? undefined : this.#start + 1000 * timeLimit * deadline,
      onTrial: ({ done, total }) => this.#onProgress(from + ((to - from) * done) / total, best),
    };
  }

  #shapeOf(rows: readonly number[]): Shape {
    const { X, y, viewWidths } = this.#data;
    return { rows: rows.length, features: X.cols, classes: new Set(y).size, views: viewWidths?.length ?? 1 };
  }
}
