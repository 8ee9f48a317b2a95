import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { CrossViewAlignment } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry, relativeError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  mapValues,
  percentCorrect,
  range,
  subset,
  unitLength,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = blobs({ rows: 24, features: 8, classes: 4, spread: 1 });
// Three domains, of which the last lacks a class.
const domains = range(24).map((row) => (row < 10 ? 0 : row < 21 ? 1 : 2));
const fit = (options = {}, rows = X, labels = y) => new CrossViewAlignment(options).fit(rows, labels, { domains });
const projector = (model) => dense(model.components).transpose().mmul(dense(model.components));

// With n×n iterates. Each Z step sets the gradient of the augmented Lagrangian to zero, as a plain linear system.
const PLAIN_ITERATION = `
  from numpy.linalg import eigh, norm, solve, svd
  from cross_view_alignment import alignment_matrices
  X = (X - X.mean(0)).T; n = X.shape[1]; X /= norm(X) / np.sqrt(n); I = np.eye(n)
  B = alignment_matrices(X.T, y, domains, 1, 2, 5, 5)
  eta = 3 * eigh(B[1])[0][-1]
  top = lambda C, V: eigh(V @ B[1] @ V.T - C @ B[0] @ C.T)[1][:, -3:]
  P, Z, J, Y, E, Y1 = top(X, X), [np.linalg.pinv(X) @ X / 2] * 2, [0, 0], [0, 0], 0, 0
  start = eta
  for _ in range(5):
      for t, sign in enumerate([1, -1]):
          U, s, Vt = svd(Z[t] - Y[t] / eta); J[t] = U * np.maximum(s - 1 / eta, 0) @ Vt
          H = 2 * sign * np.kron(X.T @ P @ P.T @ X, B[t]) + eta * np.kron(X.T @ X + I, I)
          Z[t] = solve(H, (X.T @ (eta * (X - X @ Z[1 - t] - E) + Y1) + eta * J[t] + Y[t]).ravel()).reshape(n, n)
      gap = X - X @ (Z[0] + Z[1]); E = gap + Y1 / eta; E *= np.maximum(1 - 1 / eta / norm(E, axis=0), 0)
      Y1 = Y1 + eta * (gap - E); Y = [Y[t] + eta * (J[t] - Z[t]) for t in (0, 1)]; eta *= 1.3
      P = top(X @ Z[0], X @ Z[1])
  result = [start, P @ P.T]`;

onBothBackends("CrossViewAlignment", (backend) => {
  test("it converges, with orthonormal axes", () => {
    const model = fit();
    const P = dense(model.components);
    expect(model.converged).toBe(true);
    expectClose(P.mmul(P.transpose()), Dense.eye(P.rows), 1e-12);
  });

  test("the axes are free of offset, scale and the names of classes, but not of the domains", () => {
    const { components } = fit();
    const moved = mapValues(X, (value) => 255 * value + 3);
    const renamed = y.map((label) => "dacb"[label]);
    expectClose(fit({}, moved, renamed).components, components, 1e-8);
    expect(relativeError(projector(new CrossViewAlignment().fit(X, y)), projector(fit()))).toBeGreaterThan(0.01);
  });

  test("as the penalty grows, the result approaches that of maxIter 0", () => {
    const start = projector(fit({ maxIter: 0, nComponents: 3 }));
    const gaps = [1e4, 1e6, 1e8].map((penalty) => relativeError(projector(fit({ penalty, nComponents: 3 })), start));
    expect(gaps[1]).toBeLessThan(gaps[0] / 10);
    expect(gaps[2]).toBeLessThan(gaps[1] / 10);
  });

  test("the class term is zero on rows that depend only on their class", () => {
    const points = blobs({ rows: 24, features: 8, classes: 4, spread: 0 }).X;
    // The view term is then all that is left, and with whole domains as neighbourhoods it has no ties.
    const options = { maxIter: 0, nViewNeighbors: 24, globalWeight: 50 };
    const [few, many] = [1, 5].map((nNeighbors) => fit({ ...options, nNeighbors }, points).components);
    expect(few.rows).toBe(3);
    expectClose(few, many, 1e-9);
  });

  test("it names settings and domains that cannot work", () => {
    expectError(() => fit({ penalty: 0.1 }), "INVALID_OPTION", /penalty must be above \d+/);
    expectError(() => fit({ localWeight: 0, globalWeight: 0 }), "INVALID_OPTION", /both be 0/);
    expectError(() => fit({ nComponents: 9 }), "INVALID_OPTION", /at most 8/);
    expectError(() => new CrossViewAlignment().fit(X, y, { domains: y }), "DEGENERATE_DATA", /two classes/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test("the reduced iteration equals the plain one", () => {
      const [penalty, expected] = python(PLAIN_ITERATION, { X, y, domains });
      expectClose(projector(fit({ localWeight: 1, globalWeight: 2, nComponents: 3, penalty, maxIter: 5 })), expected);
    });

    test.each([
      {},
      { maxIter: 0, pcaComponents: 5 },
      { init: "zero", nNeighbors: 2, globalWeight: 300 },
      { viewTerm: "printed", init: "zero", penalty: 0.1, localWeight: 0.01, nComponents: 3 },
      { viewTerm: "printed", penalty: 0.1, nComponents: 3, maxIter: 10 },
    ])("%j gives its features", (options) => {
      const code = `
        from cross_view_alignment import CrossViewAlignment
        result = CrossViewAlignment(**options).fit(X, y, domains).transform(X)`;
      expectSameGeometry(fit(options).transform(X), python(code, { X, y, domains, options }), 1e-6);
    });

    if (backend !== "native") return;
    test.each([
      ["Yale", {}, 72.0],
      ["Yale", { maxIter: 0 }, 77.1],
      ["warpAR10P", {}, 88.3],
      ["warpAR10P", { init: "zero" }, 93.7],
    ])("on %s, %j reaches the reference accuracy", (name, options, figure) => {
      const model = withNearestNeighbor(new CrossViewAlignment(options));
      expect(percentCorrect(model, unitLength(benchmarkSet(name)))).toBeCloseTo(figure, 0);
    });

    test("it reaches the reference accuracy on unseen poses of COIL20", () => {
      const coil = unitLength(benchmarkSet("COIL20"));
      const [seen, unseen] = [true, false].map((first) => range(1440).filter((row) => row % 72 < 36 === first));
      const [train, test] = [subset(coil, seen), subset(coil, unseen)];
      const model = withNearestNeighbor(new CrossViewAlignment());
      model.fit(train.X, train.y, { domains: seen.map((row) => Math.floor((row % 72) / 18)) });
      expect(100 * model.score(test.X, test.y)).toBeCloseTo(84.4, 0);
    });
  });
});
