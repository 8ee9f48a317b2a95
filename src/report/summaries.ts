// The sections that a comparison or a cross-validation stands for.
import { count } from "../core/errors.js";
import { chanceWarning, describeP } from "../evaluation/chance.js";
import type { Scores, Scoring } from "../evaluation/class-scores.js";
import type { Holdout } from "../evaluation/holdout.js";
import type { PermutationTest } from "../evaluation/permutation-test.js";
import type { Comparison } from "../methods/auto/comparison.js";
import { describeMembers, describeShuffles, describeTested } from "../workflow/findings-text.js";
import { percent } from "./format.js";
import type { Headline, Sections, Validated } from "./sections.js";

export const SCORE_NAMES: Readonly<Record<Scoring, string>> = {
  accuracy: "Accuracy",
  balancedAccuracy: "Balanced accuracy",
  macroF1: "Macro F1",
};

export function scoreHeadline(label: string, { mean, std, folds }: Scores): Headline {
  const detail = folds.length > 1 ? `± ${(100 * std).toFixed(1)} over ${folds.length} splits` : "on one split";
  return { label, value: percent(mean), detail };
}

function aucHeadline({ mean, std, folds }: Scores): Headline {
  const detail = folds.length > 1 ? `± ${std.toFixed(3)} over ${folds.length} splits` : "of all the test rows";
  return { label: "AUC", value: mean.toFixed(3), detail };
}

export const permutationHeadline = (test: PermutationTest): Headline => ({
  label: "Permutation test",
  value: describeP(test.pValue),
  detail: `${SCORE_NAMES[test.scoring]}: ${describeShuffles(test)}`,
});

const confidence = (interval: readonly number[]) =>
  `${interval.map((bound) => percent(bound)).join(" to ")} with 95\u00a0% confidence`;

/** As many as the holdout has figures for. */
export function holdoutHeadlines(holdout: Holdout): Headline[] {
  const { accuracy, interval, folds = 1, balancedAccuracy, balancedInterval, auc, baseline, pValue } = holdout;
  const detail = `${confidence(interval)}${folds > 1 ? ";" : ", on"} ${describeTested(holdout)}`;
  const headlines = [{ label: "Held-out accuracy", value: percent(accuracy), detail }];
  if (balancedInterval) {
    const value = percent(balancedAccuracy);
    headlines.push({ label: SCORE_NAMES.balancedAccuracy, value, detail: confidence(balancedInterval) });
  }
  if (typeof auc === "number") headlines.push({ label: "AUC", value: auc.toFixed(3), detail: "0.5 is chance" });
  if (pValue !== undefined && baseline !== undefined) {
    headlines.push({
      label: holdout.betterThanChance ? "Better than chance" : "No better than chance",
      value: describeP(pValue),
      detail: `Always guessing the largest class gets ${percent(baseline)}`,
    });
  }
  return headlines;
}

export function summarizeValidation(validation: Validated): Sections {
  const splits = validation.accuracy.folds.length;
  return {
    headlines: [
      ...Object.entries(SCORE_NAMES).map(([score, name]) => scoreHeadline(name, validation[score as Scoring])),
      ...(validation.auc ? [aucHeadline(validation.auc)] : []),
    ],
    confusion: {
      ...validation.confusion,
      caption: splits > 1 ? `The test rows of all ${splits} splits.` : "The test rows.",
    },
  };
}

/** What was chosen, and from how much. */
export function choiceHeadlines(comparison: Comparison): Headline[] {
  const { chosen, results, candidates, splits } = comparison;
  const { joined, members } = describeMembers(comparison);
  const choice =
    chosen.length > 1
      ? { label: "Chosen", value: `A ${joined}`, detail: members.join("; ") }
      : {
          label: "Chosen",
          value: (results.find(({ description }) => description === chosen[0]) ?? results[0]).method,
          detail: chosen[0],
        };
  const tried = {
    label: "Tried",
    value: count(results.length, "method"),
    detail: `${count(candidates, "candidate")}, on up to ${count(splits, "split")}`,
  };
  return [choice, tried];
}

export function summarizeComparison(comparison: Comparison): Sections {
  const [{ holdout }, [choice, tried]] = [comparison, choiceHeadlines(comparison)];
  if (holdout === null) return { headlines: [choice, tried], ranking: comparison };
  return {
    ...summarizeHoldout(holdout),
    headlines: [choice, ...holdoutHeadlines(holdout), tried],
    ranking: comparison,
  };
}

export function summarizeHoldout(holdout: Holdout): Sections {
  const { confusion, perClass, folds = 1 } = holdout;
  const tested = describeTested(holdout);
  const chance = chanceWarning(holdout);
  return {
    confusion: { ...confusion, caption: `${folds > 1 ? "Here" : "The"} ${tested}.` },
    perClass,
    warnings: chance ? [chance] : [],
  };
}
