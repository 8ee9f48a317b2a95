import { describe, expect, test } from "vitest";
import { KernelDA, KernelNDA, KernelSDA } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { fromBothBackends, onBothBackends } from "../../support/backends.js";
import {
  alternate,
  benchmarkSet,
  blobs,
  firstSplit,
  mapValues,
  percentCorrect,
  range,
  standardized,
  subset,
  tableSet,
  unitLength,
  wine,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { train, test: held } = alternate(standardized(wine));
const { X, y } = train;

/** The d×d problem, with each between-class scatter written out as a sum. */
const EXPLICIT = `
from itertools import combinations
from scipy.linalg import eigh
from scipy.spatial.distance import cdist
classes, (n, d) = [X[y == label] for label in sorted(set(y))], X.shape
def subclasses(count):
    runs = []
    for label, G in enumerate(classes):
        D = cdist(G, G)
        runs += [(label, run) for run in np.array_split(G[D[D.max(1).argmax()].argsort()], count)]
    offsets = [np.sqrt(len(A) * len(B)) / n * (A.mean(0) - B.mean(0)) for (a, A), (b, B) in combinations(runs, 2) if a != b]
    return sum(np.outer(u, u) for u in offsets)
def boundary(k, e):
    S = 0
    for own in classes:
        for x in own:
            r_own = np.sort(cdist([x], own)[0])[k] ** e
            for G in (G for G in classes if G is not own):
                near = G[cdist([x], G)[0].argsort()[:k]]
                r, u = np.linalg.norm(near[-1] - x) ** e, x - near.mean(0)
                S = S + min(r, r_own) / (r + r_own) * np.outer(u, u) / n
    return S
def project(between, count, groups=classes):
    S = np.mean([np.cov(G.T, bias=True) for G in groups], 0) + 0.1 * X.var(0).sum() / n * np.eye(d)
    return T @ eigh(between, S)[1][:, -count:]
`;

onBothBackends("the kernel discriminants", () => {
  test.each([
    [KernelDA, {}, "subclasses(1), 2"],
    [KernelDA, { scatter: "total", nComponents: 1 }, "subclasses(1), 1, [X]"],
    [KernelSDA, { nSubclasses: 3 }, "subclasses(3), 8"],
    [KernelNDA, {}, "boundary(5, 2), 2"],
    [KernelNDA, { nNeighbors: 1, weightPower: 5, nComponents: 13 }, "boundary(1, 5), 13"],
  ])("with a linear kernel, %o with %j solves the d×d eigenproblem", (Method, options, problem) => {
    const expected = python(`${EXPLICIT}result = project(${problem})`, { X, y, T: held.X });
    expectSameGeometry(new Method({ ...options, kernel: "linear" }).fit(X, y).transform(held.X), expected, 1e-9);
  });

  test.each([KernelDA, KernelNDA, KernelSDA])(
    "the features of %o are free of the data's scale and offset",
    (Method) => {
      const moved = mapValues(X, (value) => 255 * value + 1e4);
      expectClose(new Method().fitTransform(moved, y), new Method().fitTransform(X, y), 1e-8);
    },
  );

  test("KernelSDA with one subclass is KernelDA", () => {
    expect(new KernelSDA({ nSubclasses: 1 }).fitTransform(X, y)).toEqual(new KernelDA().fitTransform(X, y));
  });

  test("predict takes the nearest class mean", () => {
    const model = new KernelDA({ nComponents: 1 }).fit(X, y);
    const expected = python(
      "from sklearn.neighbors import NearestCentroid\nresult = NearestCentroid().fit(Z, y).predict(T)",
      { Z: model.transform(X), y, T: model.transform(held.X) },
    );
    expect(model.predict(held.X)).toEqual(expected);
  });

  test("a given kernel skips the search, and maxIter limits it", () => {
    expect(new KernelDA({ kernel: "rbf" }).fit(X, y)).toMatchObject({ nIter: 0, converged: true, sigma: null });
    expect(new KernelDA({ maxIter: 2 }).fit(X, y)).toMatchObject({ nIter: 2, converged: false });
    expect(new KernelSDA({ maxIter: 1 }).fit(X, y).converged).toBe(false);
    expect(new KernelSDA().fit(X, y).converged).toBe(true);
  });

  test("more outputs than the scatter has directions are refused", () => {
    expectError(() => new KernelDA({ nComponents: 3 }).fit(X, y), "INVALID_OPTION", /at most 2/);
    expectError(() => new KernelSDA({ nComponents: 6, nSubclasses: 2 }).fit(X, y), "INVALID_OPTION", /at most 5/);
    expectError(() => new KernelNDA({ nComponents: 14, kernel: "linear" }).fit(X, y), "INVALID_OPTION", /at most 13/);
  });

  test("equal class means are refused", () => {
    const twice = subset(blobs(), [...range(18), ...range(18)]);
    const labels = range(36)
      .map((row) => row < 18)
      .map(Number);
    expectError(() => new KernelDA().fit(twice.X, labels), "DEGENERATE_DATA", /do not differ/);
  });

  test("KernelNDA copes with a neighbour graph in several pieces", () => {
    const rows = range(12).map((row) => [10 * (row >> 2) + Math.sin(row * row), Math.cos(3 * row)]);
    const labels = range(12).map((row) => row % 2);
    const expected = python(`${EXPLICIT}result = project(boundary(1, 2), 1)`, { X: rows, y: labels, T: rows });
    expectSameGeometry(new KernelNDA({ kernel: "linear", nNeighbors: 1 }).fitTransform(rows, labels), expected);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    const onYale = (code, model, options = {}) => {
      const { train, test } = firstSplit(unitLength(benchmarkSet("Yale")));
      const expected = python(code, { X: train.X, y: train.y, T: test.X, options });
      expectSameGeometry(model.fit(train.X, train.y).transform(test.X), expected, 1e-6);
    };

    test.each([
      [KernelDA, {}],
      [KernelDA, { kernel: "polynomial", nComponents: 5, regularization: 1 }],
      [KernelNDA, {}],
      [KernelNDA, { scatter: "total", nNeighbors: 9, nComponents: 30 }],
      [KernelSDA, { nSubclasses: 4 }],
    ])("%o with %j gives its features", (Method, options) => {
      const code = `import homoscedastic_kda as m\nresult = m.${Method.name}(**options).fit(X, y).transform(T)`;
      onYale(code, new Method(options), options);
    });

    test("KernelDA with the total scatter gives the uncorrelated HSIC features", () => {
      const code =
        "import hsic_subspace_kernel as m\nresult = m.HSICSubspaceKernel().fit(X, y).transform(T) * len(X) ** 0.5";
      onYale(code, new KernelDA({ kernel: "rbf", scatter: "total" }));
    });

    test.each([
      ["ORL", 96.4, 96.0, 96.0, 96.0, 95.7],
      ["Yale", 80.3, 78.7, 79.2, 78.7, 78.4],
      ["wine", 99.1, 99.1, 99.1, 99.1, 98.9],
    ])("they reach the reference accuracy on %s", (name, ...figures) => {
      const data = name === "wine" ? tableSet(wine) : unitLength(benchmarkSet(name));
      const models = [
        new KernelDA({ kernel: "rbf" }),
        new KernelDA(),
        new KernelNDA(),
        new KernelSDA(),
        new KernelSDA({ nSubclasses: 2 }),
      ];
      for (const [i, model] of models.entries()) {
        expect(percentCorrect(withNearestNeighbor(model), data)).toBeCloseTo(figures[i], 0);
      }
    });
  });
});

test.each([
  [KernelNDA, {}],
  [KernelSDA, { nSubclasses: 3 }],
])("the backends of %o break ties between distances alike", async (Method, options) => {
  const data = blobs({ rows: 90, features: 5, spread: 1 });
  const grid = mapValues(data.X, Math.round);
  const [native, wasm] = await fromBothBackends(() => new Method(options).fitTransform(grid, data.y));
  expectClose(wasm, native, 1e-6);
});
