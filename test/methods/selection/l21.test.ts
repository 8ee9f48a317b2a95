import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { L21FLDA, L21SDA } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { fromBothBackends, onBothBackends } from "../../support/backends.js";
import {
  alternate,
  blobs,
  dense,
  digits,
  oneHot,
  standardized,
  wine,
  withNearestNeighbor,
} from "../../support/data.js";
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

const tall = standardized(wine);
const wide = blobs({ rows: 22, features: 50, classes: 5 });
const exactly = { maxIter: 20_000, tol: 0 };

// The scatter matrices, and a coordinate-descent solution of ‖AW − T‖² + λ‖W‖₂,₁ at a share of the largest λ.
const PRELUDE = `
from scipy.linalg import eigh
from sklearn.linear_model import MultiTaskLasso
X = X - X.mean(0)
Y = (y[:, None] == np.unique(y)) * 1.0
H = X - Y @ np.linalg.lstsq(Y, X, rcond=None)[0]
Sw, Sb = H.T @ H, X.T @ X - H.T @ H
def lasso(A, T, share):
    alpha = share * np.linalg.norm(A.T @ T, axis=1).max() / len(A)
    return MultiTaskLasso(alpha, fit_intercept=False, tol=1e-15, max_iter=100000).fit(A, T).coef_.T
fisher = eigh(Sb, Sw)[1][:, -2:]
`;
const fromPython = (code, inputs = {}) => python(PRELUDE + code, { X: tall.X, y: tall.y, ...inputs });

onBothBackends("L21FLDA and L21SDA", (backend) => {
  describe.each([L21FLDA, L21SDA])("%o", (Method) => {
    test.each([null, 1])("the objective never rises, with nComponents %s", (nComponents) => {
      for (const { X, y } of [tall, wide]) expectNeverRises(new Method({ nComponents, tol: 1e-9 }).fit(X, y).history);
    });

    test("refuses a penalty that leaves no weights", () => {
      expectError(() => new Method({ sparsity: 1 }), "INVALID_OPTION", /sparsity.*< 1/);
      expectError(() => new Method({ sparsityPenalty: 1e6 }).fit(tall.X, tall.y), "INVALID_OPTION", /would be zero/);
    });

    test("without a penalty it spans the LDA subspace", () => {
      const W = new Method({ sparsity: 0 }).fit(tall.X, tall.y).components;
      const angles = "from scipy.linalg import subspace_angles\nresult = subspace_angles(W.T, fisher).max()";
      expect(fromPython(angles, { W })).toBeLessThan(1e-10);
    });

    test("is free of scale and offset", () => {
      for (const data of [tall, wide]) expectFreeOfScaleAndOffset(new Method(), data);
    });

    test("ranks the informative features first", () => expectToFindInformativeFeatures(new Method()));

    test("names the cause of too many components, and of equal class means", () => {
      expectError(() => new Method({ nComponents: 3 }).fit(tall.X, tall.y), "INVALID_OPTION", /at most 2/);
      expectError(() => new Method().fit(exclusiveOr.X, exclusiveOr.y), "DEGENERATE_DATA", /means are equal/);
    });

    test("maxIter 0 gives the start", () => {
      const model = new Method({ maxIter: 0 }).fit(wide.X, wide.y);
      expect([model.nIter, model.components.rows]).toEqual([0, 4]);
    });
  });

  test("L21FLDA converges to the multi-task lasso", () => {
    const expected = fromPython("A = np.linalg.cholesky(Sw).T\nresult = X @ lasso(A, A @ fisher, 0.1)");
    expectSameGeometry(new L21FLDA({ sparsity: 0.1, ...exactly }).fitTransform(tall.X, tall.y), expected, 1e-6);
  });

  test("on the within-class axes L21FLDA is that lasso at once", () => {
    const model = new L21FLDA({ sparsity: 0.1, basis: "within", pcaEnergy: 1 }).fit(tall.X, tall.y);
    const expected = fromPython(
      "D, U = eigh(Sw)\nA = np.diag(D ** 0.5)\nresult = X @ U @ lasso(A, A @ U.T @ fisher, 0.1)",
    );
    expectSameGeometry(model.transform(tall.X), expected, 1e-10);
    expect([model.nIter, model.converged]).toEqual([0, true]);
  });

  test("L21FLDA needs within-class scatter", () => {
    const { X, y } = blobs({ rows: 12, features: 40, spread: 0 });
    expectError(() => new L21FLDA().fit(X, y), "DEGENERATE_DATA", /no within-class scatter/);
  });

  test("L21SDA converges to the multi-task lasso", () => {
    const scoredLabels = "T = np.linalg.svd(Y - Y.mean(0), full_matrices=False)[0][:, :2] * len(X) ** 0.5";
    const expected = fromPython(`${scoredLabels}\nresult = X @ lasso(X, T, 0.1)`);
    expectSameGeometry(new L21SDA({ sparsity: 0.1, ...exactly }).fitTransform(tall.X, tall.y), expected, 1e-6);
  });

  test.each([4, 2])("L21SDA's %i scored labels are centred and white, and are what its loss measures", (k) => {
    const model = new L21SDA({ nComponents: k, sparsityPenalty: 2 }).fit(wide.X, wide.y);
    const T = oneHot(wide.y).mmul(dense(model.classScores));
    expectClose(T.mean("column"), Array(k).fill(0), 1e-12, 1);
    expectClose(T.transpose().mmul(T), Dense.eye(k).mul(wide.X.rows), 1e-12);
    const loss = T.sub(dense(model.transform(wide.X))).norm() ** 2;
    expectClose(model.history.at(-1), loss + 2 * model.featureScores.reduce((sum, score) => sum + score));
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      [L21FLDA, {}],
      [L21FLDA, { nComponents: 5, pcaEnergy: 1 }],
      [L21FLDA, { pcaEnergy: null, maxIter: 15 }],
      [L21FLDA, { pcaEnergy: null, sparsity: 0, maxIter: 5 }],
      [L21FLDA, { basis: "within", sparsity: 0 }],
      [L21SDA, {}],
      [L21SDA, { nComponents: 4, sparsityPenalty: 0.5 }],
      [L21SDA, { sparsity: 0, maxIter: 10 }],
    ])("%o with %j gives its features", (Method, options) => {
      expectPrototypeGeometry("l21_flda_sda", Method, options, yaleSplit());
    });

    test.each([L21FLDA, L21SDA])("%o gives them with more rows than features", (Method) => {
      const split = { train: alternate(digits, 5).train, test: alternate(digits, 23).train };
      expectPrototypeGeometry("l21_flda_sda", Method, { nComponents: 6 }, split);
    });

    const figures = [
      ["Yale", 81.9, 73.9, 77.6],
      ["ORL", 96.3, 91.4, 94.6],
      ["COIL20", 92.4, 91.1, 89.6],
    ];
    test.each(backend === "native" ? figures : figures.slice(0, 1))("they reach its accuracy on %s", (name, ...row) => {
      const models = [new L21FLDA(), new L21FLDA({ sparsity: 0 }), new L21SDA()];
      for (const [i, model] of models.entries()) expectAccuracy(withNearestNeighbor(model), name, row[i]);
    });
  });
});

test("without a penalty, L21SDA's choice of axes on wide data is not left to rounding", async () => {
  const fit = () => new L21SDA({ sparsity: 0, nComponents: 2 }).fit(wide.X, wide.y).components;
  const [native, wasm] = await fromBothBackends(fit);
  expectClose(wasm, native, 1e-6);
});
