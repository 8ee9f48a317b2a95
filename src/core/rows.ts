// Steps on rows that methods share. They take matrices that have already been checked.
import { checkResult } from "./checks.js";
import { Matrix } from "./matrix.js";
import { operation } from "./operation.js";

const normalize = operation<{ X: Matrix }, { Z: Matrix }>("normalize");

/** Scales each row to length 1. A row of zeros stays as it is. */
export const unitRows = (X: Matrix): Matrix => normalize({ X }).Z;

/** x ↦ components·(x − mean) + intercept */
export interface AffineMap {
  readonly mean: Float64Array;
  /** A row for each output. */
  readonly components: Matrix;
  readonly intercept?: Float64Array;
}

const applyMap = operation<AffineMap & { X: Matrix; normalize: boolean }, { Z: Matrix }>("project");

/** Applies an affine map, after scaling the rows to unit length if `normalize` is set. */
export function project(X: Matrix, { mean, components, intercept }: AffineMap, normalize = false): Matrix {
  return checkResult(applyMap({ X, mean, components, intercept, normalize }).Z, "the projection");
}

const largestOutput = operation<Record<"x" | "weights" | "mean" | "intercept", Float64Array>, { position: number }>(
  "largestOutput",
);

/** For each row, the position of the map's largest output. */
export function largestOutputs(X: Matrix, map: Required<AffineMap>): Uint32Array {
  const { mean, components, intercept } = map;
  const position = X.rows === 1 ? largestOutput({ x: X.data, weights: components.data, mean, intercept }).position : -1;
  return position < 0 ? largestInRows(project(X, map)) : new Uint32Array(1).fill(position);
}

/** Without `queries`, the neighbours of each reference among the others. `indices` holds `count` for each query. */
export const findNeighbors = operation<
  { references: Matrix; queries?: Matrix; count: number },
  { indices: Uint32Array; distances: Matrix }
>("neighbors");

export type NeighborMetric = "euclidean" | "cosine";

/** Rows in a form whose Euclidean distances rank as the metric does. */
export const inMetric = (X: Matrix, metric: NeighborMetric): Matrix => (metric === "cosine" ? unitRows(X) : X);

/** The index of the nearest reference to each query. */
export function nearest(references: Matrix, queries: Matrix): Uint32Array {
  return findNeighbors({ references, queries, count: 1 }).indices;
}

/** The column of each row's largest entry; the first, if several tie. */
export function largestInRows({ rows, cols, data }: Matrix): Uint32Array {
  const best = new Uint32Array(rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 1; j < cols; j++) if (data[i * cols + j] > data[i * cols + best[i]]) best[i] = j;
  }
  return best;
}

/** Turns each row of log-weights into probabilities, in place. */
export function softmaxRows(scores: Matrix): Matrix {
  for (const [i, best] of largestInRows(scores).entries()) {
    const row = scores.row(i);
    const largest = row[best];
    let total = 0;
    for (let j = 0; j < row.length; j++) {
      row[j] = Math.exp(row[j] - largest);
      total += row[j];
    }
    for (let j = 0; j < row.length; j++) row[j] /= total;
  }
  return scores;
}

/** The first `count` rows, or all of them for null. */
export function firstRows(A: Matrix, count: number | null): Matrix {
  return count === null ? A : new Matrix(count, A.cols, A.data.slice(0, count * A.cols));
}
