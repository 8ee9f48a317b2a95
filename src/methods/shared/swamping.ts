// The warning of a method whose penalty is in the unit of the data, when that unit leaves the data no say.
import type { Matrix } from "../../core/matrix.js";
import type { Training } from "../../core/training.js";

/** On 23 sets of tables, images, spectra and genes, a ridge began to cost accuracy at 3 to 10 times the scatter. */
const MOST_TIMES_THE_SCATTER = 5;
/** An order of magnitude is enough, so only this many rows and columns are read. */
const SAMPLE = 64;

/**
 * About the scatter of the rows along one direction. The median column stands for all, so that one in a large unit
 * does not hide the rest. It is 0 if no column varies.
 */
function typicalScatter({ rows, cols, data }: Matrix): number {
  const [n, d] = [Math.min(rows, SAMPLE), Math.min(cols, SAMPLE)];
  const [sums, squares] = [new Float64Array(d), new Float64Array(d)];
  const columns = new Uint32Array(d).map((_, j) => (j * cols) / d);
  for (let i = 1; i < n; i++) {
    const start = cols * Math.floor((i * rows) / n);
    for (let j = 0; j < d; j++) {
      const difference = data[start + columns[j]] - data[columns[j]];
      sums[j] += difference;
      squares[j] += difference * difference;
    }
  }
  const variances = squares.map((square, j) => square / n - (sums[j] / n) ** 2).sort();
  const varying = variances.subarray(variances.findLastIndex((variance) => variance <= 0) + 1);
  return (varying[varying.length >> 1] ?? 0) * Math.max(rows, cols);
}

export interface Penalty {
  readonly option: string;
  readonly value: number;
  /** The weight of the squared coefficients that it amounts to, if that is not its value. */
  readonly ridge?: number;
  /** What to do besides standardising, to follow "or". */
  readonly remedy: string;
}

export function warnIfSwamped(training: Training, { option, value, ridge = value, remedy }: Penalty): void {
  const times = ridge / typicalScatter(training.X);
  if (!(times > MOST_TIMES_THE_SCATTER && times < Infinity)) return;
  training.warnings.push(
    `With ${option} ${value}, the penalty of ${training.method} swamps the data: it is about ` +
      `${Number(times.toPrecision(1))} times their scatter, which depends on their unit. ` +
      `Standardise the columns with StandardScaler, or ${remedy}.`,
  );
}

/** For a method whose `ridgePenalty` is free of the unit as long as it scales the rows. */
export function warnIfRidgeSwamps(training: Training, options: { normalize: boolean; ridgePenalty?: unknown }): void {
  const { normalize, ridgePenalty: value } = options;
  if (normalize || typeof value !== "number") return;
  warnIfSwamped(training, { option: "ridgePenalty", value, remedy: "lower ridgePenalty" });
}

/** The same for a lasso, whose penalty is weighed against the squared length of one row, or of one view of it. */
export function warnIfLassoSwamps(
  training: Training,
  { normalize, sparsityPenalty: value }: { normalize: boolean; sparsityPenalty: number | null },
  views = 1,
): void {
  if (normalize || value === null) return;
  const ridge = value * views * Math.max(1, training.X.rows / training.X.cols);
  warnIfSwamped(training, { option: "sparsityPenalty", value, ridge, remedy: "lower sparsityPenalty" });
}
