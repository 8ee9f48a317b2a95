import { Matrix as Dense, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { DLSR, FDLSR } from "../../../src/index.js";
import { expectClose, expectNeverRises } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { benchmarkSet, blobs, dense, firstSplit, oneHot, percentCorrect, unitLength } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const tall = unitLength(blobs({ rows: 41, features: 10, classes: 4, spread: 1.5 }));
const wide = unitLength(blobs({ rows: 21, features: 50, classes: 4, spread: 1.5 }));
const shapes = Object.entries({ tall, wide });
const exactly = { maxIter: 50_000, tol: 1e-12 };

onBothBackends("DLSR and FDLSR", () => {
  test.each(shapes)("with no iterations they are ridge regression on one-hot labels (%s)", (_, { X, y }) => {
    const A = dense(X);
    const W = solve(A.transpose().mmul(A).add(Dense.eye(X.cols).mul(0.01)), A.transpose().mmul(oneHot(y)));
    for (const Method of [DLSR, FDLSR]) expectClose(new Method({ maxIter: 0 }).fit(X, y).components, W.transpose());
  });

  test.each(shapes)("the objective never rises (%s)", (_, { X, y }) => {
    for (const fitIntercept of [false, true]) {
      const options = { fitIntercept, tol: 0 };
      for (const model of [new DLSR(options), new FDLSR(options), new FDLSR({ ...options, exactTargets: false })]) {
        expectNeverRises(model.fit(X, y).history);
      }
    }
  });

  test("the primal and dual forms agree", () => {
    // Columns of zeros change nothing but which Gram matrix is the smaller.
    const padded = tall.X.toArray().map((row) => [...row, ...Array(40).fill(0)]);
    for (const fitIntercept of [false, true]) {
      const [primal, dual] = [tall.X, padded].map((X) => new FDLSR({ fitIntercept }).fit(X, tall.y));
      expectClose(dual.transform(padded), primal.transform(tall.X));
      expectClose(dual.history, primal.history);
    }
  });

  test("FDLSR without its Fisher term is DLSR with penalty β(1 + α)/α", () => {
    const fisherless = new FDLSR({ fisherWeight: 0, dragWeight: 0.5, ridgePenalty: 0.01, ...exactly });
    const plain = new DLSR({ ridgePenalty: 0.03, ...exactly });
    expectClose(fisherless.fit(wide.X, wide.y).components, plain.fit(wide.X, wide.y).components, 1e-7);
  });

  test("both target steps reach the optimum of the objective as the paper writes it", () => {
    const optimum = python(
      `
      from scipy.optimize import minimize
      Y = np.eye(4)[y]
      ridge = np.linalg.solve(X.T @ X + 0.01 * np.eye(X.shape[1]), X.T)
      def objective(flat):
          T = flat.reshape(Y.shape)
          W, means = ridge @ T, Y @ (Y.T @ T / Y.sum(0)[:, None])
          dragged = np.where(Y > 0, np.maximum(T, 1), np.minimum(T, 0))
          fisher = ((T - means) ** 2).sum() - ((means - T.mean(0)) ** 2).sum() + (T ** 2).sum()
          return ((X @ W - T) ** 2).sum() + ((T - dragged) ** 2).sum() + 0.01 * (W ** 2).sum() + fisher
      result = minimize(objective, Y.ravel(), method="BFGS").fun`,
      { X: wide.X, y: wide.y },
    );
    for (const exactTargets of [true, false]) {
      expectClose(new FDLSR({ exactTargets, ...exactly }).fit(wide.X, wide.y).history.at(-1), optimum, 1e-6);
    }
  });

  test("without a penalty, singular data gets the least-squares fit of least norm", () => {
    const rows = [...wide.X.toArray(), wide.X.row(0)];
    const labels = [...wide.y, 1];
    const W = python("result = np.linalg.pinv(X) @ Y", { X: rows, Y: oneHot(labels).to2DArray() });
    const model = new DLSR({ ridgePenalty: 0, maxIter: 0 }).fit(rows, labels);
    expectClose(model.components, dense(W).transpose(), 1e-8);
  });

  describe.skipIf(!hasShared)("on the research data", () => {
    test.each([
      ["DLSR", DLSR, 37.925801, 36.43997],
      ["FDLSR", FDLSR, 37.254474, 37.233413],
    ])("%s has the reference objective on ORL", (_, Method, after30, optimum) => {
      const { X, y } = firstSplit(benchmarkSet("ORL")).train;
      const { history } = new Method({ maxIter: 5000, tol: 1e-10 }).fit(X, y);
      expect(history[29]).toBeCloseTo(after30, 5);
      expect(history.at(-1)).toBeCloseTo(optimum, 5);
    });

    test.each([
      ["ORL", 96.7, 98.1, 97.2, 97.7],
      ["Yale", 83.7, 86.7, 85.9, 86.7],
      ["COIL20", 89.7, 89.1, 88.7, 88.7],
    ])("they reach the reference accuracy on %s", (name, ...figures) => {
      const models = [new DLSR(), new FDLSR(), new FDLSR({ metric: "euclidean" }), new FDLSR({ exactTargets: false })];
      for (const [i, model] of models.entries())
        expect(percentCorrect(model, benchmarkSet(name))).toBeCloseTo(figures[i], 0);
    });
  });
});
