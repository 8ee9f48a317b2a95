import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { at } from "../../../scripts/lib/shell.js";
import { SelfContainedGraphEmbedding as Embedding, load, save } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, iris, withNearestNeighbor } from "../../support/data.js";
import { scratchFolder, subspace, subspaceJson } from "../../support/processes.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";
import {
  expectAccuracy,
  expectFreeOfScaleAndOffset,
  expectToFindInformativeFeatures,
  yaleSplit,
} from "../../support/sparse.js";

const GRAPHS = ["knn", "class", "pca"];
const SHAPES = [
  { name: "tall", ...blobs({ rows: 36, features: 12, classes: 4 }) },
  { name: "wide", ...blobs({ rows: 20, features: 40, classes: 4 }) },
];

/** For each graph, with d×d matrices: the rows on the scaled eigenvectors, and the rows and objective after 4 steps. */
const literal = ({ X, y }) =>
  python(
    `
    from scipy.linalg import eigh
    n, d = X.shape
    near = np.zeros((n, n))
    np.put_along_axis(near, np.argsort(((X[:, None] - X) ** 2).sum(2))[:, 1:6], 1, 1)
    same = y[:, None] == y
    result = {}
    for graph, W in {"knn": np.maximum(near, near.T), "class": same / same.sum(1), "pca": np.eye(n)}.items():
        D = W.sum(1)
        C = X - D @ X / D.sum()
        C /= np.sqrt(D @ (C * C).sum(1) / d)
        A = np.sqrt(D)[:, None] * C
        MD, ML = A.T @ A, C.T @ (np.diag(D) - W) @ C
        ML += np.eye(d) * (1 if graph == "pca" else np.trace(ML) / min(n - 1, d))
        sigma, E = (part[..., ::-1][..., :3] for part in eigh(MD, ML))
        lam, gamma = 0.1 * sigma[-1], 0.2 * np.linalg.norm(MD @ E, axis=1).max()
        white = np.linalg.inv(np.linalg.cholesky(ML))
        Q = start = E * sigma / (sigma + lam)
        for step in range(5):
            if step: Q = np.linalg.solve(MD + lam * ML + np.diag(gamma / (2 * q)), MD @ white.T @ B)
            U, _, Vt = np.linalg.svd(white @ MD @ Q, full_matrices=False)
            B, q = U @ Vt, np.linalg.norm(Q, axis=1)
        J = ((A @ white.T - A @ Q @ B.T) ** 2).sum() + lam * np.trace(Q.T @ ML @ Q) + gamma * q.sum()
        result[graph] = {"dense": C @ start, "sparse": C @ Q, "objective": J}`,
    { X, y },
  );

onBothBackends("SelfContainedGraphEmbedding", (backend) => {
  describe.each(SHAPES.flatMap((data) => GRAPHS.map((graph) => ({ ...data, graph }))))(
    "with graph $graph on $name data",
    ({ X, y, graph }) => {
      const create = (options = {}) => new Embedding({ graph, nComponents: 3, ...options });

      test("the objective never rises", () => {
        expectNeverRises(create({ tol: 0 }).fit(X, y).history, 1e-10);
      });

      test("without sparsity its axes are the leading generalised eigenvectors", () => {
        const model = create({ sparsity: 0 }).fit(X, y);
        expectSameGeometry(model.transform(X), literal({ X, y })[graph].dense, 1e-10);
        expect([model.nIter, model.converged]).toEqual([0, true]);
      });

      test("it agrees with the d×d equations", () => {
        const { sparse, objective } = literal({ X, y })[graph];
        const model = create({ maxIter: 4, tol: 0 }).fit(X, y);
        expectSameGeometry(model.transform(X), sparse, 1e-10);
        expectClose(model.history.at(-1), objective);
      });

      test("it is free of scale and offset", () => expectFreeOfScaleAndOffset(create(), { X, y }));
    },
  );

  test("only the class graph needs labels, and gives c − 1 outputs", () => {
    const { X, y } = SHAPES[0];
    expect(new Embedding().fit(X, y).classes).toEqual([]);
    expectError(() => new Embedding({ graph: "class" }).fit(X), "INVALID_INPUT", /needs labels/);
    const model = new Embedding({ graph: "class" }).fit(X, y);
    expect(model.transform(X).cols).toBe(3);
    expect(load(save(model))).toEqual(model);
  });

  test("the class graph finds the features that tell the classes apart", () => {
    expectToFindInformativeFeatures(new Embedding({ graph: "class" }));
  });

  test.each(GRAPHS)("graph %s copes with no scatter within classes, and with extreme penalties", (graph) => {
    for (const { X, y } of [blobs({ spread: 0 }), SHAPES[1]]) {
      for (const options of [{}, { sparsity: 0.99 }, { regularization: 0 }, { regularization: 0, sparsity: 0 }]) {
        expect(Math.max(...new Embedding({ graph, ...options }).fit(X, y).featureScores)).toBeGreaterThan(0);
      }
    }
  });

  test("it refuses more components than the rank", () => {
    expectError(() => new Embedding({ nComponents: 20 }).fit(SHAPES[1].X), "INVALID_OPTION", /at most 19, the rank/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test("it gives its embedding, scores and objectives", () => {
      const { train, test } = yaleSplit();
      const expected = python(
        `
        from self_contained_regression import SelfContainedGraphEmbedding
        models = [SelfContainedGraphEmbedding(8, str(graph), tol=1e-3).fit(X, y) for graph in graphs]
        result = [[model.transform(T), model.scores_, model.objective_[1:]] for model in models]`,
        { X: train.X, y: train.y, T: test.X, graphs: GRAPHS },
      );
      for (const [i, [embedding, scores, history]] of expected.entries()) {
        const model = new Embedding({ nComponents: 8, graph: GRAPHS[i], tol: 1e-3 }).fit(train.X, train.y);
        expectSameGeometry(model.transform(test.X), embedding, 1e-6);
        expectClose(model.featureScores, scores, 1e-6);
        expectClose(model.history, history, 1e-8);
      }
    });

    if (backend === "native") {
      test.each([
        ["Yale", {}, 45.6],
        ["Yale", { sparsity: 0 }, 54.4],
        ["Yale", { graph: "class" }, 57.1],
        ["ORL", {}, 84.4],
        ["ORL", { graph: "class" }, 93.9],
      ])("it reaches the reference accuracy on %s with %o", (name, options, figure) => {
        expectAccuracy(withNearestNeighbor(new Embedding(options)), name, figure);
      });
    }
  });
});

test("the command line asks for labels only with the class graph", () => {
  const unlabelled = join(scratchFolder(), "rows.csv");
  writeFileSync(unlabelled, iris.X.toArray().join("\n"));
  const method = ["-m", "SelfContainedGraphEmbedding"];
  const byClass = [...method, "--set", "graph=class"];
  expect(subspaceJson("select", unlabelled, ...method).features).toHaveLength(4);
  expect(subspace("select", unlabelled, ...byClass, "--no-label").stderr).toMatch(/needs labels. Leave out --no-label/);
  const { features } = subspaceJson("select", at("test/data/iris.csv"), ...byClass);
  const { selectedFeatures } = new Embedding({ graph: "class" }).fit(iris.X, iris.y);
  expect(features.map(({ index }) => index)).toEqual(selectedFeatures);
});
