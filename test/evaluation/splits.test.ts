import { expect, test } from "vitest";
import { crossValidate } from "../../src/evaluation/cross-validate.js";
import { perClassSplits, splitTrainingOn, stratifiedKFold } from "../../src/evaluation/splits.js";
import { KNeighborsClassifier, Pipeline, StandardScaler } from "../../src/index.js";
import { expectClose, expectError } from "../support/assertions.js";
import { range, wine } from "../support/data.js";
import { python } from "../support/python.js";

const { X, y } = wine;
const countsIn = (rows) => [1, 2, 3].map((label) => rows.filter((row) => y[row] === label).length);

test("stratified folds test each row once and spread each class evenly", () => {
  const splits = stratifiedKFold(y, { folds: 5 });
  expect(splits.flatMap((split) => split.test).sort((a, b) => a - b)).toEqual(range(178));
  for (const split of splits) {
    expect(new Set([...split.train, ...split.test]).size).toBe(178);
    for (const [i, size] of [59, 71, 48].entries())
      expect(Math.abs(countsIn(split.test)[i] - size / 5)).toBeLessThan(1);
  }
});

test("per-class splits have the size asked for, and follow the seed", () => {
  const draw = (seed) => perClassSplits(y, { trainPerClass: 4, repeats: 3, seed });
  expect(draw(1).map((split) => countsIn(split.train))).toEqual(Array(3).fill([4, 4, 4]));
  expect(draw(1)).toEqual(draw(1));
  expect(draw(1)).not.toEqual(draw(2));
});

test("impossible splits name the cause", () => {
  expectError(() => perClassSplits(y, { trainPerClass: 50 }), "INVALID_OPTION", /Class 3 has 48 rows/);
  expectError(() => stratifiedKFold([0, 1], { folds: 3 }), "INVALID_OPTION", /2 rows cannot fill 3 folds/);
  expectError(() => splitTrainingOn([0, 3], 3), "INVALID_INPUT", /row 3, but .* 0 to 2/);
  expectError(() => splitTrainingOn([0, 0], 3), "INVALID_INPUT", /twice/);
  expectError(() => splitTrainingOn([0, 1], 2), "INVALID_INPUT", /no rows to test/);
});

test("cross-validation fits the scaler on training rows only, as scikit-learn does", () => {
  const splits = perClassSplits(y, { trainPerClass: 3, repeats: 6 });
  const expected = python(
    `
    from sklearn import model_selection, neighbors, pipeline, preprocessing
    model = pipeline.make_pipeline(preprocessing.StandardScaler(), neighbors.KNeighborsClassifier(1))
    scores = model_selection.cross_val_score(model, X, y, cv=[(s["train"], s["test"]) for s in splits])
    result = [scores.mean(), scores.std(ddof=1), *scores]`,
    { X, y, splits },
  );
  const model = new Pipeline([new StandardScaler(), new KNeighborsClassifier({ nNeighbors: 1 })]);
  const { mean, std, folds } = crossValidate(model, X, y, { splits }).accuracy;
  expectClose([mean, std, ...folds], expected);
});
