import { expect, test } from "vitest";
import { LDA, load, Normalizer, PCA, Pipeline, StandardScaler, save } from "../../src/index.js";
import { expectClose, expectError } from "../support/assertions.js";
import { iris } from "../support/data.js";

const { X, y } = iris;
const views = [X.selectColumns([0]), X.selectColumns([1, 2, 3]).toArray()];

test("a single-view method sees the views' columns joined", () => {
  expect(new LDA().fit(views, y).transform(views)).toEqual(new LDA().fit(X, y).transform(X));
});

test("Normalizer scales each view on its own, however the views are given", () => {
  const expected = [1, 0.6, 0.8];
  expectClose(new Normalizer().fitTransform([[[7]], [[3, 4]]]), expected);
  expectClose(new Normalizer().fitTransform([[7, 3, 4]], undefined, { viewWidths: [1, 2] }), expected);
});

test("views pass through a pipeline until a step mixes their columns", () => {
  const squaredLength = (first) => {
    const pipeline = load(save(new Pipeline([first, new Normalizer()]).fit(views)));
    return pipeline
      .transform(views)
      .row(0)
      .reduce((sum, value) => sum + value ** 2, 0);
  };
  expectClose([squaredLength(new StandardScaler()), squaredLength(new PCA())], [2, 1]);
});

test("lazy views are computed when needed, and checked against what they declare", () => {
  const lazy = { rows: 150, viewWidths: [1, 3], view: (index) => views[index] };
  expect(new LDA().fit(lazy, y).transform(lazy)).toEqual(new LDA().fit(X, y).transform(X));
  expectError(() => new LDA().fit({ ...lazy, viewWidths: [2, 2] }, y), "SHAPE_MISMATCH", /View 0 is 150×1, but 150×2/);
});

test("views that do not agree name both sides", () => {
  expectError(() => new LDA().fit([X, [[1]]], y), "SHAPE_MISMATCH", /View 0 has 150 rows, but view 1 has 1/);
  expectError(() => new LDA().fit([X, [[Number.NaN]]], y), "INVALID_INPUT", /View 1 has NaN/);
  expectError(() => new LDA().fit(X, y, { viewWidths: [1, 2] }), "SHAPE_MISMATCH", /add up to 3/);
  expectError(() => new LDA().fit(views, y).predict(views.toReversed()), "SHAPE_MISMATCH", /3, 1 columns.* 1, 3/);
});
