// The sections that a comparison or a cross-validation stands for.
import { count } from "../core/errors.js";
import type { Scores, Scoring } from "../evaluation/class-scores.js";
import type { Comparison } from "../methods/auto/comparison.js";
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

export function summarizeValidation(validation: Validated): Sections {
  const splits = validation.accuracy.folds.length;
  return {
    headlines: Object.entries(SCORE_NAMES).map(([score, name]) => scoreHeadline(name, validation[score as Scoring])),
    confusion: {
      ...validation.confusion,
      caption: splits > 1 ? `The test rows of all ${splits} splits.` : "The test rows.",
    },
  };
}

export function summarizeComparison(comparison: Comparison): Sections {
  const { chosen, holdout, results, candidates, splits } = comparison;
  const choice =
    chosen.length > 1
      ? { label: "Chosen", value: `A vote of ${chosen.length}`, detail: chosen.join("; ") }
      : { label: "Chosen", value: results[0].method, detail: chosen[0] };
  const tried = {
    label: "Tried",
    value: count(results.length, "method"),
    detail: `${count(candidates, "candidate")}, on up to ${count(splits, "split")}`,
  };
  if (holdout === null) return { headlines: [choice, tried], ranking: comparison };
  const [low, high] = holdout.interval.map((bound) => percent(bound));
  const rows = `${count(holdout.rows.length, "test sample")}, not used for model selection`;
  const accuracy = {
    label: "Held-out accuracy",
    value: percent(holdout.accuracy),
    detail: `${low} to ${high} with 95\u00a0% confidence, on ${rows}`,
  };
  return {
    headlines: [choice, accuracy, tried],
    ranking: comparison,
    confusion: { ...holdout.confusion, caption: `The ${rows}.` },
  };
}
