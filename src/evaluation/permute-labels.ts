// The labellings that are as likely as the true one, if labels have nothing to do with rows.
import { encodeLabels, type Label, rowsByClass } from "../core/labels.js";
import type { Random } from "../core/random.js";
import { sum } from "../core/views.js";
import { type LabelledData, pick } from "./labelled-data.js";
import type { Split } from "./splits.js";
import { groupBy } from "./trial.js";

/** Units that may swap labels. A unit is some rows with one label. */
type Block = readonly (readonly number[])[];

const logFactorial = (n: number) => sum(Array.from({ length: n }, (_, k) => Math.log(k + 1)));

/**
 * Groups with one label swap it whole, and a group with several shuffles its own. Swaps stay within a fold, because the
 * folds were stratified by the true labels: unstratified folds score lower, which would make noise look significant.
 */
function blocksOf({ y, groups }: Pick<LabelledData, "y" | "groups">, splits: readonly Split[]): Block[] {
  const units = groups ? rowsByClass(encodeLabels(groups)) : y.map((_, row) => [row]);
  const isPure = (rows: readonly number[]) => rows.every((row) => y[row] === y[rows[0]]);
  const placeOf = y.map(() => "unused");
  for (const { train } of splits) for (const row of train) placeOf[row] = "train";
  // Leave-one-out folds owe nothing to the labels, and have nothing to swap within.
  const leavesOneOut = splits.every(({ test }) => new Set(groups ? pick(groups, test) : test).size === 1);
  for (const [s, { test }] of splits.entries()) for (const row of test) placeOf[row] = leavesOneOut ? "train" : `${s}`;
  return [
    ...groupBy(units.filter(isPure), ([row]) => placeOf[row]),
    ...units.filter((rows) => !isPure(rows)).map((rows) => rows.map((row) => [row])),
  ];
}

/** `splits` test each row at most once. `distinct` is how many labellings there are to draw. */
export function labelPermuter(data: Pick<LabelledData, "y" | "groups">, splits: readonly Split[]) {
  const blocks = blocksOf(data, splits).map((units) => ({ units, labels: units.map(([row]) => data.y[row]) }));
  const logWays = blocks.map(
    ({ labels }) =>
      logFactorial(labels.length) - sum(rowsByClass(encodeLabels(labels)).map(({ length }) => logFactorial(length))),
  );
  return {
    distinct: Math.round(Math.exp(sum(logWays))),
    draw(random: Random): Label[] {
      const y = [...data.y];
      for (const { units, labels } of blocks)
        for (const [k, label] of random.shuffled(labels).entries()) for (const row of units[k]) y[row] = label;
      return y;
    },
  };
}
