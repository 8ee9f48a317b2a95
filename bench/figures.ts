// What the benchmarks of AutoClassifier measure and print alike.
import type { Matrix } from "../src/core/matrix.js";
import { summarize } from "../src/evaluation/class-scores.js";

/** The result, and the seconds of processor time. */
export function timed<T>(work: () => T): [T, number] {
  const start = process.cpuUsage();
  const result = work();
  const { user, system } = process.cpuUsage(start);
  return [result, (user + system) / 1e6];
}

export type Figures = Record<string, number>;
export const meansOf = (runs: Figures[]): Figures =>
  Object.fromEntries(Object.keys(runs[0]).map((key) => [key, summarize(runs.map((run) => run[key])).mean]));

/** The mean probability of the predicted class, in per cent. */
export const confidenceOf = (probabilities: Matrix): number =>
  100 * summarize(probabilities.toArray().map((row) => Math.max(...row))).mean;

/** A row for each set, and their mean. */
export function printFigures(table: Readonly<Record<string, Figures>>): void {
  const rounded = (row: Figures) =>
    Object.fromEntries(Object.entries(row).map(([key, x]) => [key, Number(x.toFixed(2))]));
  const rows = Object.entries({ ...table, mean: meansOf(Object.values(table)) });
  console.table(Object.fromEntries(rows.map(([name, row]) => [name, rounded(row)])));
}
