import { expect, test } from "vitest";
import {
  adjustedRandIndex,
  KMeans,
  kernelMatrix,
  Pipeline,
  SpectralClustering,
  StandardScaler,
} from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { alternate, blobs, digits, iris, mapValues, standardized, wine } from "../../support/data.js";
import { python } from "../../support/python.js";

const SETS = [
  { name: "iris", X: iris.X, nClusters: 3 },
  { name: "wine", X: standardized(wine).X, nClusters: 3 },
];
const someDigits = alternate(digits, 3).train;

onBothBackends("KMeans", () => {
  test.each(SETS)("finds scikit-learn's clusters on $name", ({ X, nClusters }) => {
    const [labels, inertia] = python(
      "from sklearn.cluster import KMeans\nmodel = KMeans(nClusters, n_init=30, random_state=0).fit(X)\nresult = [model.labels_, model.inertia_]",
      { X, nClusters },
    );
    const model = new KMeans({ nClusters, nInit: 30 }).fit(X);
    expect(adjustedRandIndex(labels, model.labels)).toBe(1);
    expectClose(model.inertia, inertia);
    expect(model.predict(X)).toEqual(model.labels);
  });

  test("on the digits it ends at a fixed point of scikit-learn's, as low as that gets by itself", () => {
    const model = new KMeans({ nClusters: 10, tol: 0 }).fit(someDigits.X);
    const [centers, inertia] = python(
      `
      from sklearn.cluster import KMeans
      result = [KMeans(10, init=start, n_init=1).fit(X).cluster_centers_, KMeans(10, n_init=10, random_state=0).fit(X).inertia_]`,
      { X: someDigits.X, start: model.centers },
    );
    expectClose(model.centers, centers);
    expect(model.inertia).toBeLessThan(1.005 * inertia);
  });

  test("the inertia of one start never rises, and clusters come largest first", () => {
    const { history, labels } = new KMeans({ nClusters: 10, nInit: 1 }).fit(someDigits.X);
    expectNeverRises(history);
    const sizes = [...new Set(labels)].sort().map((cluster) => labels.filter((label) => label === cluster).length);
    expect(sizes).toEqual(sizes.toSorted((a, b) => b - a));
  });

  test("a large offset changes nothing", () => {
    const cluster = (X) => new KMeans({ nClusters: 3 }).fitPredict(X);
    expect(cluster(mapValues(wine.X, (value) => value + 1e8))).toEqual(cluster(wine.X));
  });

  test("it takes as many clusters as there are distinct rows, and no more", () => {
    const { X } = blobs({ spread: 0 });
    expect(new KMeans({ nClusters: 3 }).fit(X).inertia).toBeLessThan(1e-25);
    expectError(() => new KMeans({ nClusters: 4 }).fit(X), "DEGENERATE_DATA", /distinct rows is 3/);
    expectError(() => new KMeans(), "INVALID_OPTION", /nClusters .* has no default/);
  });

  test("it ends a pipeline", () => {
    const pipeline = new Pipeline([new StandardScaler(), new KMeans({ nClusters: 3 })]);
    const expected = new KMeans({ nClusters: 3 }).fitPredict(standardized(wine).X);
    expect([pipeline.fitPredict(wine.X), pipeline.predict(wine.X)]).toEqual([expected, expected]);
  });
});

onBothBackends("SpectralClustering", () => {
  const sklearn = (X, nClusters, options) =>
    python(
      "from sklearn.cluster import SpectralClustering\nresult = SpectralClustering(nClusters, random_state=0, **options).fit_predict(X)",
      { X, nClusters, options },
    );

  test.each(SETS)("finds scikit-learn's clusters on $name, with heat weights", ({ X, nClusters }) => {
    const expected = sklearn(X, nClusters, { gamma: 0.25 });
    const direct = new SpectralClustering({ nClusters, affinity: "rbf", heatWidth: 4 }).fitPredict(X);
    expect(adjustedRandIndex(expected, direct)).toBe(1);
    const given = new SpectralClustering({ nClusters, affinity: "precomputed" }).fitPredict(
      kernelMatrix(X, { kernel: { gamma: 0.25 } }),
    );
    expect(adjustedRandIndex(expected, given)).toBe(1);
  });

  test.each([SETS[1], { name: "digits", X: standardized(someDigits).X, nClusters: 6 }])(
    "finds scikit-learn's clusters on $name, with a neighbour graph",
    ({ X, nClusters }) => {
      // scikit-learn counts a row among its own neighbours.
      const expected = sklearn(X, nClusters, { affinity: "nearest_neighbors", n_neighbors: 11 });
      expect(adjustedRandIndex(expected, new SpectralClustering({ nClusters }).fitPredict(X))).toBeGreaterThan(0.99);
    },
  );

  test("a graph in too many pieces gives a warning", () => {
    const model = (nClusters) => new SpectralClustering({ nClusters, nNeighbors: 5 }).fit(blobs().X);
    expect([model(3).warnings, model(2).warnings]).toEqual([[], [expect.stringMatching(/more pieces/)]]);
  });
});
