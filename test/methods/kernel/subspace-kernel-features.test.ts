import { Matrix as Dense, EigenvalueDecomposition, pseudoInverse } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { kernelMatrix, SubspaceKernelFeatures } from "../../../src/index.js";
import { expectClose, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  alternate,
  benchmarkSet,
  dense,
  firstSplit,
  iris,
  oneHot,
  percentCorrect,
  standardized,
  tableSet,
  unitLength,
  wine,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = alternate(standardized(wine), 3).train;

onBothBackends("SubspaceKernelFeatures", () => {
  test("the alignment never falls, and ends at that of the learnt kernel", () => {
    const model = new SubspaceKernelFeatures().fit(X, y);
    expectNeverRises(model.history.map((alignment) => -alignment));
    const [learnt, ideal] = [dense(model.subspaceKernel(X)), oneHot(y).mmul(oneHot(y).transpose())];
    expectClose(model.history.at(-1), learnt.dot(ideal) / (learnt.norm() * ideal.norm()));
    expect(model.history.at(-1)).toBeLessThanOrEqual(1);
  });

  test.each([2, 3, 7])(
    "its %i directions are orthonormal, so the learnt kernel lies below the given one",
    (nComponents) => {
      const K = kernelMatrix(X);
      const model = new SubspaceKernelFeatures({ kernel: "precomputed", nComponents }).fit(K, y);
      const coefficients = dense(model.transform(Dense.eye(K.rows)));
      expectClose(coefficients.transpose().mmul(dense(K)).mmul(coefficients), Dense.eye(nComponents), 1e-9);
      const gap = new EigenvalueDecomposition(dense(K).sub(dense(model.subspaceKernel(K))), { assumeSymmetric: true });
      expect(Math.min(...gap.realEigenvalues)).toBeGreaterThan(-1e-9);
    },
  );

  test("with as many directions as the rank, it keeps the kernel and does not iterate", () => {
    const model = new SubspaceKernelFeatures({ kernel: "linear", nComponents: 4 }).fit(iris.X, iris.y);
    expectClose(model.subspaceKernel(iris.X), dense(iris.X).mmul(dense(iris.X).transpose()));
    expect([model.nIter, model.converged]).toEqual([0, true]);
  });

  test("its linear start projects onto the span of the class means", () => {
    const sums = oneHot(iris.y).transpose().mmul(dense(iris.X));
    const projected = dense(iris.X).mmul(pseudoInverse(sums)).mmul(sums);
    expectSameGeometry(
      new SubspaceKernelFeatures({ kernel: "linear", maxIter: 0 }).fitTransform(iris.X, iris.y),
      projected,
    );
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([{}, { kernel: "linear" }, { nComponents: 20, maxIter: 10 }, { nComponents: 5 }])(
      "%j gives its features",
      (options) => {
        const { train, test } = firstSplit(unitLength(benchmarkSet("Yale")));
        const expected = python(
          "from subspace_kernel import SubspaceKernelFeatures\nresult = SubspaceKernelFeatures(**options).fit(X, y).transform(T)",
          { X: train.X, y: train.y, T: test.X, options },
        );
        expectSameGeometry(new SubspaceKernelFeatures(options).fit(train.X, train.y).transform(test.X), expected, 1e-6);
      },
    );

    test.each([
      ["ORL", 88.1, 93.8, 91.1],
      ["Yale", 63.5, 80.3, 83.5],
      ["COIL20", 91.8, 90.4, 84.9],
      ["wine", 97.5, 98.2, 97.7],
    ])("it reaches the reference accuracy on %s", (name, ...figures) => {
      const data = name === "wine" ? tableSet(wine) : unitLength(benchmarkSet(name));
      for (const [i, options] of [{ maxIter: 0 }, {}, { kernel: "linear" }].entries()) {
        expect(percentCorrect(withNearestNeighbor(new SubspaceKernelFeatures(options)), data)).toBeCloseTo(
          figures[i],
          0,
        );
      }
    });
  });
});
