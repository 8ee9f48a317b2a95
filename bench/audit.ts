// What the audit of a data set costs, beside one fit of LDA.
import { Random } from "../src/core/random.js";
import { auditDataset, LDA, Matrix } from "../src/index.js";

const SHAPES = [
  [500, 60_000],
  [100_000, 20],
];

function bestOfThree(work: () => unknown): number {
  const times = [1, 2, 3].map(() => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

for (const [rows, cols] of SHAPES) {
  const random = new Random(0);
  const X = new Matrix(
    rows,
    cols,
    new Float64Array(rows * cols).map(() => random.normal()),
  );
  const y = Array.from({ length: rows }, (_, row) => row % 2);
  const dataset = {
    X,
    y,
    ids: y.map((_, row) => `S_${row}`),
    featureNames: undefined,
    labelName: undefined,
    notes: [],
  };
  const [audit, fit] = [bestOfThree(() => auditDataset(dataset)), bestOfThree(() => new LDA().fit(X, y))];
  console.log(
    `${rows} × ${cols}: audit ${audit.toFixed(0)} ms, LDA ${fit.toFixed(0)} ms, ratio ${(audit / fit).toFixed(2)}`,
  );
}
