import { Matrix as Dense } from "ml-matrix";
import { describe, expect, test } from "vitest";
import { EigenRegularizedKDA, GradientOrientations, kernelMatrix, Pipeline } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  alternate,
  benchmarkSet,
  blobs,
  dense,
  firstSplit,
  iris,
  mapValues,
  oneHot,
  percentCorrect,
  range,
  standardized,
  unitLength,
  wine,
} from "../../support/data.js";
import { subspace } from "../../support/processes.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const tall = standardized(wine);
const wide = blobs({ rows: 20, features: 40, classes: 5 });

const SCATTERS = `
      from scipy.linalg import eigh
      X = X - X.mean(0)
      means = np.array([X[y == label].mean(0) for label in y])
      Sw, Sb = (X - means).T @ (X - means), means.T @ means
      axes = lambda Sw: eigh(Sb, Sw)[1][:, 1 - len(set(y)):]`;

onBothBackends("EigenRegularizedKDA", (backend) => {
  describe.each(Object.entries({ tall, wide }))("with a linear kernel on %s data", (_, { X, y }) => {
    test.each(["tail", "null"])("the %s spectrum equals the explicit d×d computation", (spectrum) => {
      const expected = python(
        `${SCATTERS}
      values, U = (part[..., ::-1] for part in eigh(Sw))
      r = np.linalg.matrix_rank(X - means)
      m = max(2, (values[:r] >= 2 * np.median(values[:r]) - values[r - 1]).sum())
      alpha = values[0] * values[m - 1] * (m - 1) / (values[0] - values[m - 1])
      k = np.arange(1, len(values) + 1)
      decay = alpha / (np.minimum(k, r + 1) + alpha / values[0] - 1)
      result = X @ axes(U * np.where(k <= (m if spectrum == "tail" else r), values, decay) @ U.T)`,
        { X, y, spectrum },
      );
      expectSameGeometry(new EigenRegularizedKDA({ kernel: "linear", spectrum }).fitTransform(X, y), expected, 1e-11);
    });
  });

  test("the null spectrum with a regular within-class scatter is LDA", () => {
    const { X, y } = iris;
    const Z = new EigenRegularizedKDA({ kernel: "linear", spectrum: "null" }).fitTransform(X, y);
    expectSameGeometry(Z, python(`${SCATTERS}\n      result = X @ axes(Sw)`, { X, y }), 1e-11);
  });

  test.each(["linear", "rbf"])("the outputs' between-class scatter is diag(eigenvalues), with %s", (kernel) => {
    const model = new EigenRegularizedKDA({ kernel });
    const Y = oneHot(tall.y);
    const sums = Y.transpose().mmul(dense(model.fitTransform(tall.X, tall.y)));
    const scatter = sums.transpose().mmul(sums.clone().divColumnVector(Y.sum("column")));
    expectClose(scatter, Dense.diag([...model.eigenvalues]), 1e-9);
  });

  test("the kernel's scale has no effect, and fewer outputs are the leading ones", () => {
    const K = kernelMatrix(wide.X);
    const embed = (gram, nComponents = null) =>
      dense(new EigenRegularizedKDA({ kernel: "precomputed", nComponents }).fitTransform(gram, wide.y));
    expectClose(embed(mapValues(K, (value) => 1e6 * value)), embed(K));
    expectClose(embed(K, 2), embed(K).subMatrixColumn([0, 1]));
    expectError(() => embed(K, 5), "INVALID_OPTION", /at most 4/);
  });

  test.each(["linear", "rbf"])("with one row to a class it keeps the distances of the %s kernel", (kernel) => {
    const X = wide.X.selectRows(range(6));
    const root = python("result = np.linalg.cholesky(K)", { K: kernelMatrix(X, { kernel }) });
    expectSameGeometry(new EigenRegularizedKDA({ kernel }).fitTransform(X, range(6)), root);
  });

  test.each([
    [{}, "cosine"],
    [{ metric: "euclidean" }, "euclidean"],
    [{ nComponents: 1 }, "euclidean"],
  ])("predict with %j takes the nearest row by %s distance", (options, metric) => {
    const { train, test } = alternate(iris);
    const model = new EigenRegularizedKDA({ kernel: "linear", ...options }).fit(train.X, train.y);
    const code = "from scipy.spatial.distance import cdist\nresult = y[cdist(T, Z, metric).argmin(1)]";
    const inputs = { Z: model.transform(train.X), T: model.transform(test.X), y: train.y, metric };
    expect(model.predict(test.X)).toEqual(python(code, inputs));
  });

  test("equal class means are refused, and another kernel separates them", () => {
    const [X, y] = [[-2, -1, 1, 2].map((x) => [x]), [0, 1, 1, 0]];
    expectError(() => new EigenRegularizedKDA({ kernel: "linear" }).fit(X, y), "DEGENERATE_DATA", /class means/);
    expect(new EigenRegularizedKDA().fit(X, y).predict(X)).toEqual(y);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([{}, { spectrum: "null" }, { kernel: "linear", nComponents: 5 }])("%j gives its features", (options) => {
      const { train, test } = firstSplit(unitLength(benchmarkSet("Yale")));
      const code = "import er_kda\nresult = er_kda.EigenRegularizedKDA(**options).fit(X, y).transform(T)";
      const expected = python(code, { X: train.X, y: train.y, T: test.X, options });
      expectSameGeometry(new EigenRegularizedKDA(options).fit(train.X, train.y).transform(test.X), expected, 1e-6);
    });

    const figures = [
      ["Yale", 86.4, 82.9, 82.1, 78.1],
      ["ORL", 97.6, 97.5, 97.0, 95.6],
      ["COIL20", 92.0, 93.9, 89.5, 91.4],
    ];
    test.each(backend === "native" ? figures : figures.slice(0, 1))(
      "it reaches the reference accuracy on %s",
      (name, ...expected) => {
        const models = [
          new EigenRegularizedKDA({ kernel: "linear" }),
          new EigenRegularizedKDA(),
          new EigenRegularizedKDA({ spectrum: "null" }),
          new Pipeline([new GradientOrientations({ imageShape: [32, 32] }), new EigenRegularizedKDA()]),
        ];
        const data = unitLength(benchmarkSet(name));
        for (const [i, model] of models.entries()) expect(percentCorrect(model, data)).toBeCloseTo(expected[i], 0);
      },
    );
  });
});

test("the command line reads spectrum=null as the word", () => {
  const command = "evaluate test/data/iris.csv -m EigenRegularizedKDA --set spectrum=null";
  expect(subspace(...command.split(" ")).status).toBe(0);
});
