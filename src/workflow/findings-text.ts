// What a validation found, in the words that the command line, the report and `trainModel` share.
import { count } from "../core/errors.js";
import { SIGNIFICANCE } from "../evaluation/chance.js";
import type { Holdout } from "../evaluation/holdout.js";
import type { PermutationTest } from "../evaluation/permutation-test.js";
import type { Comparison } from "../methods/auto/comparison.js";

export function describeTested({ rows, folds = 1 }: Holdout): string {
  return folds > 1
    ? `each of ${count(rows.length, "sample")} was tested once, by a model chosen and fitted without it`
    : `${count(rows.length, "test sample")}, not used for model selection`;
}

export function describeShuffles({ permutedScores, score, pValue }: PermutationTest): string {
  const asHigh = Math.round(pValue * (permutedScores.length + 1)) - 1;
  const doubt = asHigh > 0 ? ", so it is no better than chance" : ", but they are too few to tell";
  const verdict = pValue < SIGNIFICANCE ? "" : doubt;
  return `${asHigh} of ${count(permutedScores.length, "shuffle")} of the labels reached the model's ${(100 * score).toFixed(1)} %${verdict}`;
}

/** How several members are joined, and each of them. Those of an older model file vote. */
export function describeMembers({ chosen, weights }: Pick<Comparison, "chosen" | "weights">): {
  joined: string;
  members: readonly string[];
} {
  if (weights === undefined) return { joined: `vote of ${chosen.length}`, members: chosen };
  return {
    joined: `blend of ${chosen.length}`,
    members: chosen.map((member, k) => `${member} (weight ${weights[k].toFixed(2)})`),
  };
}
