import { expect, test, vi } from "vitest";
import { Random } from "../../src/core/random.js";
import { labelPermuter } from "../../src/evaluation/permute-labels.js";
import {
  crossValidate,
  groupKFold,
  LDA,
  PCA,
  Pipeline,
  permutationTest,
  RidgeClassifier,
  stratifiedKFold,
} from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { blobs, randomMatrix, range } from "../support/data.js";

const { X, y } = blobs({ rows: 30, classes: 2 });

test("each score is that of a cross-validation with those labels, and a leading unsupervised step is fitted once a fold", () => {
  const model = new Pipeline([new PCA({ nComponents: 4 }), new LDA(), new RidgeClassifier()]);
  const fit = vi.spyOn(PCA.prototype, "fit");
  const { score, permutedScores, pValue } = permutationTest(model, X, y, { permutations: 24, seed: 3 });
  expect(fit).toHaveBeenCalledTimes(5);
  fit.mockRestore();

  const splits = stratifiedKFold(y, { seed: 3 });
  const [{ draw }, random] = [labelPermuter({ y }, splits), new Random(~3)];
  const labelings = [y, ...range(24).map(() => draw(random))];
  const expected = labelings.map((labels) => crossValidate(model, X, labels, { splits }).accuracy.mean);
  expect([score, ...permutedScores]).toEqual(expected);
  expect(pValue).toBe(1 / 25);
});

test("on noise, p is as often small as it should be", () => {
  const model = new RidgeClassifier({ ridgePenalty: 300 });
  const ps = range(100).map(
    (seed) => permutationTest(model, randomMatrix(30, 20, seed), y, { permutations: 9, seed }).pValue,
  );
  const small = ps.filter((p) => p <= 0.2).length;
  expect(small).toBeGreaterThan(5);
  expect(small).toBeLessThan(29);
});

test("a group with one label swaps it whole, one with several shuffles its own, and each fold keeps its classes", () => {
  const groups = range(96).map((row) => row >> 2);
  const labels = groups.map((group, row) => (group < 20 ? group : row) % 2);
  const splits = groupKFold(labels, groups, { folds: 2 });
  const drawn = labelPermuter({ y: labels, groups }, splits).draw(new Random(1));
  const ones = (values, rows) => rows.filter((row) => values[row] === 1).length;
  const inGroups = range(24).map((group) =>
    ones(
      drawn,
      range(4).map((k) => 4 * group + k),
    ),
  );
  expect(new Set(inGroups.slice(0, 20))).toEqual(new Set([0, 4]));
  expect(inGroups.slice(20)).toEqual([2, 2, 2, 2]);
  expect(drawn.slice(0, 80)).not.toEqual(labels.slice(0, 80));
  expect(drawn.slice(80)).not.toEqual(labels.slice(80));
  for (const { test } of splits) expect(ones(drawn, test)).toBe(ones(labels, test));
});

test("by leave-one-out any rows may swap", () => {
  const labels = [0, 0, 0, 1, 1, 1];
  expect(labelPermuter({ y: labels }, stratifiedKFold(labels, { folds: 6 })).distinct).toBe(20);
});

test("it says when it cannot show an effect, or leaves out repeats, and refuses wrong options", () => {
  const few = blobs({ rows: 10, classes: 2 });
  expect(permutationTest(new RidgeClassifier(), few.X, few.y, { permutations: 9, repeats: 2 }).warnings).toEqual(
    [/first 5 of the 10 splits/, /only 32 ways/, /With 9 permutations/].map((text) => expect.stringMatching(text)),
  );
  expectError(() => permutationTest(new LDA(), X, y, { permutations: 0 }), "INVALID_OPTION", /permutations/);
});
