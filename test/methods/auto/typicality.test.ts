import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { AutoClassifier, load, save } from "../../../src/index.js";
import { benchmarkSet, blobs, mapValues, range, subset } from "../../support/data.js";
import { hasShared } from "../../support/shared-data.js";

const refused = (model, X) => model.typicality(X).filter((share) => share <= 0.1).length / X.rows;
const shape = { features: 30, classes: 2, spread: 2 };
const fitted = (options = {}, { X, y } = blobs({ rows: 120, ...shape })) =>
  new AutoClassifier({ holdout: 0, ...options }).fit(X, y);

test.each([{}, { methods: ["LDA"] }])("with %j, new rows of the same classes have uniform shares", (options) => {
  const shares = fitted(options).typicality(blobs({ rows: 600, ...shape, seed: 2 }).X);
  for (const level of [0.1, 0.5, 0.9]) {
    expect(Math.abs(shares.filter((share) => share <= level).length / 600 - level)).toBeLessThan(0.12);
  }
});

test("a far row is atypical, however sure a linear model is of it", () => {
  const model = fitted({ methods: ["LDA"] });
  const far = mapValues(blobs({ rows: 20, ...shape, seed: 2 }).X, (value) => 10 * value);
  expect(Math.max(...model.predictProba(far).data)).toBeGreaterThan(0.999999);
  expect(model.typicality(far)).toEqual(range(20).map(() => 0));
});

test("gaps and categories are taken, and a model file keeps the shares", () => {
  const { X, y } = blobs({ rows: 40, features: 6 });
  const gappy = mapValues(X, (value, at) => (at % 6 === 0 ? Math.round(value) : at % 11 === 0 ? Number.NaN : value));
  const model = fitted({ impute: true, categorical: [0] }, { X: gappy, y });
  expect(refused(model, gappy)).toBeLessThan(0.2);
  expect(load(save(model)).typicality(gappy)).toEqual(model.typicality(gappy));
});

test("an older model file says that it cannot tell", () => {
  const old = load(readFileSync(new URL("../../fixtures/models/AutoClassifier.safetensors", import.meta.url)));
  expect(() => old.typicality(blobs({ features: 6 }).X)).toThrow(/older model file.*Fit it again/);
});

test.skipIf(!hasShared).each([0, 1])("split %d of 20 people: their other faces pass, and strangers do not", (k) => {
  const orl = benchmarkSet("ORL");
  const [train, test] = [orl.splits[k].train, orl.splits[k].test].map((rows) =>
    subset(
      orl,
      rows.filter((row) => row < 200),
    ),
  );
  const model = fitted({}, train);
  expect([train.y.length, new Set(train.y).size]).toEqual([100, 20]);
  expect(refused(model, test.X)).toBeLessThanOrEqual(0.15);
  expect(refused(model, orl.X.selectRows(range(400).slice(200)))).toBeGreaterThanOrEqual(0.8);
});
