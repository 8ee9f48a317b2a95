import { Matrix as Dense } from "ml-matrix";
import { describe, test } from "vitest";
import { operation } from "../../../src/core/operation.js";
import { Matrix, RJSR } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  alternate,
  blobs,
  dense,
  randomMatrix,
  standardized,
  unitLength,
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
const wide = blobs({ rows: 25, features: 50, classes: 5 });
const matchingPursuit = operation("matchingPursuit");

onBothBackends("RJSR", (backend) => {
  test.each([
    ["signless", 1],
    ["signless", 3],
    ["signless", 5],
    ["adjacency", 2],
  ])("under the %s graph, %i axes meet the constraint and the objective never rises", (graph, nComponents) => {
    const [links, degrees] = python(
      `
      from sklearn.neighbors import kneighbors_graph
      W = kneighbors_graph(X, 4).toarray()
      W = np.maximum(W, W.T)
      result = [X.T @ W @ X, X.T @ np.diag(W.sum(1)) @ X]`,
      { X: tall.X },
    );
    const M = graph === "signless" ? dense(links).add(dense(degrees)) : dense(links);
    const model = new RJSR({ graph, nComponents, tol: 1e-9 }).fit(tall.X, tall.y);
    const B = dense(model.components);
    expectClose(B.mmul(M).mmul(B.transpose()), Dense.eye(nComponents), 1e-12);
    expectNeverRises(model.history);
  });

  describe.each(["graph", "none"])("with the constraint %s", (constraint) => {
    test.each([null, 1])("the objective never rises, with nComponents %s", (nComponents) => {
      for (const { X, y } of [tall, wide]) {
        expectNeverRises(new RJSR({ constraint, nComponents, tol: 1e-9 }).fit(X, y).history);
      }
    });

    test("it is free of scale and offset", () => {
      for (const data of [tall, wide]) expectFreeOfScaleAndOffset(new RJSR({ constraint }), data);
    });

    test("it ranks the informative features first", () => expectToFindInformativeFeatures(new RJSR({ constraint })));
  });

  test("a pursuit of as many atoms as features is no constraint", () => {
    const pursued = new RJSR({ constraint: "pursuit", nAtoms: 13 }).fitTransform(tall.X, tall.y);
    expectSameGeometry(pursued, new RJSR({ constraint: "none" }).fitTransform(tall.X, tall.y), 1e-11);
  });

  test("the pursuit matches scikit-learn's, and stops once the signal is explained", () => {
    const [D, S] = [unitLength({ X: randomMatrix(40, 15) }).X, randomMatrix(6, 15, 2)];
    const products = (A) => Matrix.from(dense(A).mmul(dense(D).transpose()));
    const pursue = (atoms) => matchingPursuit({ gram: products(D), correlations: products(S), atoms }).coefficients;
    const code =
      "from sklearn.linear_model import orthogonal_mp\nresult = orthogonal_mp(D.T, S.T, n_nonzero_coefs=8).T";
    expectClose(pursue(8), python(code, { D, S }));
    expectClose(dense(pursue(30)).mmul(dense(D)), S);
  });

  test("names the cause of what it cannot do", () => {
    const refuses = (options, { X, y }, code, message) => expectError(() => new RJSR(options).fit(X, y), code, message);
    refuses({ nComponents: 14 }, tall, "INVALID_OPTION", /at most 13/);
    refuses({ nComponents: 3, constraint: "none" }, tall, "INVALID_OPTION", /at most 2/);
    refuses({ nAtoms: 14, constraint: "pursuit" }, tall, "INVALID_OPTION", /nAtoms.*at most 13/);
    refuses({ graph: "adjacency", nNeighbors: 99 }, wide, "DEGENERATE_DATA", /no direction a positive length/);
    refuses({}, exclusiveOr, "DEGENERATE_DATA", /means are equal/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      {},
      { graph: "adjacency", nComponents: 6 },
      { nComponents: 20, maxIter: 10 },
      { constraint: "none" },
      { constraint: "none", nComponents: 5, sparsityPenalty: 0.1, pcaEnergy: 0.9 },
      { constraint: "pursuit", maxIter: 10 },
    ])("%j gives its features", (options) => expectPrototypeGeometry("rjsr", RJSR, options, yaleSplit()));

    test.each(["graph", "none", "pursuit"])("the constraint %s gives them without PCA", (constraint) => {
      expectPrototypeGeometry("rjsr", RJSR, { constraint }, alternate(tall));
    });

    const figures = [
      ["Yale", 81.1, 62.9, 78.9, 73.3],
      ["ORL", 89.8, 82.7, 92.6, 91.5],
      ["COIL20", 88.8, 88.1, 91.8, 90.4],
    ];
    test.each(backend === "native" ? figures : figures.slice(0, 1))("it reaches its accuracy on %s", (name, ...row) => {
      const modes = [{}, { graph: "adjacency" }, { constraint: "none" }, { constraint: "pursuit", maxIter: 10 }];
      for (const [i, options] of modes.entries()) expectAccuracy(withNearestNeighbor(new RJSR(options)), name, row[i]);
    });
  });
});
