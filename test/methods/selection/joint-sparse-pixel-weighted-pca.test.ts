import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { JointSparsePixelWeightedPCA as WeightedPCA } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, dense, mapValues, randomMatrix, withNearestNeighbor } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";
import { expectAccuracy, yaleSplit } from "../../support/sparse.js";

const SHAPES = [
  { name: "tall", X: blobs({ rows: 36, features: 12 }).X },
  { name: "wide", X: blobs({ rows: 18, features: 40 }).X },
];
const { X } = SHAPES[0];

onBothBackends("JointSparsePixelWeightedPCA", (backend) => {
  describe.each(SHAPES)("on $name data", ({ X }) => {
    test("the recovery is orthonormal under the weights", () => {
      const model = new WeightedPCA({ nComponents: 4 }).fit(X);
      const P = dense(model.recovery);
      expectClose(P.mmul(Dense.diag([...model.weights])).mmul(P.transpose()), Dense.eye(4));
    });

    test("one pass without sparsity spans the principal subspace", () => {
      const Q = new WeightedPCA({ nComponents: 4, sparsity: 0, maxIter: 1 }).fit(X).components;
      const V = dense(python("result = np.linalg.svd(X - X.mean(0))[2][:4]", { X }));
      expectClose(dense(Q).mmul(V.transpose()).mmul(V), Q);
      expect(dense(Q).mmul(V.transpose()).norm() ** 2).toBeGreaterThan(3.8);
    });

    test("the scores are free of scale and offset", () => {
      const scores = (rows) => new WeightedPCA({ nComponents: 4 }).fit(rows).featureScores;
      expectClose(scores(mapValues(X, (value) => 255 * value + 3)), scores(X), 1e-8);
    });

    test("it agrees with the d×d equations", () => {
      const [rebuilt, weights, objective] = python(
        `
        C = X - X.mean(0)
        F = C / np.sqrt((C * C).sum() / C.shape[1])
        S, axes = F.T @ F, np.linalg.svd(F)[2][:4].T
        e = q = np.full(len(S), 0.5)
        for _ in range(5):
            w = 0.5 / np.maximum(e, 0.1 * e.mean())
            root = np.sqrt(w)[:, None]
            Q = np.linalg.solve(S + np.diag(0.05 / q + 0.01 / w), S @ (root * axes))
            U, _, Vt = np.linalg.svd(root * (S @ Q), full_matrices=False)
            axes = U @ Vt
            M = Q @ (axes / root).T
            e, q = np.linalg.norm(F - F @ M, axis=0), np.linalg.norm(Q, axis=1)
        result = [C @ M + X.mean(0), w, (e + 0.1 * q + 0.01 * q * q / w).sum()]`,
        { X },
      );
      const model = new WeightedPCA({ nComponents: 4, maxIter: 5, tol: 0 }).fit(X);
      expectClose(model.inverseTransform(model.transform(X)), rebuilt);
      expectClose(model.weights, weights);
      expectClose(model.history.at(-1), objective);
    });
  });

  test("features that are noisy in every row get the least weight", () => {
    const noise = randomMatrix(90, 30, 7).data;
    const clean = blobs({ rows: 90, features: 30, spread: 0.1 }).X;
    const noisy = mapValues(clean, (value, i) => value + (i % 30 < 2 ? 2 * noise[i] : 0));
    const { weights } = new WeightedPCA({ nComponents: 2 }).fit(noisy);
    expect(5 * Math.max(weights[0], weights[1])).toBeLessThan(Math.min(...weights.slice(2)));
  });

  test("it names the cause of what it cannot do", () => {
    expectError(() => new WeightedPCA({ sparsity: 0, regularization: 0 }), "INVALID_OPTION", /above 0/);
    expectError(() => new WeightedPCA({ nComponents: 13 }).fit(X), "INVALID_OPTION", /at most 12, the rank/);
    expectError(() => new WeightedPCA({ sparsity: 1e4 }).fit(X), "INVALID_OPTION", /Lower sparsity/);
    expectError(() => new WeightedPCA().inverseTransform([[1]]), "NOT_FITTED", /not fitted/);
    expectError(() => new WeightedPCA().fit(X).inverseTransform([[1]]), "SHAPE_MISMATCH", /1 column.*12 components/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test("it gives its embedding, scores and objectives", () => {
      const { train, test } = yaleSplit();
      const [embedding, scores, history] = python(
        `
        from self_contained_regression import JointSparsePixelWeightedPCA
        model = JointSparsePixelWeightedPCA(10, tol=0.01).fit(X)
        result = [model.transform(T), model.scores_, model.objective_]`,
        { X: train.X, T: test.X },
      );
      const model = new WeightedPCA({ nComponents: 10, tol: 0.01 }).fit(train.X);
      expectSameGeometry(model.transform(test.X), embedding, 1e-6);
      expectClose(model.featureScores, scores, 1e-6);
      expectClose(model.history, history, 1e-8);
    });

    if (backend === "native") {
      test.each([
        ["Yale", 57.1],
        ["ORL", 84.8],
      ])("it reaches the reference accuracy on %s", (name, figure) => {
        expectAccuracy(withNearestNeighbor(new WeightedPCA()), name, figure);
      });
    }
  });
});
