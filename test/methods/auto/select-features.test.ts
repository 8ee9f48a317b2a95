import { expect, test } from "vitest";
import * as built from "../../../dist/index.js";
import {
  AutoClassifier,
  crossValidate,
  L21SDA,
  LDA,
  load,
  Pipeline,
  SelectFeatures,
  StandardScaler,
  save,
} from "../../../src/index.js";
import { mapValues, wine } from "../../support/data.js";
import { planted } from "../../support/planted.js";
import { python } from "../../support/python.js";

const found = (selector) => selector.selectedFeatures.filter((column) => column < 20).length;

test("among 5,000 columns in mixed units, it chooses those that scikit-learn's F-test does", () => {
  const { X, y } = planted();
  const expected = python(
    `
    from sklearn.feature_selection import f_classif
    result = f_classif(X, y)[0].tolist()`,
    { X, y },
  );
  const selector = new SelectFeatures().fit(X, y);
  expect([...selector.featureScores]).toEqual(expected.map((f) => expect.closeTo(f, 7)));
  expect(selector.selectedFeatures).toEqual(
    [...expected.keys()].sort((a, b) => expected[b] - expected[a]).slice(0, 20),
  );
  expect(found(selector)).toBeGreaterThanOrEqual(15);
  expect(selector.transform(X)).toEqual(X.selectColumns(selector.selectedFeatures));
});

test.each([1e-200, 1e200])("a unit of %d changes nothing", (unit) => {
  const scores = (X) => [...new SelectFeatures().fit(X, wine.y).featureScores];
  expect(scores(mapValues(wine.X, (value) => value * unit))).toEqual(scores(wine.X).map((f) => expect.closeTo(f, 8)));
});

test("a constant column comes last, and one that varies only between the classes first", () => {
  const X = [0.3, 0.5, 0.9, 0.4].map((value, row) => [0.1, value, row < 2 ? 0.1 : 0.7]);
  expect(new SelectFeatures().fit(X, [0, 0, 1, 1]).selectedFeatures).toEqual([2, 1, 0]);
});

test("in a pipeline it chooses inside each fold, so noise stays at chance", () => {
  const { X, y } = planted({ informative: 0, features: 2000 });
  const panel = () => [new StandardScaler(), new LDA()];
  const honest = crossValidate(new Pipeline([new SelectFeatures(), ...panel()]), X, y, { repeats: 3 });
  const leaky = crossValidate(new Pipeline(panel()), new SelectFeatures().fitTransform(X, y), y);
  expect(honest.accuracy.mean).toBeLessThan(0.65);
  expect(leaky.accuracy.mean).toBeGreaterThan(0.85);
});

test("a selector ranks the standardised columns, unless told otherwise", () => {
  const { X, y } = planted({ features: 300 });
  const by = new L21SDA({ sparsity: 0.2 });
  const own = (rows) => by.clone().fit(rows, y).featureScores;
  const [scaled, raw] = [true, false].map((standardize) => new SelectFeatures({ by, standardize }).fit(X, y));
  expect(scaled.featureScores).toEqual(own(new StandardScaler().fitTransform(X)));
  expect(raw.featureScores).toEqual(own(X));
  expect(found(scaled)).toBeGreaterThan(2 * found(raw));
});

test("a selector survives a model file and a worker, however it was given", async () => {
  const options = { count: 3, by: { method: "RLAR", options: { maxIter: 5 } } };
  const here = new SelectFeatures(options).fit(wine.X, wine.y);
  const loaded = load(save(here));
  expect(loaded.options).toEqual(here.options);
  expect(loaded.clone().fit(wine.X, wine.y).selectedFeatures).toEqual(here.selectedFeatures);
  const there = await new built.SelectFeatures(options).fitAsync(wine.X.toArray(), wine.y);
  expect(there.selectedFeatures).toEqual(here.selectedFeatures);
  expect(new SelectFeatures({ by: "l21sda" }).options).toEqual(new SelectFeatures({ by: new L21SDA() }).options);
});

test("an unsupervised selector needs no labels", () => {
  expect(new SelectFeatures({ by: "LSPE", count: 4 }).fitTransform(wine.X).cols).toBe(4);
});

test("what cannot rank, or be counted, is refused", () => {
  expect(() => new SelectFeatures({ by: new LDA() })).toThrow(/names "LDA", which ranks no features/);
  expect(() => new SelectFeatures({ by: { method: "L21SDA", options: { sparse: 1 } } })).toThrow(/no option "sparse"/);
  expect(() => new SelectFeatures({ count: 14 }).fit(wine.X, wine.y)).toThrow(/at most 13, the number of features/);
  expect(() => new SelectFeatures().fit([[1], [2]], ["a", "b"])).toThrow(/each class has only one row/);
});

test("AutoClassifier takes a panel where few of many features differ", () => {
  const [train, fresh] = [1, 2].map((seed) => planted({ features: 2000, seed }));
  const model = new AutoClassifier({ holdout: 0 }).fit(train.X, train.y);
  expect(model.comparison.chosen[0]).toBe("SelectFeatures(count 20) → LDA");
  // With the 20 known, the best possible is 99.6 %.
  expect(model.score(fresh.X, fresh.y)).toBeGreaterThan(0.93);
});
