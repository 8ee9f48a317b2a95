import { describe, expect, test } from "vitest";
import { KernelPCA, kernelMatrix, linalg, load, Matrix, Nystroem, SubspaceError, save } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  alternate,
  blobs,
  iris,
  mapValues,
  percentCorrect,
  range,
  standardized,
  tableSet,
  wine,
  withNearestNeighbor,
} from "../../support/data.js";
import { declared, outputsOf } from "../../support/examples.js";
import { python } from "../../support/python.js";

const { train, test: held } = alternate(iris);
const [X, queries] = [train.X, held.X];

onBothBackends("kernels", () => {
  test.each([
    ["linear", "Q @ X.T"],
    ["rbf", "np.exp(-0.25 * cdist(Q, X) ** 2 / (pdist(X) ** 2).mean())"],
    [{ gamma: 0.3 }, "pairwise.rbf_kernel(Q, X, gamma=0.3)"],
    [{ type: "nonNormalRbf", gammaScale: 2 }, "np.exp(-2 * cdist(Q, X) ** 1.5 / (pdist(X) ** 1.5).mean())"],
    [{ type: "nonNormalRbf", gamma: 0.3, degree: 2 }, "pairwise.rbf_kernel(Q, X, gamma=0.3)"],
    ["polynomial", "pairwise.polynomial_kernel(Q, X, 2, 1 / (X * X).sum(1).mean(), 1)"],
    [{ type: "polynomial", gamma: 0.1, degree: 3, coef0: -6 }, "pairwise.polynomial_kernel(Q, X, 3, 0.1, -6)"],
    [
      { type: "polynomial", gamma: 1, degree: 0.5, coef0: -60.005 },
      "np.sign(Q @ X.T - 60.005) * np.abs(Q @ X.T - 60.005) ** 0.5",
    ],
    [
      { type: "cosinePolynomial", gamma: 1, degree: 0.4 },
      "(Q @ X.T + 1) ** 0.4 / np.outer((Q * Q).sum(1) + 1, (X * X).sum(1) + 1) ** 0.2",
    ],
    ["chi2", "(2 * Q[:, None] * X / (Q[:, None] + X)).sum(2)"],
  ])("%j matches its formula", (kernel, formula) => {
    const imports = "from scipy.spatial.distance import cdist, pdist\nfrom sklearn.metrics import pairwise";
    const [gram, between] = python(`${imports}\nresult = [${formula} for Q in (X, T)]`, { X, T: queries });
    expectClose(kernelMatrix(X, { kernel }), gram, 1e-12);
    expectClose(kernelMatrix(X, { kernel, queries }), between, 1e-12);
  });

  test("the vectorised exponential is right to the last digits over its whole range", () => {
    const points = range(3000).map((i) => [i / 100]);
    const values = kernelMatrix([[0]], { kernel: { gamma: 1 }, queries: points }).data;
    for (const [i, [x]] of points.entries()) {
      expect(Math.abs(values[i] - Math.exp(-x * x))).toBeLessThanOrEqual(5e-16 * Math.exp(-x * x) + 1e-307);
    }
  });

  test("an offset of 1e8 changes neither the RBF kernel nor the neighbours under it", () => {
    const shifted = mapValues(iris.X, (value) => value + 1e8);
    expectClose(kernelMatrix(shifted), kernelMatrix(iris.X), 1e-7);
    // Iris has many equal distances, which the offset's own rounding may reorder: so compare how far they are.
    const plain = linalg.distances(iris.X);
    const reached = ({ indices }) => indices.map((near, i) => Array.from(near, (j) => plain.get(i, j)));
    const neighborsOf = (rows) => linalg.neighbors(rows, undefined, { count: 5 });
    expectClose(reached(neighborsOf(shifted)), reached(neighborsOf(iris.X)), 1e-12);
  });

  test("chi2 takes 0/0 as 0, and refuses negative values", () => {
    expect([
      ...kernelMatrix(
        [
          [0, 1],
          [0, 3],
        ],
        { kernel: "chi2" },
      ).data,
    ]).toEqual([1, 1.5, 1.5, 3]);
    expectError(() => kernelMatrix([[1, -1]], { kernel: "chi2" }), "INVALID_INPUT", /column 1 has a negative/);
  });
});

test.each([
  ["rfb", /Did you mean "rbf"/],
  [{ type: "rbf", degree: 3 }, /degree, which the rbf kernel does not take/],
  [{ gamma: 1, gammaScale: 1 }, /not both/],
  [{ gama: 1 }, /Did you mean "gamma"/],
  [{ type: "polynomial", degree: 0 }, /degree .* > 0/],
])("the kernel %j is refused", (kernel, message) => {
  expectError(() => new KernelPCA({ kernel }), "INVALID_OPTION", message);
});

const exactMethods = declared.filter(({ Method }) => "kernel" in Method.declaration.options && Method !== Nystroem);

describe.each(exactMethods)("$name", ({ create }) => {
  const { X, y } = blobs();
  const queries = blobs({ seed: 2 }).X;

  onBothBackends("with any kernel", () => {
    test.each(["linear", "rbf", "nonNormalRbf", "polynomial", "cosinePolynomial", "chi2"])(
      "%s equals its precomputed matrix, also once saved",
      (kernel) => {
        const [rows, asked] = [X, queries].map((A) => mapValues(A, Math.abs));
        const fit = (kernel, data) => load(save(create(X.cols, { kernel }).fit(data, y)));
        // A method may have its own default width, so this one is stated.
        const stated = /rbf/i.test(kernel) ? { type: kernel, gammaScale: 0.5 } : kernel;
        const direct = outputsOf(fit(stated, rows), asked);
        const precomputed = fit("precomputed", kernelMatrix(rows, { kernel: stated }));
        const { predict, transform, ...scores } = outputsOf(
          precomputed,
          kernelMatrix(rows, { kernel: stated, queries: asked }),
        );
        expect(predict).toEqual(direct.predict);
        if (transform) expectClose(linalg.distances(transform), linalg.distances(direct.transform), 1e-6);
        for (const name of Object.keys(scores)) expectClose(scores[name], direct[name], 1e-6);
      },
    );

    test.each([
      { type: "polynomial", degree: 0.4, coef0: 0 },
      { type: "cosinePolynomial", degree: 0.4, coef0: -1 },
      { type: "nonNormalRbf", degree: 6 },
    ])("the indefinite %j gives finite output or says why not", (kernel) => {
      let outputs: object;
      try {
        outputs = outputsOf(create(X.cols, { kernel }).fit(standardized({ X }).X, y), queries);
      } catch (error) {
        expect(error).toBeInstanceOf(SubspaceError);
        expect(error.message).toMatch(/indefinite/);
        return;
      }
      for (const [method, output] of Object.entries(outputs)) {
        if (method !== "predict") expect(output.data.every(Number.isFinite)).toBe(true);
      }
    });

    test("a size that it cannot hold is refused, with the memory needed and the way out", () => {
      const [many, labels] = [new Matrix(500_000, 1), range(500_000).map((row) => row % 2)];
      expectError(() => create(1).fit(many, labels), "MEMORY_LIMIT", /needs about [\d.]+ TB.*Nystroem/);
    });
  });

  test("a precomputed kernel must be square and symmetric", () => {
    const model = create(X.cols, { kernel: "precomputed" });
    expectError(() => model.fit(X, y), "SHAPE_MISMATCH", /square/);
    expectError(() => model.fit(linalg.multiply(X, queries, { transposeB: true }), y), "INVALID_INPUT", /symmetric/);
  });
});

test("cross-validation cuts the columns of a precomputed kernel too", () => {
  const data = tableSet(wine);
  const kernel = { gamma: 0.05 };
  const score = (kernel, X) =>
    percentCorrect(withNearestNeighbor(new KernelPCA({ kernel, nComponents: 3 })), { ...data, X });
  expect(score("precomputed", kernelMatrix(data.X, { kernel }))).toBe(score(kernel, data.X));
});
