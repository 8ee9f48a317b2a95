import { describe, test } from "vitest";
import { operation } from "../../../src/core/operation.js";
import { Matrix, RLAR } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { alternate, blobs, dense, standardized, unitLength, wine } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";
import {
  exclusiveOr,
  expectAccuracy,
  expectFreeOfScaleAndOffset,
  expectPrototypeGeometry,
  expectToFindInformativeFeatures,
  yaleSplit,
} from "../../support/sparse.js";

const shapes = Object.entries({
  tall: blobs({ rows: 30, features: 6, classes: 4, spread: 1.5 }),
  // With classes this small beside the features, the addon factors the graph class by class.
  square: blobs({ rows: 40, features: 40, classes: 4, spread: 1.5 }),
  wide: blobs({ rows: 18, features: 40, classes: 4, spread: 1.5 }),
});
const relaxTargets = operation("relaxTargets");

// The iteration with dense d×d and n×n matrices, the intercept as a column of ones, and targets by a dual solver.
const DENSE_ITERATION = `
from scipy.optimize import nnls
from scipy.spatial.distance import cdist
X = X - X.mean(0)
(n, d), eye, scale = X.shape, np.eye(4), np.sqrt((X * X).sum(1).mean())
alpha, A = penalty / scale, np.c_[X / scale, np.ones(n)]
lengths = lambda Z: np.sqrt((Z * Z).sum(1) + 1e-6)
def links(Z):
    D = cdist(Z, Z)
    order = np.where((y[:, None] == y) & (np.eye(n) == 0), D, np.inf).argsort(1).argsort(1)
    return (order < 3) / 6, np.sqrt(D * D + 1e-6)
def retarget(f, label):
    leads = np.delete(eye[label] - eye, label, 0)
    return f + leads.T @ nnls(leads.T, eye[label] - f)[0]
T, w, q, (E, D), history = eye[y], np.ones(n), np.ones(d), links(X / scale), []
for _ in range(6):
    S = E / D + (E / D).T
    system = A.T @ (np.diag(w + S.sum(1)) - S) @ A + np.diag(np.r_[alpha / q, 0])
    W = np.linalg.solve(system, A.T @ (w[:, None] * T))
    F = A @ W
    T = np.array(list(map(retarget, F, y)))
    assert ((T * eye[y]).sum(1)[:, None] - T + eye[y]).min() > 1 - 1e-12
    w, q, (E, D) = 1 / lengths(F - T), lengths(W[:-1]), links(F)
    history.append((1 / w).sum() + alpha * q.sum() + (E * D).sum())
result = [F, history]`;

onBothBackends("RLAR", (backend) => {
  describe.each(shapes)("on %s data", (_, { X, y }) => {
    test("the objective never rises", () => expectNeverRises(new RLAR({ tol: 0 }).fit(X, y).history));

    test("each round agrees with the dense equations, whose targets meet every margin", () => {
      const [outputs, history] = python(DENSE_ITERATION, { X, y, penalty: 2 });
      const model = new RLAR({ sparsityPenalty: 2, maxIter: 6, tol: 0 }).fit(X, y);
      expectClose(model.transform(X), outputs);
      expectClose(model.history, history);
    });

    test("each feature's weights sum to 0, and each row's outputs to 1", () => {
      const model = new RLAR().fit(X, y);
      expectClose(dense(model.components).sum("column"), Array(X.cols).fill(0), 1e-10, 1);
      expectClose(dense(model.transform(X)).sum("row"), Array(X.rows).fill(1));
    });

    test("it is free of scale and offset", () => expectFreeOfScaleAndOffset(new RLAR(), { X, y }));

    test.each([0, 1])("without locality, maxIter %i is ridge regression", (maxIter) => {
      const expected = python(
        `
        from sklearn.linear_model import Ridge
        scale = np.sqrt(X.var(0).sum())
        result = Ridge(2 / scale).fit(X / scale, np.eye(4)[y]).predict(X / scale)`,
        { X, y },
      );
      expectClose(new RLAR({ sparsityPenalty: 2, locality: 0, maxIter }).fitTransform(X, y), expected);
    });

    test("normalize scales the rows first", () => {
      const expected = new RLAR().fitTransform(unitLength({ X }).X, y);
      expectClose(new RLAR({ normalize: true }).fitTransform(X, y), expected, 1e-8);
    });
  });

  test("retargeting gives the worked example, and leaves a feasible row alone", () => {
    const feasible = [0.5, 2, 1, -3];
    const outputs = Matrix.from([[0.2, 0.5, 0.1, -2], feasible]);
    const { targets } = relaxTargets({ rule: "margin", outputs, labels: Uint32Array.of(0, 1) });
    expectClose(targets, [[14 / 15, -1 / 15, -1 / 15, -2], feasible]);
  });

  test("it ranks the informative features first", () => expectToFindInformativeFeatures(new RLAR()));

  test("it needs a penalty, and class means that differ", () => {
    expectError(() => new RLAR({ sparsity: 0 }), "INVALID_OPTION", /sparsity.*> 0/);
    expectError(() => new RLAR().fit(exclusiveOr.X, exclusiveOr.y), "DEGENERATE_DATA", /means are equal/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([{}, { locality: 0 }, { sparsityPenalty: 0.1, locality: 0.1, nNeighbors: 9, smoothing: 0.01 }])(
      "%j gives its features",
      (options) => {
        for (const split of [yaleSplit(), alternate(standardized(wine))]) {
          expectPrototypeGeometry("rlar", RLAR, options, split);
        }
      },
    );

    const figures = [
      ["Yale", 78.9, 77.3],
      ["ORL", 95.6, 95.3],
      ["COIL20", 94.3, 86.2],
    ];
    test.each(backend === "native" ? figures : figures.slice(0, 1))("it reaches its accuracy on %s", (name, ...row) => {
      expectAccuracy(new RLAR(), name, row[0]);
      expectAccuracy(new RLAR({ decision: "largest" }), name, row[1]);
    });
  });
});
