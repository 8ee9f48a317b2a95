import type { Estimator } from "../core/contract.js";
import { count, SubspaceError } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import { integer, resolveOptions, seed as seedOption } from "../core/options.js";
import { Random } from "../core/random.js";
import type { AsyncOptions } from "../core/tasks.js";
import type { Rows } from "../core/views.js";
import { SIGNIFICANCE } from "./chance.js";
import { type Scoring, scoresOverSplits, scoringOption } from "./class-scores.js";
import { pick } from "./labelled-data.js";
import { labelPermuter } from "./permute-labels.js";
import { type Plan, runPlan } from "./plan.js";
import type { Split } from "./splits.js";
import { isFailure, type Outcome, type Success } from "./trial.js";
import { startValidation, type Validation, type ValidationOptions, validateAsync, warningsOf } from "./validation.js";

export interface PermutationOptions extends ValidationOptions {
  /** How often to shuffle the labels: 199 by default. */
  readonly permutations?: number;
  readonly scoring?: Scoring;
}

export interface PermutationTest {
  readonly scoring: Scoring;
  /** With the true labels. */
  readonly score: number;
  /** With each shuffle of them. */
  readonly permutedScores: readonly number[];
  /** (1 + the shuffles that score at least as high) / (1 + the shuffles). */
  readonly pValue: number;
  readonly warnings: readonly string[];
}

const OPTIONS = {
  permutations: integer({ default: 199, min: 1, max: 100_000, doc: "How often the labels are shuffled." }),
  scoring: scoringOption,
  seed: seedOption,
};

/** Larger trials share more, and smaller ones spread better over workers. */
const LABELINGS_PER_TRIAL = 50;
/** Scores that differ by less are equal, but for the rounding of their sums. */
const ROUNDING = 1e-12;

/** The leading splits that test no row twice. No shuffle keeps the classes' shares in the folds of several repeats. */
function firstRepeat(splits: readonly Split[]): readonly Split[] {
  const tested = new Set<number>();
  const end = splits.findIndex(({ test }) => test.some((row) => tested.size === tested.add(row).size));
  return end < 0 ? splits : splits.slice(0, end);
}

/** For each labelling of all the rows, an outcome for each split. */
function* tryLabelings(
  { model, splits, onSplit }: Validation,
  labelings: readonly (readonly Label[])[],
): Plan<Outcome[][]> {
  const batches = Array.from({ length: Math.ceil(labelings.length / LABELINGS_PER_TRIAL) }, (_, b) =>
    labelings.slice(b * LABELINGS_PER_TRIAL, (b + 1) * LABELINGS_PER_TRIAL),
  );
  const trials = batches.flatMap((batch) =>
    splits.map((split) => ({ models: [model], split, labelings: batch.map((y) => pick(y, split.train)) })),
  );
  const done = yield { trials, onTrial: onSplit };
  return batches.flatMap((batch, b) => batch.map((_, k) => splits.map((_, s) => done[b * splits.length + s][k])));
}

function* planPermutationTest(validation: Validation, given: PermutationOptions): Plan<PermutationTest> {
  const picked = { permutations: given.permutations, scoring: given.scoring, seed: given.seed };
  const { permutations, scoring, seed } = resolveOptions("permutationTest", OPTIONS, picked);
  const splits = firstRepeat(validation.splits);
  const { distinct, draw } = labelPermuter(validation.data, splits);
  // Not the stream that made the folds.
  const random = new Random(~seed);
  const labelings = [validation.data.y, ...Array.from({ length: permutations }, () => draw(random))];

  const outcomes = (yield* tryLabelings({ ...validation, splits }, labelings)).map((ofSplits, k) => {
    const failure = ofSplits.find(isFailure);
    if (failure === undefined) return ofSplits as Success[];
    throw new SubspaceError(failure.code, `${k > 0 ? "With shuffled labels, a fit failed. " : ""}${failure.message}`);
  });
  const [score, ...permutedScores] = labelings.map((y, k) => {
    const predictions = outcomes[k].map((outcome) => outcome.predictions);
    const truths = splits.map(({ test }) => pick(y, test));
    return scoresOverSplits(truths, predictions, scoring).mean;
  });

  const warnings = warningsOf(validation, outcomes[0]);
  if (splits.length < validation.splits.length) {
    const used = `the first ${splits.length} of the ${validation.splits.length} splits`;
    warnings.push(`The permutation test uses ${used}, as the others test the same rows again.`);
  }
  // Swapping two classes whole gives the true score again, so half as many labellings count.
  if (distinct * SIGNIFICANCE <= 2) {
    const ways = `The labels can be shuffled in only ${count(distinct, "way")} within these folds`;
    warnings.push(`${ways}, too few to show an effect. Fewer folds allow more.`);
  }
  if ((1 + permutations) * SIGNIFICANCE <= 1)
    warnings.push(`With ${count(permutations, "permutation")}, p cannot be below ${SIGNIFICANCE}. Take 99 or more.`);
  const asHigh = permutedScores.filter((other) => other >= score - ROUNDING).length;
  return { scoring, score, permutedScores, pValue: (1 + asHigh) / (1 + permutations), warnings };
}

/**
 * Cross-validates a classifier with the true labels and with shuffled ones, to see how often chance scores as high.
 *
 * @example permutationTest(new LDA(), X, y, { permutations: 999 }).pValue
 */
export function permutationTest(
  model: Estimator,
  X: Rows,
  y: ArrayLike<Label>,
  options: PermutationOptions = {},
): PermutationTest {
  const validation = startValidation("permutationTest", [model, X, y, options], ["permutations", "scoring"]);
  return runPlan(planPermutationTest(validation, options), validation.data, validation.watch);
}

/** `permutationTest` in workers. */
export async function permutationTestAsync(
  model: Estimator,
  X: Rows,
  y: ArrayLike<Label>,
  options: PermutationOptions & AsyncOptions = {},
): Promise<PermutationTest> {
  const others = ["permutations", "scoring", "pool"];
  const validation = startValidation("permutationTestAsync", [model, X, y, options], others);
  return validateAsync(planPermutationTest(validation, options), validation, options);
}
