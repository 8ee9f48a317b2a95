import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { operation } from "../../../src/core/operation.js";
import { splitViews } from "../../../src/core/views.js";
import { splitTrainingOn } from "../../../src/evaluation/splits.js";
import { init, KNeighborsClassifier, load, Matrix, MKSGP, SAGP, save } from "../../../src/index.js";
import { parseDataset } from "../../../src/io/data/parse-dataset.js";
import { expectClose, expectError, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { FASTEST, onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  dense,
  mapValues,
  mfeat,
  percentCorrect,
  randomMatrix,
  range,
  unitLength,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared, sharedPath } from "../../support/shared-data.js";

// The last view has more features than there are rows.
const viewWidths = [3, 7, 30];
const shape = { rows: 24, features: 40, classes: 4, spread: 1.5 };
const { X, y } = blobs(shape);
const T = blobs({ ...shape, seed: 2 }).X;
const [views, queries] = [X, T].map((rows) => splitViews(rows, viewWidths));
const independent = { encoder: "independent" } as const;

const objective = operation("sharedGaussianProcessObjective");
const mixtures = (...lists) => lists.map((list) => Uint32Array.from(list));
const graph = {
  ...{ X, viewWidths, labels: Uint32Array.from(y), encoder: "shared", whiten: true, prior: "graph", fewRows: false },
  kernels: mixtures([2], [2], [2]),
  noiseFloor: [1e-3, 1e-3, 1e-3],
};
const margin = { ...graph, prior: "margin", hingeWeight: 0.1, kernels: mixtures(range(6), range(6), range(6)) };
const offsetFor = (problem) => randomMatrix(1, objective(problem).gradient.length).data.map((value) => 0.3 * value);

onBothBackends("the objective of SAGP and MKSGP", () => {
  test.each([
    ["a shared encoder", graph],
    ["independent encoders", { ...graph, ...independent }],
    ["no whitening", { ...graph, whiten: false }],
    ["six kernels and the SVMs", margin],
    ["other kernels for each view", { ...margin, hingeWeight: 3, kernels: mixtures([5, 0], [4], [1, 3, 2]) }],
  ])("has the gradient of central differences, with %s", (_, problem) => {
    const offset = offsetFor(problem);
    const step = 1e-5;
    const at = (i, change) => objective({ ...problem, offset: offset.with(i, offset[i] + change) }).value;
    const differences = offset.map((_, i) => (at(i, step) - at(i, -step)) / (2 * step));
    expectClose(objective({ ...problem, offset }).gradient, differences, 1e-8);
  });

  test("with one RBF kernel, differs between the two only in the label term", () => {
    const bare = { ...graph, priorWeight: 0, offset: offsetFor(graph) };
    expect(objective({ ...bare, prior: "margin", hingeWeight: 0.1 })).toEqual(objective(bare));
  });
});

describe.each([
  ["SAGP", SAGP, {}],
  ["SAGP with independent encoders", SAGP, independent],
  ["MKSGP", MKSGP, {}],
])("%s", (_, Method, options) => {
  const fit = (data = views, more = {}) => new Method({ ...options, ...more }).fit(data, y);

  onBothBackends("fitted", () => {
    test("descends, with latent points that are centred and white", () => {
      const { history, embedding } = fit();
      expectNeverRises(history, 0);
      const Z = dense(embedding);
      expectClose(Z.mean("column"), [0, 0, 0], 1e-14, 1);
      expectClose(Z.transpose().mmul(Z).div(Z.rows), [1, 0, 0, 0, 1, 0, 0, 0, 1], 1e-14);
    });

    test("ignores the origin and the scale of a view", () => {
      const moved = (all) =>
        all.with(
          1,
          mapValues(all[1], (value) => 37 * value - 5),
        );
      const [model, other] = [views, moved(views)].map((data) => fit(data, { maxIter: 10 }));
      expectClose(other.embedding, model.embedding, 1e-11);
      expectClose(other.transform(moved(queries)), model.transform(queries), 1e-11);
    });

    test.skipIf(!hasShared).each([{}, { nComponents: 6 }, { whiten: false }])(
      "matches the prototype with %j",
      (more) => {
        const settings = { ...options, ...more, maxIter: 20 };
        const [history, embedding, transformed, predicted] = python(
          `
        from mksgp import MKSGP
        from sagp import SAGP
        model = ${Method.name}(**settings).fit(np.split(X, [3, 10], 1), y)
        T = np.split(T, [3, 10], 1)
        result = [model.history[1:], model.embedding, model.transform(T), model.predict(T)]`,
          { X, y, T, settings },
        );
        const model = fit(views, settings);
        expectClose(model.history, history, 1e-8);
        expectSameGeometry(model.embedding, embedding, 1e-6);
        expectSameGeometry(model.transform(queries), transformed, 1e-6);
        expect(model.predict(queries)).toEqual(predicted);
      },
    );

    test("refuses what it cannot give", () => {
      expectError(() => fit(views, { nComponents: 24 }), "INVALID_OPTION", /at most 23, the rank/);
      expectError(() => fit(views.with(1, new Matrix(24, 2))), "DEGENERATE_DATA", /View 1 has no variance/);
      expectError(() => fit(views, { kernels: [["rbf"], ["mlp"]] }), "INVALID_OPTION", /2 values, but X has 3 views/);
      expectError(() => fit(views, { noiseFloor: [1] }), "INVALID_OPTION", /1 value, but X has 3 views/);
      expectError(() => fit(views, { priorWeight: Number.MAX_VALUE }), "NUMERICAL_FAILURE", /Lower the weights/);
      for (const kernels of [[], ["rbf", "rbf"], [["rbf"], []], ["rbf", ["mlp"]]]) {
        expectError(() => new Method({ kernels }), "INVALID_OPTION", /different names/);
      }
    });
  });
});

onBothBackends("SAGP", () => {
  test("without iterations is Gaussian-process regression onto the scores of ridge LDA", () => {
    const expected = python(
      `
      from scipy.linalg import eigh
      from sklearn.metrics.pairwise import rbf_kernel
      scaled = lambda Z: [(z - x.mean(0)) / np.sqrt(x.var(0).sum()) for z, x in zip(*(np.split(M, [3, 10], 1) for M in (Z, X)))]
      Y = np.hstack(scaled(X))
      means = np.array([Y[y == label].mean(0) for label in y])
      ridge = (Y * Y).sum() / np.linalg.matrix_rank(Y) * np.eye(40)
      scores = np.linalg.qr(Y @ eigh(means.T @ means, Y.T @ Y + ridge)[1][:, -3:])[0] * np.sqrt(24)
      k = lambda Z: np.mean([rbf_kernel(z, x, gamma=0.5) for z, x in zip(scaled(Z), scaled(X))], 0)
      result = k(T) @ np.linalg.solve(k(X) + 0.101 * np.eye(24), scores)`,
      { X, y, T },
    );
    expectSameGeometry(new SAGP({ maxIter: 0 }).fit(views, y).transform(queries), expected);
  });

  test("has the same two encoders when there is one view", () => {
    expect(new SAGP(independent).fit(X, y).transform(T)).toEqual(new SAGP().fit(X, y).transform(T));
  });

  test("with independent encoders averages the views that are present", () => {
    const model = load(save(new SAGP(independent).fit(views, y)));
    const [a, b, c] = queries.map((rows, view) => dense(model.transformView(rows, view)));
    expectClose(model.transform(queries), a.clone().add(b).add(c).div(3));
    const some = queries.with(1, null);
    const mean = a.add(c).div(2);
    expectClose(model.transform(some), mean);
    const labels = new KNeighborsClassifier({ nNeighbors: 1 }).fit(model.embedding, y).predict(mean);
    expect(model.predict(some)).toEqual(labels);
    expect(model.score([queries[0].toArray(), undefined, queries[2]], labels)).toBe(1);
  });

  test("names what is wrong with a query that lacks views", () => {
    const [shared, model] = [{}, independent].map((options) => new SAGP({ ...options, maxIter: 0 }).fit(views, y));
    expectError(() => shared.predict(queries.with(1, null)), "INVALID_INPUT", /View 1 is missing.*"independent"/);
    expectError(() => shared.transformView(queries[0], 0), "INVALID_INPUT", /shared encoder/);
    expectError(() => model.predict([null, null, null]), "INVALID_INPUT", /Every view is missing/);
    expectError(() => model.predict([queries[0], null]), "SHAPE_MISMATCH", /2 views, not 3/);
    expectError(() => model.predict([[[1, 2, 3]], null, queries[2]]), "SHAPE_MISMATCH", /1 row, but view 2 has 24/);
    expectError(() => model.transformView(queries[0], 1), "SHAPE_MISMATCH", /3 columns, but view 1 has 7/);
    expectError(() => model.transformView(queries[0], 3), "INVALID_INPUT", /no view 3/);
    expectError(() => new SAGP(independent).transformView(queries[0], 0), "NOT_FITTED", /not fitted/);
  });

  test.skipIf(!hasShared)(
    "beats the nearest neighbour on 18 rows of 5,327 genes, unlike with its usual settings",
    () => {
      const { X, y } = parseDataset(readFileSync(sharedPath("data/genes/Leukemia_1.mat")));
      const classes = [...new Set(y)].map((label) => range(X.rows).filter((row) => y[row] === label));
      const sixOfEach = (split) => classes.flatMap((rows) => range(6).map((i) => rows[(5 * split + i) % rows.length]));
      const splits = range(5).map((split) => splitTrainingOn(sixOfEach(split), X.rows));
      const [byDefault, fixed, baseline] = [
        new SAGP(),
        new SAGP({ priorWeight: 50, kernels: ["rbf"] }),
        new KNeighborsClassifier({ nNeighbors: 1 }),
      ].map((model) => percentCorrect(model, { X, y, splits, viewWidths: [2663, 2664] }));
      expect(byDefault).toBeGreaterThan(baseline);
      expect(byDefault).toBeGreaterThan(fixed + 5);
    },
  );
});

onBothBackends("MKSGP", () => {
  test("has the planes of squared-hinge SVMs on its latent points", () => {
    const model = new MKSGP({ hingeWeight: 0.5 }).fit(views, y);
    // LIBLINEAR penalises the bias, but hardly at all when its feature is large.
    const expected = python(
      `
      from sklearn.svm import LinearSVC
      result = LinearSVC(C=0.5, dual=False, tol=1e-14, intercept_scaling=1e3).fit(Z, y).decision_function(T)`,
      { Z: model.embedding, y, T: model.transform(queries) },
    );
    expectClose(model.decisionFunction(queries), expected, 1e-5);
  });

  test("gives each view's kernels positive weights that sum to 1", () => {
    const { kernels, encoder, decoder } = new MKSGP().fit(views, y).kernelWeights;
    expect([kernels.length, encoder.rows, encoder.cols]).toEqual([6, 3, 6]);
    for (const weights of [encoder, decoder]) {
      expect(Math.min(...weights.data)).toBeGreaterThan(0);
      expectClose(dense(weights).sum("row"), [1, 1, 1]);
    }
  });

  test("takes one mixture for all views, or one for each", () => {
    const fit = (kernels) => new MKSGP({ kernels }).fit(views, y);
    expect(fit([["mlp"], ["mlp"], ["mlp"]]).embedding).toEqual(fit("mlp").embedding);
    const { kernels, encoder } = load(save(fit([["mlp"], ["linear", "mlp"], ["rbf"]]))).kernelWeights;
    expect(kernels).toEqual(["mlp", "linear", "rbf"]);
    expect(Array.from(encoder.data, Math.sign)).toEqual([1, 0, 0, 1, 1, 0, 0, 0, 1]);
  });
});

describe.skipIf(!hasShared)("reference accuracies", () => {
  const sets = { mfeat, ORL: () => ({ ...unitLength(benchmarkSet("ORL")), viewWidths: [256, 256, 256, 256] }) };

  test.each([
    ["SAGP", "mfeat", 97.4, new SAGP()],
    ["SAGP", "ORL", 93.9, new SAGP()],
    ["SAGP with independent encoders", "mfeat", 97.1, new SAGP(independent)],
    ["SAGP with independent encoders", "ORL", 91.2, new SAGP(independent)],
    ["MKSGP", "mfeat", 97.0, new MKSGP()],
    ["MKSGP", "ORL", 93.9, new MKSGP()],
  ])("%s on %s is within a point of %d", async (_, name, expected, model) => {
    await init({ backend: FASTEST, threads: 1 });
    const measured = percentCorrect(model, sets[name]());
    expect(Math.abs(measured - expected)).toBeLessThanOrEqual(1);
  });
});
