import { beforeAll, describe, expect, test } from "vitest";
import { operation } from "../../../src/core/operation.js";
import { AWNLRR, CRC, clusteringAccuracy, init, Matrix, normalizedMutualInfo } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { FASTEST, onBothBackends } from "../../support/backends.js";
import { benchmarkSet, blobs, dense, mapValues, randomMatrix, range, subset, unitLength } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X } = blobs({ spread: 1 });
const fit = (options = {}, rows = X) => new AWNLRR({ nClusters: 3, ...options }).fit(rows);

const CASES = [
  { name: "tall data", rows: 60, features: 8, lowRank: 1 },
  { name: "wide data", rows: 30, features: 70, lowRank: 5 },
  { name: "no low-rank term", rows: 30, features: 70, lowRank: 0 },
  // Here most links are sure to be cut and are not computed, and the graph falls into blocks.
  { name: "many small groups", rows: 150, features: 70, classes: 10, spread: 0.5, lowRank: 1 },
].map(({ name, lowRank, ...shape }) => {
  const [X, T] = [1, 2].map((seed) => blobs({ spread: 1, ...shape, seed }).X);
  return { name, lowRank, nClusters: shape.classes ?? 3, X, T };
});

/** It is given a full SVD, so that this also checks thresholding through the Gram matrix. */
const prototype = () =>
  python(
    `
    import awnlrr
    def svt(M, tau):
        U, s, Vt = np.linalg.svd(M)
        return U * np.maximum(s - tau, 0) @ Vt
    awnlrr.svt = svt
    def run(solver, case):
        m = awnlrr.AWNLRR(case["nClusters"], solver=solver, lowRank=case["lowRank"]).fit(np.array(case["X"]))
        return [m.graph_, m.weights_, m.objective_, m.nIter_, m.labels_, m.predict(np.array(case["T"]))]
    result = {solver: {case["name"]: run(solver, case) for case in cases} for solver in ("published", "split")}`,
    { cases: CASES },
  );

function expectRowsOnSimplex(matrix) {
  expect(matrix.data.every((value) => value >= 0)).toBe(true);
  expectClose(dense(matrix).sum("row"), Array(matrix.rows).fill(1), 1e-12);
}

onBothBackends("the simplex projection", () => {
  const project = operation("projectOnSimplex");
  function bySorting(row) {
    let total = 0;
    const cuts = row
      .toSorted((a, b) => b - a)
      .map((value, k) => {
        total += value;
        return (total - 1) / (k + 1);
      });
    return row.map((value) => Math.max(value - Math.max(...cuts), 0));
  }

  test.each([1e-3, 0.1, 10])("matches the one by sorting at scale %d, from any start", (scale) => {
    const A = mapValues(randomMatrix(20, 50), (value) => scale * value);
    for (const before of [A, new Matrix(20, 50, new Float64Array(1000)), randomMatrix(20, 50, 2)]) {
      expectClose(project({ A, before }).A, A.toArray().map(bySorting), 1e-12);
    }
  });

  test("takes ties and huge entries", () => {
    const A = Matrix.from([
      [2, 2, 2, 2],
      [1e30, -1e30, 1e30, 0],
      [1, 0, 0, 0],
    ]);
    expectClose(project({ A, before: A }).A, [
      [0.25, 0.25, 0.25, 0.25],
      [0.5, 0, 0.5, 0],
      [1, 0, 0, 0],
    ]);
  });
});

onBothBackends("AWNLRR", () => {
  describe.each(["published", "split"])("with the %s solver", (solver) => {
    test("the graph and the weights meet their constraints, and the affinity is the symmetric part", () => {
      const { graph, weights, affinity, converged } = fit({ solver });
      expect(converged).toBe(true);
      expectRowsOnSimplex(graph);
      expectRowsOnSimplex(weights);
      expect(dense(graph).diag()).toEqual(Array(X.rows).fill(0));
      expectClose(affinity, dense(graph).transpose().add(dense(graph)).div(2), 0);
    });

    test("a larger residual never has a larger weight", () => {
      const { graph, weights } = fit({ solver });
      const residuals = dense(X)
        .sub(dense(graph).transpose().mmul(dense(X)))
        .abs();
      for (const i of range(X.rows)) {
        const byResidual = range(X.cols).sort((a, b) => residuals.get(i, a) - residuals.get(i, b));
        const inOrder = byResidual.map((j) => weights.get(i, j));
        expect(inOrder).toEqual(inOrder.toSorted((a, b) => b - a));
      }
    });

    test("the graph depends on neither the scale nor the seed", () => {
      const { graph } = fit({ solver });
      for (const scale of [255, 1e-100]) {
        expectClose(
          fit(
            { solver },
            mapValues(X, (value) => scale * value),
          ).graph,
          graph,
          1e-7,
        );
      }
      expect(fit({ solver, seed: 7 }).graph).toEqual(graph);
    });

    test.skipIf(!hasShared).each(CASES)("matches the prototype on $name", ({ name, X, T, lowRank, nClusters }) => {
      const [graph, weights, objective, nIter, labels, predicted] = prototype()[solver][name];
      const model = fit({ solver, lowRank, nClusters }, X);
      expect(model.nIter).toBe(nIter);
      expectClose(model.graph, graph, 1e-6);
      expectClose(model.weights, weights, 1e-6);
      expectClose(model.objective, objective, 1e-6);
      expect(clusteringAccuracy([...labels, ...predicted], [...model.labels, ...model.predict(T)])).toBe(1);
    });
  });

  test("a huge weightSmoothing gives equal weights, and a tiny one keeps one entry of a row", () => {
    expectClose(fit({ weightSmoothing: 1e12 }).weights, Array(X.data.length).fill(1 / X.cols), 1e-9);
    const { weights } = fit({ weightSmoothing: 1e-30, maxIter: 1 });
    expect(weights.data.filter((weight) => weight !== 0)).toEqual(new Float64Array(X.rows).fill(1));
  });

  test("predict is CRC trained on the clusters", () => {
    const model = fit({ regularization: 0.1 });
    const queries = randomMatrix(50, X.cols);
    const crc = new CRC({ regularization: 0.1, normalize: false }).fit(X, model.labels);
    expect(model.predict(queries)).toEqual(crc.predict(queries));
  });

  test("it refuses what cannot be clustered", () => {
    expectError(() => fit({ nClusters: 37 }), "INVALID_OPTION", /at most 36/);
    expectError(
      () =>
        fit(
          {},
          mapValues(X, () => 3),
        ),
      "DEGENERATE_DATA",
      /all the same/,
    );
    expectError(
      () =>
        fit(
          {},
          mapValues(X, () => 0),
        ),
      "DEGENERATE_DATA",
      /all zero/,
    );
  });
});

describe.skipIf(!hasShared)("AWNLRR on images", () => {
  beforeAll(() => init({ backend: FASTEST, threads: 1 }));

  test.each(["published", "split"])("the %s solver separates the first four objects of COIL20", (solver) => {
    const all = benchmarkSet("COIL20");
    const { X, y } = unitLength(
      subset(
        all,
        range(all.X.rows).filter((row) => all.y[row] <= 4),
      ),
    );
    expect(clusteringAccuracy(y, fit({ nClusters: 4, solver }, X).labels)).toBe(1);
  });

  test.each([
    ["published", 58.4, 59.4],
    ["split", 54.5, 58.4],
  ])("the %s solver reaches the reference on Yale, over five seeds", (solver, accuracy, nmi) => {
    const { X, y } = unitLength(benchmarkSet("Yale"));
    const models = range(5).map((seed) => fit({ nClusters: 15, solver, seed }, X));
    const percent = (score) => 20 * models.reduce((sum, { labels }) => sum + score(y, labels, { average: "max" }), 0);
    expect(Math.abs(percent(clusteringAccuracy) - accuracy)).toBeLessThan(2);
    expect(Math.abs(percent(normalizedMutualInfo) - nmi)).toBeLessThan(2);
    expect(models[0].predict(X)).toEqual(models[0].labels);
  });
});
