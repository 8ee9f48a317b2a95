// One choice of a model on the training rows of a split: blend, race the other methods, and weigh the leaders.
import { SubspaceError } from "../../core/errors.js";
import { encodeLabels, type Label } from "../../core/labels.js";
import type { Watch } from "../../core/progress.js";
import { type Scoring, summarize } from "../../evaluation/class-scores.js";
import { type LabelledData, pick } from "../../evaluation/labelled-data.js";
import type { Split } from "../../evaluation/splits.js";
import { LDA } from "../classic/lda.js";
import { weightsOfClasses } from "../shared/class-weight.js";
import { type BlendLabels, evidenceFor } from "./blend.js";
import { blendOn, enterBlend, screenRepresentations } from "./blend-entry.js";
import {
  candidatesOf,
  chooseFamilies,
  classWeightFor,
  type MethodFilter,
  needsColumns,
  type Shapes,
} from "./candidates.js";
import type { Omission } from "./comparison.js";
import { BLEND, type Family, FEW_FEATURES, nameOf, type Shape } from "./families.js";
import { describeRace } from "./findings.js";
import { chooseMembers, type Finalist, favoringFirst, finalistOf, type Member } from "./members.js";
import { MOST_CHOOSING, type Partition, type PartitionOptions, partition, USUAL_FOLDS } from "./partition.js";
import { Race, type ScoredCandidate } from "./race.js";
import type { Representation } from "./representations.js";
import { type Pace, runFinalRound, runRound } from "./rounds.js";
import type { Input, Workspace, WorkspaceOptions } from "./workspace.js";

export interface SelectionOptions extends WorkspaceOptions, MethodFilter, PartitionOptions {
  readonly scoring: Scoring;
  readonly maxVoters: number;
}

export interface SelectionWatch extends Pick<Watch, "signal"> {
  onProgress(fraction: number, bestScore: number): void;
}

/** Where each stage begins and ends, as a share of the progress. Its end is also its deadline in a time limit. */
const STAGES = {
  blend: [0, 0.3],
  firstRound: [0.3, 0.5],
  secondRound: [0.5, 0.6],
  repeats: [0.6, 0.7],
  table: [0.7, 0.85],
  finalRound: [0.85, 0.95],
} as const;
/** The span pays from this many features to a row. */
const WIDE = 2;
/**
 * With too many rows for the blend and this many features, as embeddings have, every fit factors a large matrix. Two
 * halves of these rows then rank the methods, in fewer fits than five folds. That ranking is sure enough
 * to keep one model: the leader, or LDA if it is as good.
 */
const LARGE = { rows: 2000, features: 600 };

export class Selection {
  readonly classes: readonly Label[];
  readonly #data: LabelledData;
  readonly #split: Split;
  readonly #workspace: Workspace;
  readonly #options: SelectionOptions;
  readonly #watch: SelectionWatch;
  readonly #isLarge: boolean;
  readonly #rows: Partition;
  readonly #race: Race;
  readonly #shapes: Shapes;
  readonly #start = Date.now();
  readonly #inputs = new Map<string, Input>();

  constructor(
    data: LabelledData,
    split: Split,
    workspace: Workspace,
    options: SelectionOptions,
    watch: SelectionWatch,
  ) {
    [this.#data, this.#split, this.#workspace, this.#options, this.#watch] = [data, split, workspace, options, watch];
    this.classes = encodeLabels(pick(data.y, split.train)).classes;
    const hasUsualSplits = options.folds === USUAL_FOLDS && options.repeats === null;
    this.#isLarge = split.train.length > MOST_CHOOSING && data.X.cols >= LARGE.features;
    this.#rows =
      this.#isLarge && hasUsualSplits
        ? partition(data, split.train, { ...options, folds: 2 }, LARGE.rows)
        : partition(data, split.train, options);
    this.#race = new Race(data.y, this.#rows.splits, options.scoring, { signal: watch.signal });
    const [onSplit, onAll] = [this.#rows.splits[0].train, split.train].map((rows) => this.#shapeOf(rows));
    // Methods that are named get the columns themselves, and unlabelled rows lie outside the span.
    const maySpan = !Array.isArray(options.methods) && data.target === undefined;
    this.#shapes = { onSplit, onAll, usesSpan: maySpan && onAll.features > WIDE * onAll.rows };
  }

  /** `describe` completes the comparison, which a choice that is merely tested does without. */
  choose() {
    const [race, { folds }, { methods, scoring, repeats }] = [this.#race, this.#rows, this.#options];
    const { blends, firstRound, secondRound, forTheTable, skipped } = chooseFamilies(this.#shapes, this.#options);
    const { blend, ranking, omission } = this.#tryRepresentations(blends);
    if (omission !== undefined) skipped.push(omission);

    const names = this.#representationsToRace(ranking, Array.isArray(methods) || blend === undefined);
    const first = this.#enter(firstRound, names);
    // However little time there is, one model gets a score.
    if (blend === undefined) race.advance(first.slice(0, 1), 1);
    runRound(race, first, folds, this.#pace(STAGES.firstRound));
    const leading = [race.ranked(first).find(({ family }) => !family.isUnitFree)?.input.representation ?? names[0]];
    runRound(race, this.#enter(secondRound, leading), folds, this.#pace(STAGES.secondRound));
    if (repeats !== null) runFinalRound(race, folds, this.#pace(STAGES.repeats));
    const members = this.#weigh(blend, skipped);

    const describe = () => {
      runRound(race, this.#enter(forTheTable, leading), folds, this.#pace(STAGES.table));
      runFinalRound(race, folds, this.#pace(STAGES.finalRound));
      const chosen = members.map(({ candidate }) => candidate);
      return describeRace(race, chosen, skipped, scoring);
    };
    return { members, describe, splits: race.splits.slice(0, folds) };
  }

  #enter(families: readonly Family[], names: readonly Representation[]): ScoredCandidate[] {
    const { usesSpan, onAll } = this.#shapes;
    const candidates = families.flatMap((family) =>
      (family.isUnitFree ? (["raw"] as const) : names).flatMap((name) => {
        const form = usesSpan && !needsColumns(family, onAll) ? "span" : "columns";
        const input = this.#inputs.get(form + name) ?? this.#workspace[form](name, this.#data.y);
        this.#inputs.set(form + name, input);
        return candidatesOf(family, input, this.#shapes, this.#options.scoring);
      }),
    );
    return this.#race.add(candidates);
  }

  /** Ranks the representations by leave-one-out, which also fits the blend if it is wanted. */
  #tryRepresentations(blends: boolean): { blend?: Finalist; ranking: readonly Representation[]; omission?: Omission } {
    const { methods, scoring } = this.#options;
    if (!blends && Array.isArray(methods) && this.#shapes.onAll.features < FEW_FEATURES) return { ranking: [] };
    const [workspace, start, { deadline = Infinity, onProgress }] = [
      this.#workspace,
      performance.now(),
      this.#pace(STAGES.blend),
    ];
    const shouldGoOn = (done: number) => {
      onProgress(done / workspace.suitable.length);
      return Date.now() < deadline;
    };
    const blending = {
      workspace,
      y: this.#data.y,
      labelsOf: (rows: readonly number[]) => this.#labelsOf(rows),
      shouldGoOn,
    };
    try {
      const { train } = this.#split;
      const screened = screenRepresentations(blending, train);
      if (!blends && screened !== undefined) return { ranking: screened };
      const fitted = blendOn(blending, train, screened ?? workspace.suitable);
      if (!blends) return { ranking: fitted.ranking };
      const entry = {
        data: this.#data,
        train,
        classes: this.classes,
        scoring,
        seconds: (performance.now() - start) / 1000,
      };
      return { blend: enterBlend(this.#race, workspace, fitted, entry), ranking: fitted.ranking };
    } catch (error) {
      if (!(error instanceof SubspaceError && error.code === "MEMORY_LIMIT")) throw error;
      return { ranking: [], omission: blends ? { method: nameOf(BLEND), reason: error.message } : undefined };
    }
  }

  /** Beside the blend, or where fits are long, the best is enough. Otherwise the usual scalings are tried too. */
  #representationsToRace(ranking: readonly Representation[], isAlone: boolean): Representation[] {
    const { onAll, usesSpan } = this.#shapes;
    // On the columns, ranks would be one more copy of the rows.
    const best = ranking.filter((name) => name !== "ranks" || usesSpan).slice(0, 1);
    if (this.#isLarge && best.length > 0) return best;
    const isTable = onAll.features < FEW_FEATURES;
    const usual: (Representation | false)[] = [
      (isAlone || isTable) && "standardized",
      isAlone && "raw",
      isAlone && !isTable && "unitRows",
      isAlone && this.#workspace.source.imageShape !== null && "orientations",
    ];
    return [...new Set([...usual.filter((name) => name !== false), ...best])];
  }

  /** A leader that fails on all the rows is eliminated, and the choice is made again. */
  #weigh(blend: Finalist | undefined, skipped: readonly Omission[]): Member[] {
    const [race, { maxVoters }] = [this.#race, this.#options];
    for (;;) {
      const ranking = race.bestPerMethod().filter(({ family }) => family !== BLEND);
      const [best] = ranking;
      if (best === undefined && blend === undefined) {
        const { code, message } = race.candidates[0]?.failure ?? {
          code: "INVALID_OPTION",
          message: skipped[0].reason,
        };
        throw new SubspaceError(code, `Every method failed. ${message}`);
      }
      const splits = race.splits.slice(0, Math.min(this.#rows.folds, best?.predictions.length ?? 0));
      const tested = splits.flatMap(({ test }) => test);
      // Losses can be compared only on the same rows.
      const mayJoin = blend === undefined || tested.length === this.#split.train.length;
      const [leader] = race.ranked();
      const rivals = this.#isLarge
        ? ranking.filter(({ family }) => family.Method === LDA)
        : [...race.baselines(), ...ranking];
      const tied = [...new Set(mayJoin ? [best, ...rivals] : [])].filter(
        (other) => other.predictions.length === best.predictions.length && !race.isClearlyBehind(other, leader),
      );
      const evidence = evidenceFor(this.#labelsOf(tested));
      const judging = {
        classes: this.classes,
        splits,
        evidence,
        whole: this.#split,
        watch: { signal: this.#watch.signal },
      };
      const finalists = this.#affordable(tied.slice(0, maxVoters), blend === undefined).flatMap(
        (candidate) => finalistOf(candidate, judging, this.#data.X.cols) ?? [],
      );
      const isSure = !this.#isLarge && this.#split.train.length > MOST_CHOOSING;
      const members = chooseMembers(
        blend ? [blend, ...finalists] : isSure ? favoringFirst(finalists) : finalists,
        this.#isLarge ? 1 : maxVoters,
      );
      if (members.length > 0) return members;
    }
  }

  /** As many as can be scored and fitted in the time that is left. */
  #affordable(candidates: readonly ScoredCandidate[], needsOne: boolean): ScoredCandidate[] {
    const { onSplit, onAll } = this.#shapes;
    let left = (this.#options.timeLimit ?? Infinity) - (Date.now() - this.#start) / 1000;
    return candidates.filter(({ family, seconds }, k) => {
      left -= summarize(seconds).mean * (this.#rows.folds + family.work(onAll) / family.work(onSplit));
      return (k === 0 && needsOne) || left > 0;
    });
  }

  #labelsOf(rows: readonly number[]): BlendLabels {
    const [{ y, groups }, { classes }] = [this.#data, this];
    const codes = new Map(classes.map((label, code) => [label, code]));
    const codesOf = (some: readonly number[]) => Uint32Array.from(some, (row) => codes.get(y[row]) ?? 0);
    const classWeight = classWeightFor(this.#options.scoring);
    return {
      labels: codesOf(rows),
      classCount: classes.length,
      classWeights:
        classWeight === null ? undefined : weightsOfClasses(classWeight, classes, codesOf(this.#split.train)),
      groups: groups && pick(groups, rows),
    };
  }

  #pace([from, to]: readonly [number, number]): Pace {
    const { timeLimit } = this.#options;
    return {
      deadline: timeLimit === null ? undefined : this.#start + 1000 * timeLimit * to,
      onProgress: (done) => {
        const [leader] = this.#race.ranked();
        this.#watch.onProgress(from + done * (to - from), leader ? this.#race.scoresOf(leader).mean : 0);
      },
    };
  }

  #shapeOf(rows: readonly number[]): Shape {
    const { X, viewWidths } = this.#data;
    return { rows: rows.length, features: X.cols, classes: this.classes.length, views: viewWidths?.length ?? 1 };
  }
}
