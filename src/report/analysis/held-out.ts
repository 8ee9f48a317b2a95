// The one set of held-out predictions from which every figure of how good a model is comes.
import { encodeLabels, type Label } from "../../core/labels.js";
import { sum } from "../../core/views.js";
import { SIGNIFICANCE } from "../../evaluation/chance.js";
import { haveEveryClass } from "../../evaluation/class-scores.js";
import { classResults, type Holdout, scoreHoldout } from "../../evaluation/holdout.js";
import { pick } from "../../evaluation/labelled-data.js";
import type { Findings } from "../findings.js";
import type { Predictions, TestedSample } from "../sections.js";

export interface HeldOut extends Predictions {
  /** The sets of samples whose AUCs the headline averages. */
  readonly batches: readonly (readonly TestedSample[])[];
}

type Validation = NonNullable<Findings["validation"]>;

/** `classes` are those of the model, and the columns of its probabilities. Undefined for an older model file. */
export function fromHoldout(
  holdout: Holdout,
  y: readonly Label[],
  names: readonly string[],
  known: readonly Label[],
): HeldOut | undefined {
  const { rows, predictions, probabilities } = holdout;
  if (predictions === undefined) return undefined;
  const { classes } = encodeLabels(y);
  const columns = classes.map((label) => known.indexOf(label));
  const isScored = probabilities?.[0]?.length === known.length;
  const samples = rows.map((row, k) => ({
    row,
    name: names[row],
    label: y[row],
    predicted: predictions[k],
    scores: isScored ? columns.map((column) => probabilities[k][column] ?? 0) : undefined,
  }));
  return { samples, classes, areProbabilities: true, batches: [samples] };
}

export function fromValidation(
  { splits, predictions, classScores }: Validation,
  y: readonly Label[],
  names: readonly string[],
): HeldOut {
  const bySplit = splits.map(({ test }, s) =>
    test.map((row, k) => ({
      row,
      name: names[row],
      label: y[row],
      predicted: predictions[s][k],
      scores: classScores?.[s][k],
    })),
  );
  const samples = bySplit.flat();
  const batches = haveEveryClass(splits.map(({ test }) => pick(y, test))) ? bySplit : [samples];
  return { samples, classes: encodeLabels(y).classes, areProbabilities: false, batches };
}

/** The splits, in runs that test no row twice. */
export function repeatsOf({ splits }: Validation): number[][] {
  const repeats: { tested: Set<number>; members: number[] }[] = [];
  for (const [s, { test }] of splits.entries()) {
    if (test.some((row) => repeats.at(-1)?.tested.has(row) ?? true)) repeats.push({ tested: new Set(), members: [] });
    const { tested, members } = repeats[repeats.length - 1];
    for (const row of test) tested.add(row);
    members.push(s);
  }
  return repeats.map(({ members }) => members);
}

/** A validation's scores, with an interval and a p-value. Repeats test the same rows again, so they narrow neither. */
export function judgeValidation(validation: Validation, y: readonly Label[], groups?: ArrayLike<Label>): Holdout {
  const { splits, predictions, confusion, accuracy, balancedAccuracy } = validation;
  const each = repeatsOf(validation).map((members) => {
    const rows = members.flatMap((s) => splits[s].test);
    return scoreHoldout({ y, groups, rows, predictions: pick(predictions, members).flat(), folds: members.length });
  });
  const meanOf = (read: (one: Required<Holdout>) => number) => sum(each.map(read)) / each.length;
  // Splits of unequal size can put their mean a little aside from the score of all their rows.
  const around = (score: number, name: "interval" | "balancedInterval") =>
    [
      Math.min(
        meanOf((one) => one[name][0]),
        score,
      ),
      Math.max(
        meanOf((one) => one[name][1]),
        score,
      ),
    ] as const;
  const pValue = each.map((one) => one.pValue).sort((a, b) => a - b)[each.length >> 1];
  return {
    ...each[0],
    accuracy: accuracy.mean,
    interval: around(accuracy.mean, "interval"),
    balancedAccuracy: balancedAccuracy.mean,
    balancedInterval: around(balancedAccuracy.mean, "balancedInterval"),
    baseline: meanOf(({ baseline }) => baseline),
    confusion,
    perClass: classResults(confusion),
    pValue,
    betterThanChance: pValue < SIGNIFICANCE,
  };
}
