import fc from "fast-check";
import { SVD } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { operation } from "../../../src/core/operation.js";
import { DENLR, DLSR, ENLR, Matrix, MENLR, RidgeClassifier } from "../../../src/index.js";
import { expectClose } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  firstSplit,
  mapValues,
  oneHot,
  percentCorrect,
  randomMatrix,
  range,
  unitLength,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = unitLength(blobs({ rows: 25, features: 40, classes: 4, spread: 1.5 }));
const centred = dense(X).center("column");
const exactly = { maxIter: 20_000, tol: 1e-12 };

const relaxTargets = operation("relaxTargets");
const relax = (rule, outputs, labels) => relaxTargets({ rule, outputs, labels: Uint32Array.from(labels) }).targets;

onBothBackends("ENLR, DENLR and MENLR", () => {
  test("the margin rule gives the worked example", () => {
    const targets = relax("margin", Matrix.from([[0.2, 0.5, 0.1, -2]]), [0]);
    expectClose(targets, [14 / 15, -1 / 15, -1 / 15, -2]);
  });

  test("the target rules are feasible and idempotent, and the margin rule keeps row sums", () => {
    const property = fc.property(fc.integer({ min: 2, max: 9 }), fc.nat(), (classes, seed) => {
      const [outputs, labels] = [randomMatrix(classes, classes, seed), range(classes)];
      const [dragged, margin] = ["dragged", "margin"].map((rule) => relax(rule, outputs, labels));
      expect(relax("dragged", dragged, labels)).toEqual(dragged);
      expectClose(relax("margin", margin, labels), margin, 1e-14);
      expectClose(dense(margin).sum("row"), dense(outputs).sum("row"), 1e-13, 1);
      for (const i of labels) {
        expect(dragged.row(i).every((value, j) => (j === i ? value >= 1 : value <= 0))).toBe(true);
        expect(margin.row(i).every((value, j) => j === i || margin.get(i, i) - value >= 1 - 1e-14)).toBe(true);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  test("ENLR agrees with a proximal gradient method on the convex form", () => {
    const expected = python(
      `
      step, W = 1 / (2 * np.linalg.norm(X, 2) ** 2 + 0.5), np.zeros((X.shape[1], Y.shape[1]))
      for _ in range(5000):
          U, s, Vt = np.linalg.svd(W - step * (2 * X.T @ (X @ W - Y) + 0.5 * W), full_matrices=False)
          W = U * np.maximum(s - step * 0.8, 0) @ Vt
      result = W.T`,
      { X: centred.to2DArray(), Y: oneHot(y).to2DArray() },
    );
    expectClose(new ENLR({ nuclearPenalty: 0.8, ridgePenalty: 0.5, ...exactly }).fit(X, y).components, expected, 1e-7);
  });

  test("with many classes, of which few come near a row's own, MENLR meets the condition for a minimum", () => {
    const { X, y } = unitLength(blobs({ rows: 150, features: 6, classes: 30, spread: 0.3 }));
    const W = new MENLR({ nuclearPenalty: 0, ...exactly }).fit(X, y).components;
    const F = Matrix.from(dense(X).center("column").mmul(dense(W).transpose()));
    const shortfalls = dense(
      relax(
        "margin",
        F,
        oneHot(y)
          .to2DArray()
          .map((row) => row.indexOf(1)),
      ),
    ).sub(dense(F));
    expect(shortfalls.to1DArray().filter((value) => value !== 0).length).toBeLessThan(F.data.length / 8);
    expectClose(
      shortfalls
        .transpose()
        .mmul(dense(X).center("column"))
        .mul(2 / 0.02),
      W,
      1e-6,
    );
  });

  test("wider target sets reach lower objectives", () => {
    const [plain, dragged, margin] = [ENLR, DENLR, MENLR].map((Method) => new Method().fit(X, y).history.at(-1));
    expect(margin).toBeLessThan(dragged);
    expect(dragged).toBeLessThan(plain);
  });

  test("without the nuclear term, ENLR is ridge regression and DENLR is DLSR", () => {
    const options = { nuclearPenalty: 0, ridgePenalty: 0.2, ...exactly };
    // RidgeClassifier's targets are ±1, which doubles its weights.
    const ridge = new RidgeClassifier({ ridgePenalty: 0.1 }).fit(X, y).components;
    expectClose(
      new ENLR(options).fit(X, y).components,
      mapValues(ridge, (weight) => weight / 2),
    );
    const dlsr = new DLSR({ ridgePenalty: 0.1, normalize: false, ...exactly }).fit(centred, y);
    expectClose(new DENLR(options).fit(X, y).components, dlsr.components, 1e-7);
  });

  test("the weights vanish once λ₁ passes 2‖XᵀY‖₂", () => {
    const bound = 2 * new SVD(centred.transpose().mmul(oneHot(y))).norm2;
    const size = (share) => dense(new ENLR({ nuclearPenalty: share * bound, ...exactly }).fit(X, y).components).norm();
    expect(size(1.05)).toBeLessThan(1e-8);
    expect(size(0.9)).toBeGreaterThan(1e-2);
  });

  test("for ENLR and MENLR each feature's weights sum to zero", () => {
    for (const Method of [ENLR, MENLR]) {
      expectClose(dense(new Method().fit(X, y).components).sum("column"), Array(X.cols).fill(0), 1e-10, 1);
    }
  });

  describe.skipIf(!hasShared)("on the research data", () => {
    test.each([
      ["ENLR", ENLR, 63.18116],
      ["DENLR", DENLR, 47.224352],
      ["MENLR", MENLR, 37.944132],
    ])("%s reaches the reference optimum on ORL", (_, Method, optimum) => {
      const { X, y } = firstSplit(benchmarkSet("ORL")).train;
      const tight = new Method({ tol: 1e-9, maxIter: 5000 }).fit(X, y);
      expect(tight.history.at(-1)).toBeCloseTo(optimum, 5);
      const usual = new Method().fit(X, y);
      expect(usual.converged).toBe(true);
      expect(dense(usual.components).sub(dense(tight.components)).norm() / dense(tight.components).norm()).toBeLessThan(
        1e-3,
      );
    });

    test.each([
      ["ORL", 95.2, 96.1, 94.9, 97.4],
      ["Yale", 84.5, 82.9, 78.9, 82.9],
      ["COIL20", 87.3, 90.6, 93.8, 91.0],
    ])("they reach the reference accuracy on %s", (name, ...figures) => {
      const models = [new ENLR(), new DENLR(), new MENLR(), new DENLR({ metric: "cosine" })];
      for (const [i, model] of models.entries())
        expect(percentCorrect(model, benchmarkSet(name))).toBeCloseTo(figures[i], 0);
    });
  });
});
