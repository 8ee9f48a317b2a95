import { describeP, NO_BETTER, SIGNIFICANCE } from "../../evaluation/chance.js";
import type { Scoring } from "../../evaluation/class-scores.js";
import type { Holdout } from "../../evaluation/holdout.js";
import type { PermutationTest } from "../../evaluation/permutation-test.js";
import { percent } from "../format.js";
import type { Verdict } from "../sections.js";

interface Circumstances {
  /** Such as "The model". */
  readonly subject: string;
  readonly scoring?: Scoring;
  readonly permutation?: PermutationTest;
  /** Other than that of being no better than chance. */
  readonly warnings: readonly string[];
}

export const otherWarnings = (warnings: readonly string[]) => warnings.filter((text) => !text.startsWith(NO_BETTER));

export function verdictOf(
  holdout: Holdout | undefined,
  { subject, scoring, permutation, warnings }: Circumstances,
): Verdict {
  const caution =
    warnings.length > 0 ? `; read the ${warnings.length > 1 ? "warnings" : "warning"} below before you quote this` : "";
  if (holdout === undefined)
    return { text: `No samples were held out, so nothing here says how good the model is${caution}.` };
  const { accuracy, interval, balancedAccuracy, balancedInterval, baseline, pValue, betterThanChance, confusion } =
    holdout;
  const classes = confusion.counts.filter((row) => row.some((taken) => taken > 0)).length;
  const within = ([low, high]: readonly number[]) =>
    `(95\u00a0% interval ${(100 * low).toFixed(1)} to ${percent(high)})`;
  const plain = `${percent(accuracy)} of held-out samples right ${within(interval)}`;
  if (pValue === undefined || baseline === undefined) return { text: `${subject} gets ${plain}${caution}.` };
  if (classes < 2)
    return {
      text: `${subject} gets ${plain}, but they are all of one class, which allows no test against chance${caution}.`,
    };

  // The test is of the balanced accuracy, which can beat chance while the accuracy does not.
  const isBalanced = balancedInterval && (scoring === "balancedAccuracy" || (betterThanChance && accuracy <= baseline));
  const score = isBalanced
    ? `its balanced accuracy on held-out samples is ${percent(balancedAccuracy)} ${within(balancedInterval)}, where guessing gets ${percent(1 / classes)}`
    : `it gets ${plain}, where always guessing the largest class gets ${percent(baseline)}`;
  const doubt =
    betterThanChance && permutation && permutation.pValue >= SIGNIFICANCE
      ? `, though the permutation test does not confirm it (${describeP(permutation.pValue)})`
      : "";
  const p = describeP(pValue).replaceAll(" ", "\u00a0");
  return {
    text: `${subject} is ${betterThanChance ? "" : "no "}better than chance (${p}): ${score}${doubt}${caution}.`,
    betterThanChance,
  };
}
