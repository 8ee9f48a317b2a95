import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { DLPP, LDA, OCDLPP } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  firstSplit,
  iris,
  mapValues,
  percentCorrect,
  standardized,
  unitLength,
  wine,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const wide = blobs({ rows: 20, features: 40, classes: 5 });
const projector = (model) => dense(model.components).transpose().mmul(dense(model.components));

onBothBackends("OCDLPP and DLPP", () => {
  test.each([null, 2, 9])("OCDLPP's axes are orthonormal, with nComponents %s", (nComponents) => {
    const A = dense(new OCDLPP({ nComponents }).fit(wide.X, wide.y).components);
    expectClose(A.mmul(A.transpose()), Dense.eye(nComponents ?? 4), 1e-12);
  });

  test("its criterion is the sum of the largest generalised eigenvalues", () => {
    const { X, y } = standardized(wine);
    const [criterion, best] = python(
      `
      from scipy.linalg import eigh
      from scipy.spatial.distance import cdist
      def scatter(Z):
          W = np.exp(-cdist(Z, Z, "sqeuclidean") / 9)
          return Z.T @ (np.diag(W.sum(1)) - W) @ Z
      groups = [X[y == label] for label in set(y)]
      Sb = scatter(np.array([group.mean(0) for group in groups]))
      St = Sb + sum(map(scatter, groups))
      result = [np.trace(np.linalg.solve(A @ St @ A.T, A @ Sb @ A.T)), eigh(Sb, St)[0][-2:].sum()]`,
      { X, y, A: new OCDLPP({ heatWidth: 9 }).fit(X, y).components },
    );
    expectClose(criterion, best);
  });

  test("with independent rows each class maps to one point, whatever the width is", () => {
    const [narrow, broad] = [0.25, 256].map((widthScale) => new OCDLPP({ widthScale }).fit(wide.X, wide.y));
    expectClose(projector(narrow), projector(broad), 1e-8);
    const Z = narrow.transform(wide.X);
    expectClose(Z, Z.selectRows(wide.y), 1e-9);
  });

  test("a very wide kernel spans the LDA subspace", () => {
    const axes = dense(new LDA({ shrinkage: 0 }).fit(iris.X, iris.y).components);
    expectClose(axes.mmul(projector(new OCDLPP({ widthScale: 1e14 }).fit(iris.X, iris.y))), axes, 1e-9);
  });

  test("the axes are free of scale and offset, and fewer are the leading ones", () => {
    const { components } = new OCDLPP().fit(wide.X, wide.y);
    expectClose(
      new OCDLPP().fit(
        mapValues(wide.X, (value) => 255 * value + 3),
        wide.y,
      ).components,
      components,
    );
    expectClose(new OCDLPP({ nComponents: 2 }).fit(wide.X, wide.y).components, components.selectRows([0, 1]));
  });

  test("a graph that falls apart gives a warning, and one with no edges an error", () => {
    expect(new OCDLPP().fit(iris.X, iris.y).warnings).toEqual([]);
    const withOutlier = mapValues(iris.X, (value, i) => (i === 0 ? 1000 : value));
    expect(new OCDLPP({ heatWidth: 4 }).fit(withOutlier, iris.y).warnings).toEqual([
      expect.stringMatching(/falls apart/),
    ]);
    expectError(() => new OCDLPP({ heatWidth: 1e-18 }).fit(wide.X, wide.y), "INVALID_OPTION", /heatWidth/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      [OCDLPP, {}],
      [OCDLPP, { nComponents: 5 }],
      [OCDLPP, { nComponents: 25, pcaEnergy: 0.98 }],
      [OCDLPP, { regularization: 0.1 }],
      [DLPP, {}],
      [DLPP, { pcaEnergy: 0.999, nComponents: 8 }],
    ])("%o with %j gives its features", (Method, options) => {
      const { train, test } = firstSplit(unitLength(benchmarkSet("Yale")));
      const code = `import ocdlpp\nresult = ocdlpp.${Method.name}(**options).fit(X, y).transform(T)`;
      const expected = python(code, { X: train.X, y: train.y, T: test.X, options });
      expectSameGeometry(new Method(options).fit(train.X, train.y).transform(test.X), expected, 1e-6);
    });

    test.each([
      ["ORL", 96.2, 96.8, 96.9, 93.9],
      ["Yale", 85.6, 82.1, 84.8, 80.8],
      ["COIL20", 90.6, 92.9, 92.5, 91.2],
    ])("they reach the reference accuracy on %s", (name, ...figures) => {
      const models = [new OCDLPP(), new OCDLPP({ pcaEnergy: 0.98 }), new OCDLPP({ regularization: 0.1 }), new DLPP()];
      for (const [i, model] of models.entries()) {
        expect(percentCorrect(withNearestNeighbor(model), unitLength(benchmarkSet(name)))).toBeCloseTo(figures[i], 0);
      }
    });
  });
});
