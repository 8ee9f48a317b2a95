// When the warnings that several methods share are given, when they are not, and that their remedies work.
import { describe, expect, test } from "vitest";
import { CRC, HPDL, JSSL, Matrix, Pipeline, RidgeClassifier, SRC, StandardScaler } from "../../src/index.js";
import { alternate, blobs, digits, iris, mapValues, randomMatrix, range, standardized, wine } from "../support/data.js";

describe("a penalty that swamps the data", () => {
  test.each(Object.entries({ iris, wine, digits }))("is not reported on %s as it comes, or standardised", (_, data) => {
    for (const { X, y } of [data, standardized(data)]) expect(new RidgeClassifier().fit(X, y).warnings).toEqual([]);
  });

  test("is reported though one column is large, and both remedies work", () => {
    const { train, test } = alternate({ ...wine, X: mapValues(wine.X, (value) => value * 0.01) });
    const swamped = new RidgeClassifier().fit(train.X, train.y);
    expect(swamped.score(test.X, test.y)).toBeLessThan(0.8);
    expect(swamped.warnings).toEqual([expect.stringMatching(/ridgePenalty 1, .*swamps.*StandardScaler.*"auto"/)]);
    const standardising = new Pipeline([new StandardScaler(), new RidgeClassifier()]);
    for (const model of [standardising, new RidgeClassifier({ ridgePenalty: "auto" })]) {
      expect(model.fit(train.X, train.y).warnings).toEqual([]);
      expect(model.score(test.X, test.y)).toBeGreaterThan(0.9);
    }
  });
});

describe.each([SRC, CRC, JSSL, HPDL].map((Method) => ({ name: Method.name, Method })))(
  "$name on classes that lie opposite each other",
  ({ Method }) => {
    const split = (classes) => alternate(blobs({ rows: 60 * classes, features: 30, classes }), 5);

    test.each([2, 3])("warns of %i centred classes, and both remedies work", (classes) => {
      const { train, test } = split(classes);
      const scaler = new StandardScaler().fit(train.X);
      expect(new Method().fit(scaler.transform(train.X), train.y).warnings).toEqual([
        expect.stringMatching(/opposite.*centres them.*constant column/),
      ]);
      const withConstant = (X) =>
        scaler
          .transform(X)
          .toArray()
          .map((row) => [...row, Math.sqrt(30)]);
      for (const prepare of [(X) => X, withConstant]) {
        const model = new Method().fit(prepare(train.X), train.y);
        expect(model.warnings).toEqual([]);
        expect(model.score(prepare(test.X), test.y)).toBeGreaterThan(0.9);
      }
    });

    test("names two opposite classes among others", () => {
      const { X, y } = split(6).train;
      const rows = X.toArray().map((row, i) => (y[i] === 4 ? Array.from(X.row(y.indexOf(1)), (value) => -value) : row));
      expect(new Method().fit(rows, y).warnings).toEqual([expect.stringContaining("the classes 1 and 4 lie opposite")]);
    });

    test("does not warn of centred classes that are subspaces, which it tells apart", () => {
      const [bases, codes] = [randomMatrix(2 * 3, 30), randomMatrix(40, 3, 2)];
      const y = range(80).map((row) => row % 2);
      // Each row comes with its negative, so that every mean is zero.
      const at = (i, j) => range(3).reduce((sum, k) => sum + codes.get(i % 40, k) * bases.get(3 * y[i] + k, j), 0);
      const X = Matrix.from(range(80).map((i) => range(30).map((j) => (i < 40 ? at(i, j) : -at(i, j)))));
      const model = new Method().fit(X, y);
      expect([model.warnings, model.score(X, y)]).toEqual([[], 1]);
    });
  },
);
