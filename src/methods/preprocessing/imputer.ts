import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { choice } from "../../core/options.js";
import { vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import { checkColumnList, columnList } from "./column-list.js";
import { emptyColumnsWarning, sortedValues } from "./column-values.js";
import { BaseMissingValueTransformer } from "./missing-values.js";

const declaration = {
  name: "Imputer",
  summary: "Fills in missing values (NaN) with a typical value of their column.",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {
    strategy: choice(["mean", "median", "mostFrequent"], {
      doc: "Which value of a column stands in for a missing one.",
    }),
    categorical: columnList({
      default: [],
      doc: "Columns of category codes. They take their most frequent value, whatever the strategy.",
    }),
  },
  state: { fillValues: vector("features") },
} satisfies Declaration;

/** Each column's mean, or NaN if it has no value. */
function means({ cols, data }: Matrix): Float64Array {
  const sums = new Float64Array(cols);
  const counts = new Uint32Array(cols);
  for (let start = 0; start < data.length; start += cols) {
    for (let j = 0; j < cols; j++) {
      if (Number.isNaN(data[start + j])) continue;
      sums[j] += data[start + j];
      counts[j]++;
    }
  }
  return sums.map((sum, j) => sum / counts[j]);
}

const median = (sorted: Float64Array) => sorted[(sorted.length - 1) >> 1] / 2 + sorted[sorted.length >> 1] / 2;

/** Of equally frequent values, the smallest. */
function mostFrequent(sorted: Float64Array): number {
  let [best, longest, runStart] = [Number.NaN, 0, 0];
  for (let i = 0; i < sorted.length; i++) {
    if (sorted[i] !== sorted[runStart]) runStart = i;
    if (i + 1 - runStart > longest) [best, longest] = [sorted[i], i + 1 - runStart];
  }
  return best;
}

/**
 * The first step for data with gaps, which every other method refuses. A column with no training value is filled with 0.
 *
 * @example new Pipeline([new Imputer({ strategy: "median" }), new LDA()]).fit(X, y)
 */
export class Imputer extends BaseMissingValueTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected learn(training: Training): StateOf<typeof declaration> {
    const { X } = training;
    const { strategy, categorical } = this.options;
    checkColumnList(categorical, X.cols, "The option categorical of Imputer");
    const typical = strategy === "median" ? median : mostFrequent;
    const fillValues =
      strategy === "mean" ? means(X) : new Float64Array(X.cols).map((_, column) => typical(sortedValues(X, column)));
    for (const column of categorical) fillValues[column] = mostFrequent(sortedValues(X, column));

    const empty = [...fillValues.keys()].filter((column) => Number.isNaN(fillValues[column]));
    for (const column of empty) fillValues[column] = 0;
    if (empty.length > 0) training.warnings.push(emptyColumnsWarning(this.name, empty, "fills in 0"));
    return { fillValues };
  }

  protected apply({ rows, cols, data }: Matrix): Matrix {
    const { fillValues } = this.state;
    const filled = data.slice();
    for (let at = 0; at < filled.length; at++) if (Number.isNaN(filled[at])) filled[at] = fillValues[at % cols];
    return new Matrix(rows, cols, filled);
  }

  /** What stands in for a missing value, for each column. */
  get fillValues(): Float64Array {
    return this.state.fillValues.slice();
  }
}
