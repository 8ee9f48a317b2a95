import { expect, test } from "vitest";
import { ALONG } from "../../src/core/contract.js";
import { LDA, load, RidgeClassifier, SVC, save } from "../../src/index.js";
import { expectClose, expectError } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { blobs, range, subset } from "../support/data.js";
import { python } from "../support/python.js";

/** Overlapping classes of 30, 10 and 5 rows. */
function unequal(features) {
  const kept = range(90).filter((row) => row < [90, 30, 15][row % 3]);
  const { X, y } = subset(blobs({ rows: 90, features, spread: 3 }), kept);
  return { X, y: y.map((code) => "abc"[code]), T: blobs({ features, spread: 3, seed: 2 }).X };
}
const CASES = [6, 80].flatMap((features) => ["balanced", { b: 2.5, c: 7 }].map((weights) => [weights, features]));
const { X, y, T } = unequal(6);

onBothBackends("classWeight", () => {
  test.each(CASES)("%j in RidgeClassifier is scikit-learn's, with %i features", (classWeight, features) => {
    const { X, y, T } = unequal(features);
    for (const fitIntercept of [true, false]) {
      const expected = python(
        `
        from sklearn.linear_model import RidgeClassifier
        result = RidgeClassifier(20, fit_intercept=fitIntercept, class_weight=classWeight).fit(X, y).decision_function(T)`,
        { X, y, T, classWeight, fitIntercept },
      );
      const model = new RidgeClassifier({ ridgePenalty: 20, fitIntercept, classWeight }).fit(X, y);
      expectClose(model.decisionFunction(T), expected, 1e-9);
    }
  });

  test.each(CASES)(
    '%j makes "auto" take the least weighted leave-one-out error, with %i features',
    (classWeight, features) => {
      const { X, y } = unequal(features);
      const { ridgePenalty } = new RidgeClassifier({ ridgePenalty: "auto", classWeight }).fit(X, y);
      const best = python(
        `
      from sklearn.linear_model import RidgeCV
      from sklearn.utils.class_weight import compute_sample_weight
      w, Y = compute_sample_weight(classWeight, y), 2.0 * (y[:, None] == np.unique(y)) - 1
      unit = (w @ (X - np.average(X, 0, w)) ** 2).sum() / min(len(X) - 1, X.shape[1])
      result = RidgeCV(unit * 10 ** (np.arange(-24, 13) / 4)).fit(X, Y, w).alpha_`,
        { X, y, classWeight },
      );
      expect(ridgePenalty / best).toBeCloseTo(1, 8);
    },
  );

  test.each(CASES)("%j in SVC is scikit-learn's, with %i features", (classWeight, features) => {
    const { X, y, T } = unequal(features);
    const gamma = 0.1 / features;
    const [labels, scores] = python(
      `
      from sklearn.svm import SVC
      model = SVC(gamma=gamma, tol=1e-8, class_weight=classWeight).fit(X, y)
      result = [model.predict(T), model.decision_function(T)]`,
      { X, y, T, classWeight, gamma },
    );
    const model = new SVC({ kernel: { gamma }, classWeight }).fit(X, y);
    expect(model.predict(T)).toEqual(labels);
    const levelled = scores.map((row, i) => row.with(model.classes.indexOf(labels[i]), Math.max(...row)));
    expectClose(model.decisionFunction(T), levelled, 1e-4);
  });

  test.each([
    [{ classWeight: "balanced" }, [1, 1, 1]],
    [{ priors: "equal" }, [1, 1, 1]],
    [{ classWeight: { c: 7 } }, [30, 10, 35]],
    [{ priors: [2, 3, 5] }, [2, 3, 5]],
  ])("%j in LDA gives the posteriors of priors %j, by Bayes's rule", (options, priors) => {
    const expected = python(
      `
      from sklearn.discriminant_analysis import LinearDiscriminantAnalysis
      model = LinearDiscriminantAnalysis("lsqr", 0.3).fit(X, y)
      joint = model.predict_proba(T) / model.priors_ * priors
      result = joint / joint.sum(1, keepdims=True)`,
      { X, y, T, priors },
    );
    const model = new LDA({ shrinkage: 0.3, ...options }).fit(X, y);
    expectClose(model.predictProba(T), expected, 1e-9);
    expect(model.transform(T)).toEqual(new LDA({ shrinkage: 0.3 }).fit(X, y).transform(T));
  });

  test.each(CASES)("%j holds along a search's path, with %i features", (classWeight, features) => {
    const { X, y, T } = unequal(features);
    for (const [model, values] of [
      [new LDA({ classWeight }), [0.1, 0.9]],
      [new RidgeClassifier({ classWeight }), [1, 1000]],
    ]) {
      const fits = values.map((value) => model.clone({ [model.declaration.pathOption]: value }).fit(X, y));
      expect(model[ALONG](X, y, {}, T, values)).toEqual(fits.map((fit) => fit.predict(T)));
    }
  });

  test.each([LDA, RidgeClassifier, SVC].map((Method) => [Method.name, Method]))(
    "%s takes a Map, saves it, and refuses bad weights",
    (_, Method) => {
      const numbers = y.map((label) => "abc".indexOf(label));
      const loaded = load(save(new Method({ classWeight: new Map([[2, 7]]) }).fit(X, numbers)));
      expect(loaded.options.classWeight).toEqual({ 2: 7 });
      expect(loaded.decisionFunction(T)).toEqual(new Method({ classWeight: { c: 7 } }).fit(X, y).decisionFunction(T));
      expectError(
        () => new Method({ classWeight: { tumour: 2 } }).fit(X, y),
        "INVALID_OPTION",
        /"tumour", which no training row has/,
      );
      for (const weight of [0, -1, "2", Infinity]) {
        expectError(() => new Method({ classWeight: { a: weight } }), "INVALID_OPTION", /number > 0, but gives "a"/);
      }
      expectError(() => new Method({ classWeight: [1, 2] }), "INVALID_OPTION", /label: weight/);
    },
  );

  test("LDA refuses priors that do not fit", () => {
    expectError(() => new LDA({ priors: [1, 2] }).fit(X, y), "INVALID_OPTION", /2 values, but there are 3 classes/);
    expectError(() => new LDA({ priors: [1, 0, 1] }), "INVALID_OPTION", /numbers > 0/);
    expectError(() => new LDA({ priors: "equal", classWeight: "balanced" }), "INVALID_OPTION", /not both/);
  });
});
