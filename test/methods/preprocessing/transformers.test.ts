import { expect, test } from "vitest";
import {
  CenteredLogRatio,
  LogTransformer,
  ParetoScaler,
  RankScaler,
  SavitzkyGolay,
  SqrtTransformer,
  StandardNormalVariate,
  TfidfTransformer,
} from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { mapValues, randomMatrix } from "../../support/data.js";
import { python } from "../../support/python.js";

const countsOf = (rows, cols, seed) => mapValues(randomMatrix(rows, cols, seed), (x) => Math.floor(Math.exp(1 + x)));
const [X, Q] = [countsOf(14, 30, 1), countsOf(5, 30, 2)];

onBothBackends("the transformers", () => {
  test.each([
    ["LogTransformer", new LogTransformer(), "np.log(Q + 0.5)"],
    ["LogTransformer with a pseudocount", new LogTransformer({ pseudocount: 1 }), "np.log1p(Q)"],
    ["CenteredLogRatio", new CenteredLogRatio(), "np.log((Q + 0.5) / stats.gmean(Q + 0.5, 1)[:, None])"],
    ["SqrtTransformer", new SqrtTransformer(), "np.sqrt(Q)"],
    ["ParetoScaler", new ParetoScaler(), "(Q - X.mean(0)) / X.std(0) ** 0.5"],
    [
      "RankScaler",
      new RankScaler(),
      "[[stats.percentileofscore(X[:, j], q[j], 'mean') / 100 for j in range(30)] for q in Q]",
    ],
    ["TfidfTransformer", new TfidfTransformer(), "text.TfidfTransformer().fit(X).transform(Q).toarray()"],
    ["StandardNormalVariate", new StandardNormalVariate(), "stats.zscore(Q, 1, ddof=1)"],
    ["SavitzkyGolay", new SavitzkyGolay(), "signal.savgol_filter(Q * 1.0, 15, 2, mode='nearest')"],
    [
      "SavitzkyGolay's second derivative",
      new SavitzkyGolay({ windowLength: 7, degree: 3, derivative: 2 }),
      "signal.savgol_filter(Q * 1.0, 7, 3, 2, mode='nearest')",
    ],
    [
      "SavitzkyGolay's slope",
      new SavitzkyGolay({ derivative: 1 }),
      "signal.savgol_filter(Q * 1.0, 15, 2, 1, mode='nearest')",
    ],
  ])("%s agrees with SciPy or scikit-learn", (_, step, formula) => {
    const imports = "from scipy import signal, stats\nfrom sklearn.feature_extraction import text";
    expectClose(step.clone().fit(X).transform(Q), python(`${imports}\nresult = ${formula}`, { X, Q }), 1e-10);
  });

  test("without zeros a logarithm adds nothing, and a later zero stays finite", () => {
    const step = new LogTransformer().fit([[2], [8]]);
    expectClose(step.transform([[2], [0]]), [[Math.LN2], [0]], 1e-15);
  });

  test("a negative amount is refused, or taken as 0 on request", () => {
    for (const Step of [LogTransformer, CenteredLogRatio, SqrtTransformer, TfidfTransformer]) {
      expectError(() => new Step().fit([[1, -2]]), "INVALID_INPUT", /-2 at row 0, column 1/);
      expectError(() => new Step().fit([[1, 2]]).transform([[-1, 2]]), "INVALID_INPUT", /-1 at row 0, column 0/);
      const step = new Step({ negatives: "zero" }).fit([[1, 2]]);
      expect(step.transform([[-1, 2]])).toEqual(step.transform([[0, 2]]));
    }
    expectError(() => new SavitzkyGolay({ windowLength: 8 }), "INVALID_OPTION", /must be odd/);
    expectError(() => new SavitzkyGolay({ derivative: 3 }), "INVALID_OPTION", /needs a degree/);
  });
});
