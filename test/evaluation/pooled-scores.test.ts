import { expect, test } from "vitest";
import { scoresOverSplits } from "../../src/evaluation/class-scores.js";
import { crossValidate, gridSearch, KNeighborsClassifier, RidgeClassifier } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { blobs, randomMatrix, range } from "../support/data.js";
import { python } from "../support/python.js";

test.each([5, 63])("at 60 to 3, never finding the rare class is 50 per cent by %i folds", (folds) => {
  const [X, y] = [randomMatrix(63, 5), range(63).map((row) => Number(row < 3))];
  const model = new KNeighborsClassifier({ nNeighbors: 15 });
  const { balancedAccuracy, macroF1 } = crossValidate(model, X, y, { folds });
  expect(balancedAccuracy).toEqual({ mean: 0.5, std: 0, folds: Array(folds).fill(0.5) });
  expect(macroF1.mean).toBeCloseTo(120 / 123 / 2, 12);
  const { best } = gridSearch(model, X, y, { folds, grid: { nNeighbors: [15] }, scoring: "balancedAccuracy" });
  expect(best.score.mean).toBe(0.5);
});

test("only the splits that have predictions count", () => {
  const truths = ["aab", "aaa", "abb"].map((labels) => [...labels]);
  const predictions = ["aba", "aaa"].map((labels) => [...labels]);
  expect(scoresOverSplits(truths, predictions.slice(0, 1), "balancedAccuracy").mean).toBe(0.25);
  expect(scoresOverSplits(truths, predictions, "balancedAccuracy")).toMatchObject({ mean: 0.4, folds: [0.25, 0.5] });
});

test("the AUC is scikit-learn's: of each fold, or of all the rows by leave-one-out", () => {
  const { X, y } = blobs({ rows: 30, classes: 2, spread: 8 });
  const [folded, single] = [3, 30].map((folds) => crossValidate(new RidgeClassifier(), X, y, { folds }));
  const [ofFolds, pooled] = python(
    `
    import numpy as np
    from sklearn import linear_model, metrics, model_selection as s
    X, y, model = np.array(X), np.array(y), linear_model.RidgeClassifier()
    cv = [(np.array(f["train"], int), np.array(f["test"], int)) for f in splits]
    result = [
      s.cross_val_score(model, X, y, cv=cv, scoring="roc_auc"),
      metrics.roc_auc_score(y, s.cross_val_predict(model, X, y, cv=s.LeaveOneOut(), method="decision_function"))]`,
    { X: X.toArray(), y, splits: folded.splits },
  );
  expect(pooled).toBeLessThan(1);
  expectClose(folded.auc.folds, ofFolds);
  expectClose(single.auc.folds, [pooled]);
});
