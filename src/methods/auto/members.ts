// From the leaders of a race to the members of a model: each is weighed by its likelihood on rows that it had not seen.
import type { FittedStep } from "../../core/fitted.js";
import type { Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import type { Watch } from "../../core/progress.js";
import type { Split } from "../../evaluation/splits.js";
import { isFailure, runTrial, scoresFor } from "../../evaluation/trial.js";
import { average, type Evidence, lossOf, normalized, sharpnessOf, softmax, weightsOf } from "./evidence.js";
import type { ScoredCandidate } from "./race.js";

/** A candidate that has learnt from all the training rows. */
export interface FinalFit {
  /** For the test rows. */
  readonly scores: Matrix;
  /** Whether it keeps the training rows in a form of its own, or else the copy that can be shared. */
  readonly holds?: "ownRows" | "sharedRows";
  readonly warnings: readonly string[];
  steps(): FittedStep[];
}

export interface Finalist {
  readonly candidate: ScoredCandidate;
  readonly loss: number;
  readonly sharpness: number;
  /** The scores of training rows that it had not seen. */
  readonly leftOut: { readonly rows: readonly number[]; readonly scores: Matrix };
  /** Undefined if it fails. */
  fit(): FinalFit | undefined;
}

export interface Member extends Omit<Finalist, "fit">, FinalFit {
  readonly weight: number;
}

/** How finalists are judged and fitted. */
export interface Judging {
  readonly classes: readonly Label[];
  /** `evidence` is that of their test rows, one split after another. */
  readonly splits: readonly Split[];
  readonly evidence: Evidence;
  readonly whole: Split;
  readonly watch: Watch;
}

/** A member with less weight than this, against the heaviest, is not worth its time and space. */
const LEAST_WEIGHT = 0.1;

/** The score of a class that the training rows lacked. */
const lowest = (scores: readonly number[]) => Math.min(...scores);

/** Support vectors, neighbours and dictionaries are all matrices about as large as the rows. */
function holdsRows(steps: readonly FittedStep[], classCount: number, width: number): boolean {
  const tensors = steps.flatMap(({ fitted }) => Object.values(fitted.state));
  const sides = tensors.flatMap((tensor) => (tensor instanceof Matrix ? [[tensor.rows, tensor.cols]] : []));
  return sides.some(([rows, cols]) => (cols >= width && rows > classCount) || (rows >= width && cols > classCount));
}

/** Undefined if it fails on a split. `width` is the number of features. */
export function finalistOf(candidate: ScoredCandidate, judging: Judging, width: number): Finalist | undefined {
  const { classes, splits, evidence, whole, watch } = judging;
  const { input, model } = candidate;
  const attempt = (split: Split, keep: boolean) => {
    const [outcome] = runTrial({ models: [model], split, scores: true, keep }, input.data, watch);
    if (!isFailure(outcome)) return outcome;
    candidate.failure = outcome;
    return undefined;
  };
  const outcomes = splits.flatMap((split) => attempt(split, false) ?? []);
  if (outcomes.length < splits.length) return undefined;
  const unseen = Matrix.from(outcomes.flatMap((outcome) => scoresFor(classes, outcome, lowest)));
  const leftOut = { rows: splits.flatMap(({ test }) => test), scores: unseen };

  const fit = (): FinalFit | undefined => {
    const outcome = attempt(whole, true);
    if (outcome === undefined) return undefined;
    const { steps = [], warnings } = outcome;
    const isOnSpan = input.applied.length > 0;
    const holds = isOnSpan ? "sharedRows" : holdsRows(steps, classes.length, width) ? "ownRows" : undefined;
    const scores = Matrix.from(scoresFor(classes, outcome, lowest));
    return { scores, holds, warnings, steps: () => [...input.fitted(), ...steps] };
  };
  return { candidate, loss: lossOf(unseen, evidence), sharpness: sharpnessOf(unseen, evidence), leftOut, fit };
}

/** The members' joint probabilities for each training row that all of them were tested on. */
export function leftOutProbabilities(members: readonly Member[]): Map<number, Float64Array> {
  const places = members.map(({ leftOut }) => new Map(leftOut.rows.map((row, k) => [row, k])));
  const rows = members[0].leftOut.rows.filter((row) => places.every((own) => own.has(row)));
  const joint = jointProbabilities(members, ({ leftOut }, m) =>
    leftOut.scores.selectRows(rows.map((row) => places[m].get(row) as number)),
  );
  return new Map(rows.map((row, k) => [row, joint.row(k)]));
}

export const jointProbabilities = (members: readonly Member[], scoresOf: (member: Member, m: number) => Matrix) =>
  average(
    members.map((member, m) => softmax(scoresOf(member, m), member.sharpness)),
    members.map(({ weight }) => weight),
  );

/** On many rows the race's leader is known, and votes, such as SVC's, must not lose to scores that only calibrate better. */
export function favoringFirst(finalists: readonly Finalist[]): Finalist[] {
  const loss = Math.min(...finalists.map((finalist) => finalist.loss));
  return finalists.map((finalist, k) => (k === 0 ? { ...finalist, loss } : finalist));
}

/** The heaviest that can be fitted, but never two copies of the training rows. */
export function chooseMembers(finalists: readonly Finalist[], most: number): Member[] {
  const members: Member[] = [];
  for (const finalist of finalists.toSorted((a, b) => Math.round(1e6 * (a.loss - b.loss)))) {
    const [heaviest, own] = weightsOf([members[0]?.loss ?? finalist.loss, finalist.loss]);
    if (members.length === most || own / heaviest < LEAST_WEIGHT) break;
    const fit = finalist.fit();
    const clashes = ({ holds }: Member) => holds && fit?.holds && (holds === "ownRows" || fit.holds === "ownRows");
    if (fit !== undefined && !members.some(clashes)) members.push({ ...finalist, ...fit, weight: own / heaviest });
  }
  const weights = normalized(members.map(({ weight }) => weight));
  return members.map((member, k) => ({ ...member, weight: weights[k] }));
}
