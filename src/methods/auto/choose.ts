// AutoClassifier's plan: race the candidates, take the leaders, judge them on the held-out rows, and fit them.
import type { Composite, FittedStep } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import { type Scoring, summarize } from "../../evaluation/class-scores.js";
import type { LabelledData } from "../../evaluation/labelled-data.js";
import type { Plan } from "../../evaluation/plan.js";
import type { Split } from "../../evaluation/splits.js";
import { isFailure, type Success } from "../../evaluation/trial.js";
import { checkImages, guessImageShape, type ImageShape } from "../image/image-shape.js";
import type { Cleaning } from "../preprocessing/cleaning.js";
import { candidatesOf, chooseFamilies, scalingsFor, type Wishes } from "./candidates.js";
import type { Family, Shape } from "./families.js";
import { describeRace, judge } from "./findings.js";
import { type Partition, type PartitionOptions, partition } from "./partition.js";
import { type Entrant, type Pace, Race } from "./race.js";
import { vote } from "./vote.js";

export interface ChoiceOptions extends Cleaning, Wishes, PartitionOptions {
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
const DEADLINES = { scouts: 0.4, followers: 0.6, finalists: 0.7 };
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
    const { scouts, followers, skipped } = chooseFamilies(onSplit, this.#shapeOf(this.#rows.all), options);
    const imageShape = options.imageShape === "auto" ? guessImageShape(X, race.splits[0].train) : options.imageShape;
    if (imageShape !== null) checkImages(X, imageShape);
    const scalings = scalingsFor(onSplit, options, imageShape);
    const enter = (families: Family[], among: typeof scalings) =>
      race.enter(families.flatMap((family) => candidatesOf(family, among, onSplit)));

    const first = enter(scouts, scalings);
    // However little time there is, one model gets a score.
    yield* race.advance(first.slice(0, 1), 1, {});
    yield* this.#heats(first, [0, 0.45], DEADLINES.scouts);
    yield* this.#heats(enter(followers, [race.ranked()[0]?.scaling ?? scalings[0]]), [0.45, 0.75], DEADLINES.followers);
    yield* this.#final();

    const { voters, judged, fitted } = yield* this.#fitLeaders();
    const { holdout } = this.#rows;
    const ballots = judged?.map(({ predictions }) => predictions);
    const { seconds, ...findings } = describeRace(race, voters, skipped, options.scoring);
    return {
      members: fitted.map(({ steps }) => steps as FittedStep[]),
      findings: {
        ...findings,
        holdout: holdout && ballots ? judge(race.y, holdout.test, vote(ballots)) : null,
      },
      seconds,
      warnings: [...new Set(fitted.flatMap(({ warnings }) => warnings))],
    };
  }

  /** One repeat of the folds, in three stages. */
  *#heats(entrants: readonly Entrant[], [from, to]: [number, number], deadline: number): Plan<void> {
    const marks = [0, 0.4, 0.65, 1].map((share) => from + share * (to - from));
    let running = entrants;
    for (const [stage, upTo] of [1, 2, this.#rows.folds].entries()) {
      yield* this.#race.advance(running, upTo, this.#pace(marks[stage], marks[stage + 1], deadline));
      running = this.#race.survivors(running, FITS_KEPT[stage]);
    }
  }

  /** The other repeats, for the leaders, and for any method whose few splits would otherwise rank it among them. */
  *#final(): Plan<void> {
    const race = this.#race;
    const pace = (from: number, to: number) => this.#pace(from, to, DEADLINES.finalists);
    const leading = race
      .champions()
      .slice(0, FINALISTS)
      .map(({ family }) => family);
    const anchors = race.anchors();
    const whole = race.entrants.filter(
      (entrant) =>
        entrant.scores.length === this.#rows.folds && (leading.includes(entrant.family) || anchors.includes(entrant)),
    );
    yield* race.advance(race.survivors(whole, FITS_KEPT[2]), race.splits.length, pace(0.75, 0.9));

    const mean = ({ scores }: Entrant) => summarize(scores).mean;
    for (;;) {
      const champions = race.champions();
      const flattered = champions.filter(
        (entrant) =>
          entrant.scores.length < race.splits.length && !entrant.failure && mean(entrant) >= mean(champions[0]),
      );
      if (flattered.length === 0) return;
      yield* race.advance(flattered, race.splits.length, pace(0.9, 0.92));
    }
  }

  /** A leader that fails on all the rows leaves the race, and the choice is made again. */
  *#fitLeaders(): Plan<{ voters: Entrant[]; judged: Success[] | undefined; fitted: Success[] }> {
    const { all, holdout } = this.#rows;
    for (;;) {
      const voters = this.#chooseVoters();
      const splits: Split[] = [{ train: all, test: all.slice(0, 1) }, ...(holdout ? [holdout] : [])];
      const trials = splits.flatMap((split, s) =>
        voters.map(({ model }) => ({ models: [model], split, keep: s === 0 })),
      );
      const outcomes = (yield { trials, ...this.#pace(0.92, 1) }).flat();
      for (const [k, outcome] of outcomes.entries())
        if (isFailure(outcome)) voters[k % voters.length].failure = outcome;
      if (outcomes.some(isFailure)) continue;
      const [fitted, judged] = [outcomes.slice(0, voters.length), outcomes.slice(voters.length)] as Success[][];
      return { voters, fitted, judged: holdout && judged };
    }
  }

  #chooseVoters(): Entrant[] {
    const race = this.#race;
    const champions = race.champions();
    const [best] = champions;
    if (best === undefined) {
      const { code, message } = race.entrants[0].failure ?? { code: "INTERNAL", message: "" };
      throw new SubspaceError(code, `Every method failed. ${message}`);
    }
    const tied = [...new Set([best, ...race.anchors(), ...champions])].filter(
      (other) => other.scores.length === best.scores.length && !race.isClearlyBehind(other, best),
    );
    const voters = this.#affordable(tied.slice(0, this.#options.maxVoters));
    const predictions = best.predictions.map((_, s) => vote(voters.map((voter) => voter.predictions[s])));
    const together = { predictions, scores: race.scoresOf(predictions).folds };
    // Of two voters, the first always has its way.
    return voters.length > 2 && !race.isClearlyBehind(together, best) ? voters : [best];
  }

  /** As many as can be fitted in the time that is left. */
  #affordable(voters: readonly Entrant[]): Entrant[] {
    const { all, holdout, splits } = this.#rows;
    let left = (this.#options.timeLimit ?? Infinity) - (Date.now() - this.#start) / 1000;
    return voters.filter(({ family, seconds }, k) => {
      const work = (rows: readonly number[] = []) => family.work(this.#shapeOf(rows));
      left -= (summarize(seconds).mean * (work(all) + work(holdout?.train))) / work(splits[0].train);
      return k === 0 || left > 0;
    });
  }

  /** For a round that takes the progress from one fraction to another. */
  #pace(from: number, to: number, deadline?: number): Pace {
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
