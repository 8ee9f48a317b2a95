import { expect, test } from "vitest";
import { LDA, Matrix, perClassSplits } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  alternate,
  benchmarkSet,
  blobs,
  digits,
  iris,
  mapValues,
  percentCorrect,
  range,
  wine,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";
import { hasShared } from "../../support/shared-data.js";

const IMPORT = "from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA";

onBothBackends("LDA", () => {
  test.each(realSplits)("with shrinkage agrees with scikit-learn on $name", ({ X, y, T }) => {
    for (const shrinkage of ["ledoitWolf", 0.2]) {
      const expected = python(
        `${IMPORT}\nmodel = LDA(solver="lsqr", shrinkage=shrinkage).fit(X, y)\nresult = [model.predict(T), model.predict_proba(T)]`,
        { X, y, T, shrinkage: shrinkage === "ledoitWolf" ? "auto" : shrinkage },
      );
      const model = new LDA({ shrinkage }).fit(X, y);
      expect(model.predict(T)).toEqual(expected[0]);
      expectClose(model.predictProba(T), expected[1], 1e-6);
    }
  });

  test.each(realSplits)("by default is scikit-learn's on standardised columns, on $name", ({ X, y, T }) => {
    // Classes of three rows or fewer are shrunk more.
    const kept = range(X.rows).filter((row) => y.filter((label) => label === y[row]).length > 3);
    const train = { X: X.selectRows(kept), y: kept.map((row) => y[row]) };
    const expected = python(
      `${IMPORT}\nfrom sklearn.preprocessing import StandardScaler\nscale = StandardScaler().fit(X).transform\n` +
        'result = LDA(solver="lsqr", shrinkage="auto").fit(scale(X), y).predict_proba(scale(T))',
      { ...train, T },
    );
    expectClose(new LDA().fit(train.X, train.y).predictProba(T), expected, 1e-6);
  });

  test.each([
    ["a unit for each column", (value, i) => value * 10 ** (((i % 64) % 25) - 12)],
    ["an offset of 1e9", (value) => value + 1e9],
  ])("by default is not changed by %s", (_, change) => {
    const { train, test } = alternate(digits, 9);
    const changed = new LDA().fit(mapValues(train.X, change), train.y).predictProba(mapValues(test.X, change));
    expectClose(changed, new LDA().fit(train.X, train.y).predictProba(test.X), 1e-4);
  });

  test.each(["auto", "ledoitWolf", 0])("with shrinkage %s, rounding within the classes is no scatter", (shrinkage) => {
    const [train, test] = [1, 2].map((seed) => blobs({ seed }));
    // Two classes share a value of the last column, so it cannot decide between them.
    const withDose = ({ X, y }, dose) => Matrix.from(X.toArray().map((row, i) => [...row, y[i] === 2 ? 0.7 : dose(i)]));
    const exact = new LDA({ shrinkage }).fit(
      withDose(train, () => 0.3),
      train.y,
    );
    const rounded = new LDA({ shrinkage }).fit(
      withDose(train, (i) => (i % 4 ? 0.3 : 0.1 + 0.2 + 1e-15)),
      train.y,
    );
    const asked = withDose(test, () => Math.fround(0.3));
    expectClose(rounded.predictProba(asked), exact.predictProba(asked), 1e-9);
  });

  test.each(realSplits)("without shrinkage gives scikit-learn's projection on $name", ({ X, y, T }) => {
    // Its SVD solver divides the scatter by n − c, and we by n, as its other solvers do.
    const expected = python(
      `${IMPORT}\nmodel = LDA().fit(X, y)\nscale = np.sqrt(len(y) / (len(y) - len(model.classes_)))\n` +
        "result = [model.transform(T[:50]) * scale, model.explained_variance_ratio_]",
      { X, y, T },
    );
    const model = new LDA({ shrinkage: 0 }).fit(X, y);
    expectSameGeometry(model.transform(T.toArray().slice(0, 50)), expected[0], 1e-7);
    expectClose(model.explainedVarianceRatio, expected[1], 1e-7);
  });

  test("fewer components are the leading ones, and change no prediction", () => {
    const [all, one] = [null, 1].map((nComponents) => new LDA({ nComponents }).fit(wine.X, wine.y));
    expectClose(one.transform(wine.X), all.transform(wine.X).selectColumns([0]));
    expect(one.predict(wine.X)).toEqual(all.predict(wine.X));
  });

  test("with two rows in each class, the Ledoit–Wolf weight is zero", () => {
    const { X, y } = blobs({ rows: 10, features: 50, classes: 5 });
    const unshrunk = new LDA({ shrinkage: 0 }).fit(X, y);
    expect(new LDA({ shrinkage: "ledoitWolf" }).fit(X, y).components).toEqual(unshrunk.components);
  });

  test.each([
    [50, 0.3],
    [2, 0.12],
  ])("with five classes of two rows and %i features, the default moves %d towards the diagonal", (features, weight) => {
    const [{ X, y }, { X: T }] = [1, 2].map((seed) => blobs({ rows: 10, features, classes: 5, seed }));
    const expected = python(
      `
      M = np.array([X[y == k].mean(0) for k in range(5)])
      S = (X - M[y]).T @ (X - M[y]) / 10
      M, T = M - X.mean(0), T - X.mean(0)
      W = np.linalg.solve((1 - weight) * S + weight * np.diag(np.diag(S)), M.T)
      result = T @ W - np.diag(M @ W) / 2 + np.log(0.2)`,
      { X, y, T, weight },
    );
    expectClose(new LDA().fit(X, y).decisionFunction(T), expected, 1e-9);
  });

  test.skipIf(!hasShared)("from two ORL faces a person, the default is as good as a shrinkage of 0.5", () => {
    const { X, y } = benchmarkSet("ORL");
    const task = { X, y, splits: perClassSplits(y, { trainPerClass: 2, repeats: 5 }) };
    expect(percentCorrect(new LDA(), task)).toBeGreaterThan(percentCorrect(new LDA({ shrinkage: 0.5 }), task) - 2);
  });

  test("refuses what it cannot give", () => {
    expectError(() => new LDA({ nComponents: 3 }).fit(iris.X, iris.y), "INVALID_OPTION", /at most 2/);
    const { X, y } = blobs({ spread: 0 });
    expectError(() => new LDA().fit(X, y), "DEGENERATE_DATA", /no within-class scatter/);
  });
});
