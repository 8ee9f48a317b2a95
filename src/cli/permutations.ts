// --permutations: how often shuffled labels score as high as the true ones.
import { Option } from "commander";
import type { Estimator } from "../core/contract.js";
import { describeP } from "../evaluation/chance.js";
import { type PermutationOptions, type PermutationTest, permutationTestAsync } from "../evaluation/permutation-test.js";
import { describeShuffles } from "../workflow/findings-text.js";
import { usageError, wholeNumber } from "./flags.js";
import { type PoolFlags, withPool } from "./pool.js";
import { withProgress } from "./progress.js";
import type { ScoredData } from "./scored-data.js";
import { SCORE_NAMES } from "./summary.js";

export interface PermutationFlags extends PoolFlags {
  permutations?: number;
  seed: number;
}

const MOST = 100_000;

export const permutationsOption = () =>
  new Option("--permutations <n>", "score n shuffles of the labels too, such as 199, for a p-value").argParser(
    wholeNumber,
  );

/** Call it before the work. */
export function checkPermutations({ permutations = 1 }: PermutationFlags): void {
  if (permutations < 1 || permutations > MOST) throw usageError(`--permutations must be from 1 to ${MOST}.`);
}

/** Undefined without the flag. Its warnings are those that the command does not have already. */
export async function testPermutations(
  model: Estimator,
  { X, y, context, audit }: ScoredData,
  flags: PermutationFlags,
  options: Pick<PermutationOptions, "splits" | "folds" | "scoring">,
): Promise<PermutationTest | undefined> {
  const { permutations, seed } = flags;
  if (permutations === undefined) return undefined;
  const test = await withProgress("Shuffling the labels", ({ onSplit }) =>
    withPool(flags, (pool) =>
      permutationTestAsync(model, X, y, { ...context, ...options, permutations, seed, onSplit, pool }),
    ),
  );
  return { ...test, warnings: audit.separate(test.warnings).remarks };
}

export const permutationRows = (test: PermutationTest | undefined) =>
  test
    ? [["permutations", `${describeP(test.pValue)} by ${SCORE_NAMES[test.scoring]}: ${describeShuffles(test)}`]]
    : [];
