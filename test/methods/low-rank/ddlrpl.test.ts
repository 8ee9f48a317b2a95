import { Matrix as Dense, SingularValueDecomposition } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { DDLRPL, load, save } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  firstSplit,
  mapValues,
  percentCorrect,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = blobs({ rows: 22, features: 30, classes: 4 });
const queries = blobs({ rows: 8, features: 30, classes: 4, seed: 2 }).X;

// The steps for R and B set the gradients of their reweighted subproblems to zero, as plain linear systems.
const PLAIN_ITERATION = `
  from numpy.linalg import norm, solve, svd
  mean = X.mean(0); axes = svd(X - mean, full_matrices=False)[2][:len(X) - 1].T
  scale = norm(X - mean) / np.sqrt(len(X)); X = (X - mean) @ axes / scale
  (n, r), k, mu = X.shape, 4, 0.01
  Y = np.eye(4)[y]; P = np.eye(r, k); B = np.zeros((4, k)); R = L2 = 0 * P; F = L1 = X @ R
  lengths = lambda A: norm(A, axis=1, keepdims=True)
  weights = lambda: 2 * beta / (2 * lengths(F - Y @ B) + 1e-5)
  for _ in range(60):
      U, s, Vt = svd(R + L2 / mu, full_matrices=False); J = U * np.maximum(s - 1 / mu, 0) @ Vt
      E = X @ P - F + L1 / mu; E *= np.maximum(1 - 0.1 / mu / lengths(E), 0)
      F1, B1 = np.c_[F, np.ones(n)], np.c_[Y @ B, np.ones(n)]
      T = solve(F1.T @ F1 + B1.T @ B1 + 1e-4 * np.eye(k + 1), (F1 + B1).T @ Y); T, t = T[:-1], T[-1]
      m = weights()
      H = np.kron(X.T @ ((m + mu) * X) + mu * np.eye(r), np.eye(k)) + np.kron(X.T @ X, T @ T.T)
      R = solve(H, (X.T @ (m * (Y @ B) + (Y - t) @ T.T + mu * (X @ P - E) + L1) + mu * J - L2).ravel()).reshape(r, k)
      F = X @ R; m = weights()
      H = np.kron(Y.T @ (m * Y), np.eye(k)) + np.kron(Y.T @ Y, T @ T.T)
      B = solve(H, (Y.T @ (m * F + (Y - t) @ T.T)).ravel()).reshape(4, k)
      U, _, Vt = svd(1.01 * norm(X, 2) ** 2 * P + X.T @ (F + E - L1 / mu - X @ P), full_matrices=False); P = U @ Vt
      L1 = L1 + mu * (X @ P - F - E); L2 = L2 + mu * (R - J); mu *= 1.1
  scores, Q = (queries - mean) @ axes, P @ R.T
  result = [scores @ R / scale, mean + scores @ Q.T @ axes.T]`;

onBothBackends("DDLRPL", (backend) => {
  test("it converges, with an orthonormal projection", () => {
    const model = new DDLRPL().fit(X, y);
    expect([model.converged, model.warnings]).toEqual([true, []]);
    const P = dense(model.basis);
    expectClose(P.mmul(P.transpose()), Dense.eye(4), 1e-11);
  });

  test.each([0.001, 1])("its steps are exact, and recover applies Q, at compactness %s", (beta) => {
    const [features, clean] = python(PLAIN_ITERATION, { X, y, queries, beta });
    const options = { compactness: beta, noisePenalty: 0.1, pcaEnergy: 1, normalize: false, maxIter: 60, tol: 0 };
    const model = new DDLRPL(options).fit(X, y);
    expectSameGeometry(model.transform(queries), features, 1e-7);
    expectClose(model.recover(queries), clean, 1e-7);
  });

  test.each([true, false])("scale changes only the units of recovered rows, with normalize %s", (normalize) => {
    const enlarge = (A) => mapValues(A, (value) => 255 * value);
    const [small, large] = [X, enlarge(X)].map((rows) => new DDLRPL({ normalize }).fit(rows, y));
    expectClose(large.transform(enlarge(queries)), small.transform(queries), 1e-7);
    expectClose(large.recover(enlarge(queries)), enlarge(small.recover(queries)), 1e-7);
  });

  test("a tiny change of the input moves the result little", () => {
    const nudged = mapValues(X, (value, i) => value + 1e-12 * Math.sin(i));
    expectClose(new DDLRPL().fitTransform(nudged, y), new DDLRPL().fitTransform(X, y), 1e-8);
  });

  test("the features are the recovered rows, projected on the basis", () => {
    const model = new DDLRPL({ normalize: false, pcaEnergy: 1 }).fit(X, y);
    const scale = dense(X).center("column").norm() / Math.sqrt(X.rows);
    const centred = dense(model.recover(queries)).subRowVector(dense(X).mean("column"));
    expectClose(centred.mmul(dense(model.basis).transpose()).div(scale), model.transform(queries), 1e-9);
  });

  test("recover checks its rows, and survives saving", () => {
    const model = new DDLRPL().fit(X, y);
    expect(load(save(model)).recover(queries)).toEqual(model.recover(queries));
    expectError(() => new DDLRPL().recover(X), "NOT_FITTED", /not fitted/);
    expectError(() => model.recover([[1, 2]]), "SHAPE_MISMATCH", /2 columns/);
  });

  test("it names settings that cannot work", () => {
    expectError(() => new DDLRPL({ regressionWeight: 0, centroidWeight: 0 }), "INVALID_OPTION", /both be 0/);
    expectError(() => new DDLRPL({ nComponents: 25 }).fit(X, y), "INVALID_OPTION", /at most.*pcaEnergy/);
    expect(new DDLRPL({ classifierRidge: 1e6 }).fit(X, y).warnings).toEqual([expect.stringMatching(/close to zero/)]);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([{}, { compactness: 0, centroidWeight: 0 }, { regressionWeight: 0, noisePenalty: 1, powerSteps: 2 }])(
      "%j gives its features",
      (options) => {
        const code = "import ddlrpl\nresult = ddlrpl.DDLRPL(**options).fit(X, y).transform(queries)";
        const expected = python(code, { X, y, queries, options });
        expectSameGeometry(new DDLRPL(options).fit(X, y).transform(queries), expected, 1e-6);
      },
    );

    test("it ends at the reference objective on Yale", () => {
      const { train } = firstSplit(benchmarkSet("Yale"));
      const { history } = new DDLRPL().fit(train.X, train.y);
      expect(history).toHaveLength(137);
      expect(history.at(-1)).toBeCloseTo(3.970562, 4);
    });

    test("spare components stay unused", () => {
      const { train } = firstSplit(benchmarkSet("Yale"));
      const { components } = new DDLRPL({ nComponents: 30 }).fit(train.X, train.y);
      const values = new SingularValueDecomposition(dense(components).transpose()).diagonal;
      expect(values.filter((value) => value > 1e-3 * values[0])).toHaveLength(14);
    });

    if (backend !== "native") return;
    test.each([
      ["Yale", {}, 84.0],
      ["Yale", { nComponents: 30 }, 84.3],
      ["Yale", { nComponents: 5 }, 70.1],
      ["warpAR10P", {}, 93.7],
    ])("on %s, %j reaches the reference accuracy", (name, options, figure) => {
      expect(percentCorrect(withNearestNeighbor(new DDLRPL(options)), benchmarkSet(name))).toBeCloseTo(figure, 0);
    });
  });
});
