import { Matrix as Dense, EigenvalueDecomposition, solve } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { HSICSubspaceKernel, kernelMatrix, load, Matrix, save } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  blobs,
  dense,
  firstSplit,
  mapValues,
  mfeat,
  oneHot,
  percentCorrect,
  subset,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";
import { held, referenceSet, scaledGram, train, WIDTHS, wineViews } from "./subspace-kernel-support.js";

const { X, y } = train;
const n = X.rows;
const RIDGE = 0.1;
const L = oneHot(y).divRowVector(oneHot(y).sum("column").map(Math.sqrt)).center("column");
const ridged = (G) => Dense.eye(n).mul(RIDGE).add(G);
const features = (options, rows = X, asked = held.X) => new HSICSubspaceKernel(options).fit(rows, y).transform(asked);

onBothBackends("HSICSubspaceKernel", () => {
  test.each([
    [true, 1],
    [true, 2],
    [false, 1],
    [false, 2],
  ])("with uncorrelated %s, %i directions meet the constraint and reach the top eigenvalues", (uncorrelated, count) => {
    const G = scaledGram(X);
    const model = new HSICSubspaceKernel({ kernel: "precomputed", uncorrelated, nComponents: count }).fit(G, y);
    const Q = dense(model.transform(Dense.eye(n)));
    const constraint = uncorrelated ? G.mmul(ridged(G)) : ridged(G);
    expectClose(Q.transpose().mmul(constraint).mmul(Q), Dense.eye(count));

    const filtered = solve(ridged(G), uncorrelated ? G : G.mmul(G));
    const values = new EigenvalueDecomposition(L.transpose().mmul(filtered).mmul(L)).realEigenvalues;
    const top = values.sort((a, b) => b - a).slice(0, count);
    expectClose(
      L.transpose().mmul(G).mmul(Q).norm() ** 2,
      top.reduce((sum, value) => sum + value),
    );
  });

  test("uncorrelated features are centred, and orthonormal as the ridge vanishes", () => {
    expectClose(dense(features({}, X, X)).mean("column"), [0, 0], 1e-12, 1);
    const Z = dense(features({ regularization: 1e-12 }, X, X));
    expectClose(Z.transpose().mmul(Z), Dense.eye(2), 1e-8);
  });

  test("with a linear kernel it is discriminant analysis with a ridge on the total scatter", () => {
    const expected = python(
      `
      from scipy.linalg import eigh
      C = X - X.mean(0)
      M = np.array([C[y == k].sum(0) / np.sqrt((y == k).sum()) for k in np.unique(y)])
      result = T @ eigh(M.T @ M, C.T @ C + 0.1 * (C * C).sum() / len(C) * np.eye(C.shape[1]))[1][:, -2:]`,
      { X, y, T: held.X },
    );
    expectSameGeometry(features({ kernel: "linear" }), expected, 1e-12);
  });

  test("the weights are on the simplex, and fit the labels better than any one kernel", () => {
    const model = new HSICSubspaceKernel().fit(wineViews(X), y);
    const grams = wineViews(X).map((view) => scaledGram(view));
    const unexplained = (G) => RIDGE * L.dot(solve(ridged(G), L));
    const weights = model.kernelWeights;
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    expectClose(
      weights.reduce((sum, weight) => sum + weight),
      1,
    );
    const mixed = grams.reduce((sum, G, i) => sum.add(Dense.mul(G, weights[i])), Dense.zeros(n, n));
    expectNeverRises(model.history);
    expectClose(model.history.at(-1), unexplained(mixed));
    for (const G of grams) expect(unexplained(mixed)).toBeLessThanOrEqual(unexplained(G));
  });

  test("one kernel in a list is that kernel, and with views it goes on each", () => {
    expect(features({ kernels: ["polynomial"] })).toEqual(features({ kernel: "polynomial" }));
    const onViews = (options) => features(options, wineViews(X), wineViews(held.X));
    expect(onViews({ kernels: Array(3).fill("polynomial") })).toEqual(onViews({ kernel: "polynomial" }));
  });

  test("views of different kernels equal their precomputed matrices, also once saved", () => {
    const kernels = ["rbf", "linear", "polynomial"];
    const model = load(save(new HSICSubspaceKernel({ kernels }).fit(X, y, { viewWidths: [4, 4, 5] })));
    const matrices = (rows) =>
      wineViews(X).map((view, i) => kernelMatrix(view, { kernel: kernels[i], queries: wineViews(rows)[i] }));
    expectClose(model.transform(held.X), features({ kernel: "precomputed" }, matrices(X), matrices(held.X)), 1e-9);
  });

  test("an offset of 1e8 does not change a mix with a linear kernel", () => {
    const shift = (A) => mapValues(A, (value) => value + 1e8);
    const options = { kernels: ["linear", "linear", "rbf"] };
    const outputs = (A, B) => features(options, wineViews(A), wineViews(B));
    expectClose(outputs(shift(X), shift(held.X)), outputs(X, held.X), 1e-6);
  });

  test("a linear kernel takes rows that no Gram matrix could hold", () => {
    const data = blobs({ rows: 100_000, features: 2 });
    expect(new HSICSubspaceKernel({ kernel: "linear" }).fitTransform(data.X, data.y).cols).toBe(2);
  });

  test("it names what it cannot do", () => {
    const refuses = (options, rows, code, message, labels = y) =>
      expectError(() => new HSICSubspaceKernel(options).fit(rows, labels), code, message);
    refuses({ nComponents: 3 }, X, "INVALID_OPTION", /at most 2/);
    refuses({ kernels: WIDTHS, uncorrelated: false }, X, "INVALID_OPTION", /uncorrelated: true/);
    refuses({ uncorrelated: false }, wineViews(X), "INVALID_OPTION", /uncorrelated: true/);
    refuses({ kernels: WIDTHS }, wineViews(X), "INVALID_OPTION", /4 kernels for 3 views/);
    refuses({ kernels: WIDTHS, kernel: "linear" }, X, "INVALID_OPTION", /not both/);
    refuses({ kernels: [] }, X, "INVALID_OPTION", /list of kernels/);
    refuses({ kernels: ["rbf", 3] }, X, "INVALID_OPTION", /3 at position 1/);
    refuses({ kernels: ["rbf", "precomputed"] }, X, "INVALID_OPTION", /all precomputed/);
    refuses({}, [X, new Matrix(n, 2)], "DEGENERATE_DATA", /Kernel 1 of the mix/);
    refuses({ kernels: ["rbf", { type: "nonNormalRbf", degree: 8 }] }, X, "NUMERICAL_FAILURE", /indefinite/);
    refuses({}, [[0], [1], [0], [1]], "DEGENERATE_DATA", /separates the classes/, [0, 0, 1, 1]);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    const CASES = [
      {},
      { uncorrelated: false, nComponents: 5 },
      { regularization: 1e-6, uncorrelated: false },
      { kernel: { type: "nonNormalRbf", degree: 4 } },
      { kernels: ["linear", { gammaScale: 4 }], regularization: 10 },
    ];
    test.each(CASES)("%j gives its features", (options) => {
      const { train, test } = firstSplit(referenceSet("Yale"));
      const expected = python(
        "from hsic_subspace_kernel import *\nresult = [HSICSubspaceKernel(**o).fit(X, y).transform(T) for o in cases]",
        { X: train.X, y: train.y, T: test.X, cases: CASES },
      )[CASES.indexOf(options)];
      expectSameGeometry(new HSICSubspaceKernel(options).fit(train.X, train.y).transform(test.X), expected, 1e-6);
    });

    test("the indicator label kernel on views of unequal classes gives its features", () => {
      const expected = python(
        `
        from hsic_subspace_kernel import *
        model = HSICSubspaceKernel(1, kernels=["rbf"] * 3, labelKernel="indicator")
        result = model.fit(np.split(X, [4, 8], 1), y).transform(np.split(T, [4, 8], 1))`,
        { X, y, T: held.X },
      );
      expectSameGeometry(features({ labelKernel: "indicator", nComponents: 1 }, wineViews(X), held.X), expected, 1e-6);
    });

    test("it finds the reference weights of the mfeat views", () => {
      const data = mfeat();
      const { X, y } = subset(data, data.splits[0].train);
      const model = new HSICSubspaceKernel().fit(X, y, { viewWidths: data.viewWidths });
      expectClose(model.kernelWeights, [0.208, 0.245, 0.145, 0.227, 0.07, 0.105], 6e-4, 1);
      expect(model.nIter).toBeLessThanOrEqual(5);
    });

    test.each([
      ["ORL", 87.5, 94.8],
      ["Yale", 62.7, 81.6],
      ["COIL20", 91.7, 91.5],
      ["wine", 96.2, 98.9],
    ])("it reaches the reference accuracy on %s", (name, ...figures) => {
      for (const [i, uncorrelated] of [false, true].entries()) {
        const model = withNearestNeighbor(new HSICSubspaceKernel({ uncorrelated }));
        expect(percentCorrect(model, referenceSet(name))).toBeCloseTo(figures[i], 0);
      }
    });
  });
});
