import { expect, test } from "vitest";
import { RidgeClassifier } from "../../../src/index.js";
import { expectClose } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

onBothBackends("RidgeClassifier", () => {
  test.each(realSplits)("agrees with scikit-learn on $name", ({ X, y, T }) => {
    for (const options of [
      { ridgePenalty: 1, fitIntercept: true },
      { ridgePenalty: 30, fitIntercept: false },
    ]) {
      const [labels, scores] = python(
        `
        from sklearn.linear_model import RidgeClassifier
        model = RidgeClassifier(ridgePenalty, fit_intercept=fitIntercept).fit(X, y)
        result = [model.predict(T), model.decision_function(T)]`,
        { X, y, T, ...options },
      );
      const model = new RidgeClassifier(options).fit(X, y);
      expect(model.predict(T)).toEqual(labels);
      expectClose(model.decisionFunction(T), scores, 1e-8);
    }
  });
});
