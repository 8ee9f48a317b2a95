import { expect, test } from "vitest";
import { LDA } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, iris, wine } from "../../support/data.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

const IMPORT = "from sklearn.discriminant_analysis import LinearDiscriminantAnalysis as LDA";

onBothBackends("LDA", () => {
  test.each(realSplits)("with shrinkage agrees with scikit-learn on $name", ({ X, y, T }) => {
    for (const shrinkage of ["auto", 0.2]) {
      const expected = python(
        `${IMPORT}\nmodel = LDA(solver="lsqr", shrinkage=shrinkage).fit(X, y)\nresult = [model.predict(T), model.predict_proba(T)]`,
        { X, y, T, shrinkage },
      );
      const model = new LDA({ shrinkage }).fit(X, y);
      expect(model.predict(T)).toEqual(expected[0]);
      expectClose(model.predictProba(T), expected[1], 1e-6);
    }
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

  test("works with two rows in each class, where the Ledoit–Wolf weight is zero", () => {
    const { X, y } = blobs({ rows: 10, features: 50, classes: 5 });
    const unshrunk = new LDA({ shrinkage: 0 }).fit(X, y);
    expect(new LDA().fit(X, y).components).toEqual(unshrunk.components);
  });

  test("refuses what it cannot give", () => {
    expectError(() => new LDA({ nComponents: 3 }).fit(iris.X, iris.y), "INVALID_OPTION", /at most 2/);
    const { X, y } = blobs({ spread: 0 });
    expectError(() => new LDA().fit(X, y), "DEGENERATE_DATA", /no within-class scatter/);
  });
});
