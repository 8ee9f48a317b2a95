import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { LSPE } from "../../../src/index.js";
import { expectClose, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  mapValues,
  percentCorrect,
  range,
  unitLength,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

// The first is solved densely, and the second through resolvents.
const SHAPES = [
  { name: "30×50", X: blobs({ rows: 30, features: 50 }).X },
  { name: "12×400", X: blobs({ rows: 12, features: 400 }).X },
];
const UPDATES = ["published", "sylvester"];

onBothBackends("LSPE", (backend) => {
  test.each(SHAPES)(
    "its axes are orthonormal, its scores are their lengths, and the objective never rises ($name)",
    ({ X }) => {
      for (const coefficientUpdate of UPDATES) {
        const model = new LSPE({ nComponents: 8, coefficientUpdate, maxIter: 6, tol: 0 }).fit(X);
        const A = dense(model.components);
        expectClose(A.mmul(A.transpose()), Dense.eye(8), 1e-12);
        expectClose(model.featureScores, A.clone().pow(2).sum("column").map(Math.sqrt), 1e-8);
        expectClose(dense([model.featureScores]).norm() ** 2, 8, 1e-9);
        expect(Math.max(...model.featureScores)).toBeLessThanOrEqual(1);
        expectNeverRises(model.history, 1e-9);
      }
    },
  );

  test.each(UPDATES)("the %s objective is that of the coefficients which solve its equation", (coefficientUpdate) => {
    const { X } = SHAPES[0];
    const model = new LSPE({ nComponents: 8, coefficientUpdate }).fit(X);
    const objective = python(
      `
      from sklearn.neighbors import kneighbors_graph
      D = kneighbors_graph(X, 5, mode="distance").toarray() ** 2
      W = (D > 0) * np.exp(-D / D[D > 0].mean())
      W = np.maximum(W, W.T)
      L = (np.diag(W.sum(1)) - W) * 8 / W.sum()
      G, I = Y @ Y.T, np.eye(len(Y))
      # SG + SL = G, or GS + SL = G, as one linear system in the entries of S.
      system = np.kron(I, L) + (np.kron(I, G) if published else np.kron(G, I))
      S = np.linalg.lstsq(system, G.ravel(), rcond=1e-10)[0].reshape(G.shape)
      result = (((I - (S if published else S.T)) @ Y) ** 2).sum() + np.trace(S @ L @ S.T) + scores.sum()`,
      { X, Y: model.embed(X), scores: model.featureScores, published: coefficientUpdate === "published" },
    );
    expectClose(model.history.at(-1), objective, 1e-8);
  });

  test.each(SHAPES)(
    "the selection is free of scale, offset and row order, and a constant column ranks last ($name)",
    ({ X }) => {
      const select = (rows) => new LSPE({ nFeatures: 5 }).fit(rows).selectedFeatures;
      expect(
        select(
          mapValues(X, (value) => 255 * value + 3)
            .toArray()
            .reverse(),
        ),
      ).toEqual(select(X));
      const model = new LSPE({ nFeatures: 5 }).fit(X.toArray().map((row) => [4, ...row]));
      expect(model.ranking.at(-1)).toBe(0);
      expect(model.selectedFeatures).toEqual(select(X).map((feature) => feature + 1));
    },
  );

  test("a large sparsity leaves about as many features as components", () => {
    const { featureScores } = new LSPE({ nComponents: 10, sparsity: 100 }).fit(SHAPES[0].X);
    const alive = featureScores.filter((score) => score > 1e-3).length;
    expect([alive >= 10, alive <= 13]).toEqual([true, true]);
  });

  test("many copies of the same columns, which tie its eigenvalues, do no harm", () => {
    const copies = blobs({ rows: 9, features: 4 }).X.selectColumns(range(200).map((column) => column % 4));
    const { featureScores } = new LSPE({ nFeatures: 7 }).fit(copies);
    expectClose(dense([featureScores]).norm() ** 2, 7, 1e-4);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each(SHAPES)("it gives its scores, objectives and embedding ($name)", ({ X }) => {
      for (const options of [
        {},
        { nFeatures: 6, coefficientUpdate: "sylvester" },
        { nFeatures: 6, standardize: false },
      ]) {
        const [scores, history, embedding] = python(
          "from lspe import LSPE\nmodel = LSPE(**options).fit(X)\nresult = [model.scores_, model.objective_, model.embed(X)]",
          { X, options },
        );
        const model = new LSPE(options).fit(X);
        expectClose(model.featureScores, scores, 1e-6);
        expectClose(model.history, history, 1e-7);
        expectSameGeometry(model.embed(X), embedding, 1e-6);
      }
    });

    if (backend === "native") {
      test.each([
        ["Yale", 55.7],
        ["ORL", 78.8],
      ])("it reaches the reference accuracy on %s", (name, figure) => {
        const accuracy = percentCorrect(
          withNearestNeighbor(new LSPE({ nFeatures: 200 })),
          unitLength(benchmarkSet(name)),
        );
        expect(Math.abs(accuracy - figure)).toBeLessThan(1);
      });
    }
  });
});
