// The warning of a classifier that sees a class as a subspace, and so gives x and −x the same label.
import { show } from "../../core/errors.js";
import { Matrix } from "../../core/matrix.js";
import type { Training } from "../../core/training.js";

/** Two directions are opposite if their cosine is below this. */
const OPPOSITE = -0.9;
/** Centred, each class's mean is minus a mix of the others. That harms most with up to this many classes. */
const FEW_CLASSES = 5;
/** Among more classes, one confused pair costs little, and some point opposite ways by chance. */
const MOST_CLASSES = 20;
/** Below this F ratio the means have no direction to speak of, as when the classes truly are subspaces. */
const LEAST_F_RATIO = 1.2;
/** Angles show well enough in this many columns, spread evenly. */
const COLUMNS = 256;
/** A first look reads about this many values, so that it costs little beside a fit that only keeps the rows. */
const FIRST_LOOK = 8192;

function dot(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let j = 0; j < a.length; j++) total += a[j] * b[j];
  return total;
}

/** The sum of each class's rows on at most `width` columns, and of all their squares. */
function classSums({ X: { rows, cols, data }, labels, classCount }: Training, width: number) {
  const columns = new Uint32Array(Math.min(cols, width)).map((_, j, { length }) => (j * cols) / length);
  const [sums, sizes] = [new Matrix(classCount, columns.length), new Float64Array(classCount)];
  let squares = 0;
  for (let i = 0; i < rows; i++) {
    const start = labels[i] * columns.length;
    sizes[labels[i]]++;
    for (let j = 0; j < columns.length; j++) {
      const value = data[i * cols + columns[j]];
      sums.data[start + j] += value;
      squares += value * value;
    }
  }
  return { sums: Array.from(sizes, (_, label) => sums.row(label)), sizes, squares };
}

/** Pixels and counts have no negative value, and so no opposite rows. A sample tells. */
function hasNegatives({ data }: Matrix): boolean {
  const step = Math.max(1, data.length / 1021);
  for (let at = 0; at < data.length; at += step) if (data[Math.floor(at)] < 0) return true;
  return false;
}

/** A class whose mean lies opposite another's, or opposite that of all the others. */
function findOpposite(training: Training, width: number): [label: number, other?: number] | undefined {
  const { X, classCount } = training;
  const { sums, sizes, squares } = classSums(training, width);
  const inMeans = sums.reduce((total, sum, label) => total + dot(sum, sum) / sizes[label], 0);
  const all = sums.reduce((total, sum) => total.map((value, j) => value + sum[j]));
  const between = (inMeans - dot(all, all) / X.rows) / (classCount - 1);
  if (between * (X.rows - classCount) < LEAST_F_RATIO * (squares - inMeans)) return undefined;

  const oppose = (a: Float64Array, b: Float64Array) => dot(a, b) < OPPOSITE * Math.sqrt(dot(a, a) * dot(b, b));
  for (const [label, sum] of sums.entries()) {
    const other = sums.findIndex((each) => oppose(sum, each));
    if (other >= 0) return [label, other];
  }
  const rest = (sum: Float64Array) => all.map((value, j) => value - sum[j]);
  return classCount <= FEW_CLASSES && sums.every((sum) => oppose(sum, rest(sum))) ? [0] : undefined;
}

export function warnIfClassesOppose(training: Training): void {
  const { X, classes, method } = training;
  if (classes.length > MOST_CLASSES || !hasNegatives(X)) return;
  const few = Math.max(8, Math.floor(FIRST_LOOK / X.rows));
  if (few < Math.min(X.cols, COLUMNS) && findOpposite(training, few) === undefined) return;
  const [label, other] = findOpposite(training, COLUMNS) ?? [];
  if (label === undefined) return;
  const where =
    other === undefined
      ? "each class lies opposite the others"
      : `the classes ${show(classes[label])} and ${show(classes[other])} lie opposite each other`;
  training.warnings.push(
    `${method} cannot tell a row from its negative, and here ${where} across the origin, as happens when rows are ` +
      "centred. It may do no better than chance. Leave out any step that centres them, such as StandardScaler or " +
      "PCA, or add a constant column about as large as a row is long, or use LDA.",
  );
}
