import { expect, test } from "vitest";
import { kernelMatrix, SVC, save } from "../../../src/index.js";
import { expectClose, expectNeverRises } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { alternate, blobs, iris, mapValues, standardized, wine } from "../../support/data.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

/** What scikit-learn's SVC gives with each list of arguments. */
function scikitLearn(data, ...settings) {
  return python(
    `
    from scipy.spatial.distance import pdist
    from sklearn.svm import SVC
    models = [SVC(tol=1e-8, **settings).fit(X, y) for settings in [${settings.map((one) => `dict(${one})`)}]]
    result = [dict(scores=m.decision_function(T), labels=m.predict(T), support=np.sort(m.support_)) for m in models]`,
    data,
  );
}

const overlapping = blobs({ rows: 800, features: 3, classes: 2, spread: 2 });

onBothBackends("SVC", () => {
  // libsvm keeps its kernel values in single precision, which limits how closely it can be matched.
  test.each(realSplits)("agrees with scikit-learn on $name", ({ X, y, T }) => {
    const expected = scikitLearn(
      { X, y, T },
      "gamma=2 / (pdist(X) ** 2).mean()",
      "C=100, kernel='poly', degree=2, coef0=1, gamma=1 / (X * X).sum(1).mean()",
    );
    for (const [i, options] of [{}, { cost: 100, kernel: "polynomial" }].entries()) {
      const model = new SVC(options).fit(X, y);
      expect(model.predict(T)).toEqual(expected[i].labels);
      // In a tied vote scikit-learn's largest score need not be its prediction. Ours is level with the largest.
      const scores = expected[i].scores.map((row, k) =>
        row.with(model.classes.indexOf(expected[i].labels[k]), Math.max(...row)),
      );
      expectClose(model.decisionFunction(T), scores, 1e-4);
      expect(model.support).toEqual(expected[i].support);
    }
  });

  test("its default width is scikit-learn's on standardised data", () => {
    const { X, y } = standardized(wine);
    expectClose(new SVC().fit(X, y).decisionFunction(X), scikitLearn({ X, y, T: X }, "")[0].scores, 2e-3);
  });

  test.each([
    [{ kernel: "linear" }, "kernel='linear'"],
    [{ kernel: { gamma: 0.5 }, cost: 30 }, "gamma=0.5, C=30"],
    [{ kernel: { gamma: 0.5 }, cost: 0.001 }, "gamma=0.5, C=0.001"],
  ])("on two overlapping classes, %j gives scikit-learn's output with either sign", (options, settings) => {
    const { X, y } = overlapping;
    const [{ scores }] = scikitLearn({ X, y, T: X }, settings);
    const expected = scores.map((score) => [-score, score]);
    expectClose(new SVC(options).fit(X, y).decisionFunction(X), expected, 1e-3);
  });

  test("two points give the plane halfway between them", () => {
    const model = new SVC({ kernel: "linear", cost: 100 }).fit([[1], [5]], ["a", "b"]);
    expectClose(model.decisionFunction([[1], [4]]), [1, -1, -0.5, 0.5]);
    expectClose(model.history, [1 / 8]);
  });

  test.each(["linear", "rbf", "polynomial", "cosinePolynomial", "chi2"])(
    "%s columns computed on demand give the model of the whole matrix",
    (type) => {
      const { train, test } = alternate(iris);
      const kernel = type === "rbf" ? { gammaScale: 1 } : type;
      const whole = new SVC({ kernel: "precomputed" }).fit(kernelMatrix(train.X, { kernel }), train.y);
      expectClose(
        new SVC({ kernel }).fit(train.X, train.y).decisionFunction(test.X),
        whole.decisionFunction(kernelMatrix(train.X, { kernel, queries: test.X })),
        1e-5,
      );
    },
  );

  test("an offset of 1e8 does not change a linear machine", () => {
    const scores = (X) => new SVC({ kernel: "linear" }).fit(X, iris.y).decisionFunction(X);
    expectClose(scores(mapValues(iris.X, (value) => value + 1e8)), scores(iris.X), 1e-5);
  });

  test("an ill-conditioned kernel takes few moves", () => {
    const model = new SVC({ kernel: "linear", cost: 100 }).fit(wine.X, wine.y);
    expect([model.converged, model.score(wine.X, wine.y)]).toEqual([true, 1]);
    expect(model.nIter).toBeLessThan(5);
  });

  test("a long fit is in steps, over which the dual value rises", () => {
    const { history } = new SVC({ kernel: { gamma: 0.5 }, cost: 1000 }).fit(overlapping.X, overlapping.y);
    expectNeverRises(history.map((value) => -value));
  });

  test("the model holds only the support vectors", () => {
    const { X, y } = blobs({ rows: 900, spread: 0.3 });
    expect(save(new SVC({ kernel: "linear" }).fit(X, y)).length).toBeLessThan(X.data.byteLength / 10);
  });

  test("a machine that cannot converge ends at the limit, with a warning", () => {
    const model = new SVC({ kernel: "linear", cost: 1e308 }).fit([[0], [0]], [0, 1]);
    expect([model.converged, model.warnings]).toEqual([false, [expect.stringMatching(/1 machine .* lower cost/)]]);
  });
});
