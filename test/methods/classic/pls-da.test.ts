import { expect, test } from "vitest";
import { ALONG } from "../../../src/core/contract.js";
import { PLSDA, RidgeClassifier } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, iris } from "../../support/data.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

onBothBackends("PLSDA", () => {
  test.each(realSplits)("agrees with scikit-learn on $name", ({ X, y, T }) => {
    for (const options of [{}, { nComponents: 6, scale: false }]) {
      const [scores, outputs, vip] = python(
        `
        from sklearn.cross_decomposition import PLSRegression
        model = PLSRegression(nComponents, scale=scale, tol=1e-26, max_iter=5000).fit(X, 1.0 * (y[:, None] == np.unique(y)))
        explained = (model.x_scores_ ** 2).sum(0) * (model.y_loadings_ ** 2).sum(0)
        vip = np.sqrt(X.shape[1] * model.x_weights_ ** 2 @ explained / explained.sum())
        result = [model.transform(T), model.predict(T), vip]`,
        { X, y, T, nComponents: 2, scale: true, ...options },
      );
      const model = new PLSDA(options).fit(X, y);
      expectClose(model.transform(T), scores, 1e-6);
      expectClose(model.decisionFunction(T), outputs, 1e-6);
      expectClose(model.vipScores, vip, 1e-6);
    }
  });

  test.each([
    [{ rows: 36, features: 5 }, 5],
    [{ rows: 40, features: 3000 }, 39],
  ])("with every component of %j it is least squares, and one more is refused", (shape, rank) => {
    const [{ X, y }, T] = [blobs(shape), blobs({ ...shape, seed: 2 }).X];
    const signed = new RidgeClassifier({ ridgePenalty: 0 }).fit(X, y).decisionFunction(T);
    const expected = signed.data.map((output) => (output + 1) / 2);
    expectClose(new PLSDA({ nComponents: rank, scale: false }).fit(X, y).decisionFunction(T), expected, 1e-8);
    expectError(() => new PLSDA({ nComponents: rank + 1 }).fit(X, y), "INVALID_OPTION", `at most ${rank}, the rank`);
  });

  test("by default it makes do with one component, if the columns are copies", () => {
    const X = iris.X.selectColumns([2, 2, 2]);
    expect(new PLSDA().fitTransform(X, iris.y).cols).toBe(1);
  });

  test("it refuses classes with the same mean", () => {
    expectError(() => new PLSDA().fit([[-1], [1], [-2], [2]], [0, 0, 1, 1]), "DEGENERATE_DATA", /means do not differ/);
  });

  test("a search's path gives what separate fits do, and leaves too many components to them", () => {
    const { X, y } = iris;
    const expected = [3, 1, 4].map((nComponents) => new PLSDA({ nComponents }).fit(X, y).predict(X));
    expect(new PLSDA()[ALONG](X, y, {}, X, [3, 1, 4, 5])).toEqual([...expected, undefined]);
  });
});
