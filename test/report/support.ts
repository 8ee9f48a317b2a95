import { AutoClassifier, Matrix } from "../../src/index.js";
import { sectionsOf } from "../../src/report/index.js";
import { randomMatrix, range } from "../support/data.js";

/** Normal noise, to which `signal(code, column, row)` is added. */
export function study({ rows = 60, cols = 200, classes = 2, seed = 1, signal = (_code, _column, _row) => 0 }) {
  const noise = randomMatrix(rows, cols, seed).data;
  const values = noise.map((value, i) => {
    const row = Math.floor(i / cols);
    return value + signal(row % classes, i % cols, row);
  });
  return {
    X: new Matrix(rows, cols, values),
    y: range(rows).map((row) => `class ${row % classes}`),
    ids: range(rows).map((row) => `s${row}`),
  };
}

/** Each class is higher by `size` in columns of its own, among the first `informative`. */
export const shifted = (size, classes, informative) => (code, column) =>
  column < informative && column % classes === code ? size : 0;

export function compared(data, options = {}) {
  const model = new AutoClassifier({ methods: ["KernelRidgeBlend"], ...options }).fit(data.X, data.y);
  return { model, holdout: model.comparison.holdout, sections: sectionsOf(data, { model }) };
}
