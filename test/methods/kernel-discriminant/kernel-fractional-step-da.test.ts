import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { KernelFractionalStepDA, kernelMatrix } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry, rowDistances } from "../../support/assertions.js";
import { fromBothBackends, onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  firstSplit,
  oneHot,
  percentCorrect,
  range,
  subset,
  unitLength,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = blobs({ rows: 60, classes: 9 });
const K = kernelMatrix(X);
const fit = (options) => new KernelFractionalStepDA(options).fit(X, y);
const PLAIN = { weightPower: 0, nSteps: 0 };

function closestMeans(model, { X, y }) {
  const members = oneHot(y).transpose();
  return Math.min(...rowDistances(members.mmul(dense(model.transform(X))).divColumnVector(members.sum("row"))));
}

/** The n×n matrices that the method never forms, or only factors. */
const SCATTERS = `
from itertools import combinations
from scipy.linalg import eigh
n, groups = len(K), [y == label for label in set(y)]
within = sum(g.mean() * np.cov(K[g].T, bias=True) for g in groups)
between = sum(g.mean() * np.outer(K[g].mean(0) - K.mean(0), K[g].mean(0) - K.mean(0)) for g in groups)
within += 0.01 * np.trace(within + 1e-6 * between) / n * np.eye(n)
def weighted(power):
    contrasts = [(a.mean() * b.mean(), a / a.sum() - b / b.sum()) for a, b in combinations(groups, 2)]
    return sum(p * (u @ K @ u) ** (-power / 2) * np.outer(K @ u, K @ u) for p, u in contrasts)
`;

onBothBackends("KernelFractionalStepDA", () => {
  test("its coefficients whiten the regularised within-class scatter", () => {
    const model = new KernelFractionalStepDA({ kernel: "precomputed", nComponents: 3 }).fit(K, y);
    const A = dense(model.transform(Dense.eye(K.rows))).sub(dense(model.transform(Dense.zeros(K.rows, K.rows))));
    expectClose(python(`${SCATTERS}result = A.T @ within @ A`, { K, y, A: A.to2DArray() }), Dense.eye(3), 1e-9);
  });

  test.each([
    [8, "weighted(8)"],
    [3, "weighted(3)"],
    [0, "between"],
  ])("without steps, power %i solves the n×n eigenproblem of %s", (weightPower, scatter) => {
    const expected = python(`${SCATTERS}result = K @ eigh(${scatter}, within)[1][:, -3:]`, { K, y });
    expectSameGeometry(fit({ nComponents: 3, nSteps: 0, weightPower }).transform(X), expected, 1e-9);
  });

  test("with every axis kept, the weights only rotate the outputs", () => {
    const model = fit({ weightPower: 12 });
    expectSameGeometry(model.transform(X), fit(PLAIN).transform(X), 1e-10);
    expect([model.transform(X).cols, model.nIter, model.converged]).toEqual([8, 0, true]);
  });

  test("one run passes through every larger size, and records its closest means", () => {
    const model = fit({ nComponents: 2 });
    const passed = range(6).map((removed) => closestMeans(fit({ nComponents: 7 - removed }), { X, y }));
    expectClose(model.history, passed, 1e-8);
    expect(model.converged).toBe(true);
  });

  test("it can be aborted between two axes", () => {
    const controller = new AbortController();
    const context = { signal: controller.signal, onProgress: () => controller.abort() };
    expectError(() => new KernelFractionalStepDA({ nComponents: 2 }).fit(X, y, context), "ABORTED", /aborted/);
  });

  test("two classes with one mean cost an axis, and only such classes are refused", () => {
    const twice = subset({ X, y }, [...range(60), ...range(60)]);
    const split = twice.y.map((label, row) => (label === 0 && row >= 60 ? 9 : label));
    expect(new KernelFractionalStepDA().fitTransform(twice.X, split).cols).toBe(8);
    expect(new KernelFractionalStepDA({ nComponents: 2 }).fitTransform(twice.X, split).cols).toBe(2);
    const halves = range(120).map((row) => Math.floor(row / 60));
    expectError(() => new KernelFractionalStepDA().fit(twice.X, halves), "DEGENERATE_DATA", /means are equal/);
  });

  test("sizes that cannot be had are refused", () => {
    expectError(() => fit({ nComponents: 9 }), "INVALID_OPTION", /nComponents is 9.*at most 8/);
    expectError(() => fit({ nIntermediate: 9 }), "INVALID_OPTION", /nIntermediate is 9.*at most 8/);
    expectError(() => fit({ nComponents: 4, nIntermediate: 3 }), "INVALID_OPTION", /at least nComponents/);
  });

  test("nonNormalRbf of degree 2 is rbf, and cosinePolynomial has a unit diagonal", () => {
    expectClose(fit({ kernel: { type: "nonNormalRbf", degree: 2 } }).transform(X), fit({}).transform(X));
    const cosines = kernelMatrix(X, { kernel: { type: "cosinePolynomial", degree: 0.4 } });
    expectClose(dense(cosines).diag(), Array(X.rows).fill(1));
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      {},
      { nComponents: 5 },
      { nComponents: 2, weightPower: 4, nIntermediate: 8, nSteps: 10, finalScale: 0.1 },
      { nComponents: 6, nSteps: 1, kernel: { type: "cosinePolynomial", degree: 0.4 } },
    ])("%j gives its features", (options) => {
      const { train, test } = firstSplit(unitLength(benchmarkSet("Yale")));
      const expected = python(
        "import kernel_fractional_step_da as m\nresult = m.KernelFractionalStepDA(**options).fit(X, y).transform(T)",
        { X: train.X, y: train.y, T: test.X, options },
      );
      expectSameGeometry(new KernelFractionalStepDA(options).fit(train.X, train.y).transform(test.X), expected, 1e-6);
    });

    test("the steps push the closest class means apart", () => {
      const { train } = firstSplit(unitLength(benchmarkSet("Yale")));
      const [plain, stepped] = [PLAIN, {}].map((options) => {
        const model = new KernelFractionalStepDA({ ...options, nComponents: 5, kernel: { gammaScale: 1 } });
        return closestMeans(model.fit(train.X, train.y), train);
      });
      expect(plain).toBeCloseTo(2.8, 1);
      expect(stepped).toBeCloseTo(12.8, 1);
    });

    test.each([
      ["ORL", 80.2, 86.6, 89.2, 96.8],
      ["Yale", 69.1, 71.7, 74.1, 80.3],
      ["COIL20", 92.1, 90.9, 92.9, 94.3],
    ])("it reaches the reference accuracy on %s", (name, ...figures) => {
      const data = unitLength(benchmarkSet(name));
      const variants = [{ nComponents: 5, ...PLAIN }, { nComponents: 5, nSteps: 0 }, { nComponents: 5 }, {}];
      for (const [i, options] of variants.entries()) {
        const model = withNearestNeighbor(new KernelFractionalStepDA(options));
        expect(percentCorrect(model, data)).toBeCloseTo(figures[i], 0);
      }
    });
  });
});

test("the backends agree after the steps", async () => {
  const [native, wasm] = await fromBothBackends(() => fit({ nComponents: 3 }).transform(X));
  expectClose(wasm, native, 1e-6);
});
