// Which columns matter: by the model's own scores if it has any, and otherwise by how well each parts the classes.
import { isSelector } from "../../core/contract.js";
import { encodeLabels, type Label, rowsByClass } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import type { Pipeline } from "../../core/pipeline.js";
import { sum } from "../../core/views.js";
import { OneHotEncoder } from "../../methods/preprocessing/one-hot-encoder.js";
import { sampleOf } from "./sample.js";

const MOST_VALUES = 2e7;

/** For each column: how many of these rows have a value, their mean, and their sum of squares about it. */
export function moments({ cols, data }: Matrix, rows: readonly number[]) {
  const [counts, means, squares] = [0, 1, 2].map(() => new Float64Array(cols));
  for (const row of rows) {
    for (let j = 0; j < cols; j++) {
      const value = data[row * cols + j];
      if (Number.isNaN(value)) continue;
      const step = value - means[j];
      means[j] += step / ++counts[j];
      squares[j] += step * (value - means[j]);
    }
  }
  return { counts, means, squares };
}

/** The same sum for the indicators of a column's categories, whose codes have no order. */
function categorySquares(X: Matrix, rows: readonly number[], column: number): number {
  const codes = rows.map((row) => X.get(row, column)).filter((code) => !Number.isNaN(code));
  return sum(rowsByClass(encodeLabels(codes)).map(({ length }) => length * (1 - length / codes.length)));
}

export function scoreFeatures(model: Pipeline, X: Matrix, y: readonly Label[]) {
  const rows = sampleOf([...y.keys()], Math.max(Math.floor(MOST_VALUES / X.cols), 1000));
  const [first] = model.steps.filter(({ declaration }) => !declaration.keepsColumns);
  const spreadOf = (members: readonly number[]) => {
    const spread = moments(X, members);
    for (const column of first instanceof OneHotEncoder ? first.options.columns : [])
      spread.squares[column] = categorySquares(X, members, column);
    return spread;
  };
  const { means, squares } = spreadOf(rows);
  if (first !== undefined && isSelector(first))
    return { means, scores: first.featureScores, caption: `The score that ${first.name} gives each feature.` };

  const within = new Float64Array(X.cols);
  for (const members of rowsByClass(encodeLabels(rows.map((row) => y[row])))) {
    const ofClass = spreadOf(members.map((i) => rows[i])).squares;
    for (let j = 0; j < X.cols; j++) within[j] += ofClass[j];
  }
  return {
    means,
    scores: squares.map((total, j) => (total > 0 ? Math.max(1 - within[j] / total, 0) : 0)),
    caption:
      "The share of each feature's variance that lies between the classes. This describes the data, one feature at a time, and not the model.",
  };
}
