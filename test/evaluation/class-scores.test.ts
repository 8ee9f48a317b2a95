import { expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { confidenceInterval } from "../../src/evaluation/class-scores.js";
import { errorOfGap } from "../../src/evaluation/paired-test.js";
import { balancedAccuracy, confusionMatrix, macroF1 } from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { range } from "../support/data.js";
import { python } from "../support/python.js";

test("the scores are scikit-learn's, also with a class that is never true or never predicted", () => {
  const random = new Random(3);
  const truth = range(60).map(() => "aaabcd"[random.integer(6)]);
  const predicted = truth.map((label) => (label === "d" || random.uniform() < 0.4 ? "abce"[random.integer(4)] : label));
  const expected = python(
    `
    from sklearn import metrics as m
    result = [m.balanced_accuracy_score(t, p), m.f1_score(t, p, average="macro"), m.confusion_matrix(t, p)]`,
    { t: truth, p: predicted },
  );
  expect(balancedAccuracy(truth, predicted)).toBeCloseTo(expected[0], 12);
  expect(macroF1(truth, predicted)).toBeCloseTo(expected[1], 12);
  expect(confusionMatrix(truth, predicted)).toEqual({ classes: [..."abcde"], counts: expected[2] });
  expectError(() => macroF1([1, 2], [1]), "SHAPE_MISMATCH", /2 labels/);
});

test("the interval is SciPy's Wilson interval", () => {
  const expected = python(`
    from scipy.stats import binomtest
    result = [list(binomtest(k, 40).proportion_ci(method="wilson")) for k in (0, 31, 40)]`);
  for (const [i, hits] of [0, 31, 40].entries()) {
    for (const [end, value] of confidenceInterval(hits / 40, 40).entries())
      expect(value).toBeCloseTo(expected[i][end], 4);
  }
});

test("the error of a gap is McNemar's, and repeating a split does not shrink it", () => {
  const [y, split] = [Array(10).fill(1), { train: [], test: range(10) }];
  const [a, b] = [range(10).map((row) => Number(row > 0)), range(10).map((row) => Number(row < 7))];
  const rows = { y, weights: y, splits: [split, split] };
  expect(errorOfGap(rows, [a], [b])).toBeCloseTo(Math.sqrt(1 + 3) / 10, 12);
  expect(errorOfGap(rows, [a, a], [b, b])).toBeCloseTo(Math.sqrt(1 + 3) / 10, 12);
});
