// A feature that only numbers the rows gives the labels away when the rows are sorted by class.
import { show } from "../../core/errors.js";
import type { Label } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import type { Dataset } from "../../io/data/dataset.js";

const FEWEST_ROWS = 8;
const MOST_NAMED = 3;

/** The lengths of the runs of equal labels. */
function runsOf(y: readonly Label[]): number[] {
  const runs: number[] = [];
  for (const [row, label] of y.entries()) {
    if (row > 0 && label === y[row - 1]) runs[runs.length - 1]++;
    else runs.push(1);
  }
  return runs;
}

/** If the column holds whole numbers that rise with the rows: the share of its steps that are 1. */
function unitSteps({ rows, cols, data }: Matrix, column: number): number | undefined {
  let ones = 0;
  for (let row = 1; row < rows; row++) {
    const [before, value] = [data[(row - 1) * cols + column], data[row * cols + column]];
    if (!(Number.isInteger(before) && Number.isInteger(value) && value > before)) return undefined;
    if (value === before + 1) ones++;
  }
  return ones / (rows - 1);
}

export function runningNumberWarnings({ X, y, featureNames, categories }: Dataset): string[] {
  const [runs, classes] = [runsOf(y), new Set(y).size];
  const isSorted = classes > 1 && runs.length <= Math.max(classes, y.length / 10) && y.length >= 2 * runs.length;
  if (!isSorted || X.rows < FEWEST_ROWS) return [];
  // Among many counts of few samples, a true marker may happen to rise within each class too.
  let byChance = X.cols;
  for (const run of runs) for (let k = 2; k <= Math.min(run, 20); k++) byChance /= k;
  const fewestOnes = byChance < 0.001 ? 0 : 0.8;
  const columns = [...Array(X.cols).keys()].filter((at) => !categories?.[at] && (unitSteps(X, at) ?? -1) >= fewestOnes);
  return columns.slice(0, MOST_NAMED).map((at) => {
    const name = featureNames ? show(featureNames[at]) : at + 1;
    return (
      `Feature ${name} looks like an id or a running number, and the labels are sorted along it, so it gives them ` +
      "away. If it is no measurement, leave it out with --id or --ignore."
    );
  });
}
