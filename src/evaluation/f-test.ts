// One-way analysis of variance of each column, and the false discovery rate over all of them.
import { Matrix } from "../core/matrix.js";

export interface Anova {
  /** 0 for a column that cannot be tested, and the largest finite number for one that varies only between classes. */
  readonly statistics: Float64Array;
  /** Classes by columns. NaN where a class has no value. */
  readonly means: Matrix;
  readonly overallMeans: Float64Array;
  /** The pooled standard deviation within the classes. */
  readonly deviations: Float64Array;
  /** The degrees of freedom. They are 0 for a column that is constant, or has too few values. */
  readonly betweenFreedom: Uint32Array;
  readonly withinFreedom: Uint32Array;
}

/** Each column's largest magnitude, by which it is divided so that no unit can overflow or vanish in a square. */
function unitsOf({ cols, data }: Matrix, rows: readonly number[]): Float64Array {
  const units = new Float64Array(cols);
  for (const row of rows) {
    const start = row * cols;
    for (let j = 0; j < cols; j++) if (Math.abs(data[start + j]) > units[j]) units[j] = Math.abs(data[start + j]);
  }
  return units.map((unit) => unit || 1);
}

/** `members` has the rows of each class. Missing values are left out, column by column. */
export function anova(X: Matrix, members: readonly (readonly number[])[]): Anova {
  const { cols, data } = X;
  const units = unitsOf(X, members.flat());
  const means = new Matrix(members.length, cols);
  const [grandMeans, between, within] = [0, 1, 2].map(() => new Float64Array(cols));
  const [values, classes] = [0, 1].map(() => new Uint32Array(cols));
  for (const [code, rows] of members.entries()) {
    const [mean, counts] = [means.row(code), new Uint32Array(cols)];
    // Welford's updates, first of the rows within a class and then of the classes, leave a constant exactly constant.
    for (const row of rows) {
      for (let j = 0; j < cols; j++) {
        const value = data[row * cols + j] / units[j];
        if (Number.isNaN(value)) continue;
        const step = value - mean[j];
        mean[j] += step / ++counts[j];
        within[j] += step * (value - mean[j]);
      }
    }
    for (let j = 0; j < cols; j++) {
      if (counts[j] > 0) {
        const step = mean[j] - grandMeans[j];
        values[j] += counts[j];
        grandMeans[j] += step * (counts[j] / values[j]);
        between[j] += counts[j] * step * (mean[j] - grandMeans[j]);
        classes[j]++;
      }
      mean[j] = counts[j] > 0 ? mean[j] * units[j] : Number.NaN;
    }
  }
  const isTestable = (j: number) => classes[j] > 1 && values[j] > classes[j] && between[j] + within[j] > 0;
  const betweenFreedom = classes.map((count, j) => (isTestable(j) ? count - 1 : 0));
  const withinFreedom = values.map((count, j) => (isTestable(j) ? count - classes[j] : 0));
  const variances = within.map((squares, j) => squares / (withinFreedom[j] || 1));
  return {
    statistics: between.map((squares, j) =>
      isTestable(j) ? Math.min(squares / betweenFreedom[j] / variances[j], Number.MAX_VALUE) : 0,
    ),
    means,
    overallMeans: grandMeans.map((mean, j) => mean * units[j]),
    deviations: variances.map((variance, j) => Math.sqrt(variance) * units[j]),
    betweenFreedom,
    withinFreedom,
  };
}

/** log Γ(x) for x > 0, by Stirling's series once the recurrence has brought x above 15. */
function logGamma(x: number): number {
  if (x < 15) return logGamma(x + 1) - Math.log(x);
  const series = [1 / 1188, -1 / 1680, 1 / 1260, -1 / 360, 1 / 12].reduce((rest, term) => term + rest / (x * x));
  return (x - 0.5) * Math.log(x) - x + Math.log(2 * Math.PI) / 2 + series / x;
}

/** The regularised incomplete beta function, by its hypergeometric series on the side where the terms fall. */
function incompleteBeta(x: number, complement: number, a: number, b: number): number {
  if (x > (a + 1) / (a + b + 2)) return 1 - incompleteBeta(complement, x, b, a);
  let [term, total] = [1, 1];
  for (let k = 0; term > Number.EPSILON * total; k++) {
    term *= (x * (a + b + k)) / (a + 1 + k);
    total += term;
  }
  const logBeta = logGamma(a) + logGamma(b) - logGamma(a + b);
  return (Math.exp(a * Math.log(x) + b * Math.log(complement) - logBeta) * total) / a;
}

/** The chance that an F statistic with these degrees of freedom exceeds `f`. */
export function fTail(f: number, between: number, within: number): number {
  const odds = f * (between / within);
  return incompleteBeta(1 / (1 + odds), 1 / (1 + 1 / odds), within / 2, between / 2);
}

/** Benjamini and Hochberg's adjusted p-values. A NaN is no test: it stays, and is not counted. */
export function qValuesOf(pValues: Float64Array): Float64Array {
  const order = [...pValues.keys()].filter((j) => !Number.isNaN(pValues[j])).sort((a, b) => pValues[b] - pValues[a]);
  const qValues = pValues.slice();
  let least = 1;
  for (const [place, j] of order.entries()) {
    least = Math.min(least, (pValues[j] * order.length) / (order.length - place));
    qValues[j] = least;
  }
  return qValues;
}
