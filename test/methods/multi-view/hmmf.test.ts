import { beforeAll, describe, expect, test } from "vitest";
import { HMMF, init } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises, expectSameGeometry } from "../../support/assertions.js";
import { FASTEST, fromBothBackends, onBothBackends } from "../../support/backends.js";
import { benchmarkSet, blobs, iris, mapValues, mfeat, percentCorrect, range, unitLength } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

// The first view is wider than the 26 rows, and the classes differ in size.
const cut = (X) => [range(30), range(36).slice(30), range(41).slice(36)].map((columns) => X.selectColumns(columns));
const shape = { rows: 26, features: 41, classes: 4, spread: 2 };
const { X, y } = blobs(shape);
const [views, queries] = [cut(X), cut(blobs({ ...shape, seed: 2 }).X)];
const named = { D0: views[0], D1: views[1], D2: views[2], Y0: queries[0], Y1: queries[1], Y2: queries[2], y };
const groups = [[2, 0], [1]];

const SHAPES = ["full", "diagonal", "spherical"];
const PAIRS = SHAPES.flatMap((noiseCovariance) =>
  SHAPES.map((classCovariance) => ({ noiseCovariance, classCovariance })),
);

/** The prototype's parameters, written out as one dense Gaussian for each group and class. */
const DENSE_MODEL = `
      from hmmf import HMMF
      from scipy.linalg import block_diag
      from scipy.stats import multivariate_normal
      def gaussian(view, p):
          A, noise = np.vstack(view.A), block_diag(*[N.cov if N.full else np.diag(N.cov) for N in view.noise])
          return A @ view.mu[p] + np.hstack(view.b) + np.hstack(view.centres), A @ view.sigma[p] @ A.T + noise`;

onBothBackends("HMMF", () => {
  test.each(PAIRS)("the penalised likelihood rises every round with %j", (options) => {
    const { history } = new HMMF({ groups, tol: 0, ...options }).fit(views, y);
    expectNeverRises(history.map((value) => -value));
  });

  test.skipIf(!hasShared).each(PAIRS)("it matches the prototype and the dense density with %j", (pair) => {
    const expected = python(
      `${DENSE_MODEL}
      result, Y = {}, [Y0, Y1, Y2]
      for pair in pairs:
          model = HMMF([[2, 0], [1]], tol=1e-3, **pair).fit([D0, D1, D2], y)
          density = lambda view, g, p: multivariate_normal(*gaussian(view, p)).logpdf(np.hstack([Y[k] for k in g]))
          scores = model.logPrior + sum(np.transpose([density(v, g, p) for p in range(4)]) for v, g in zip(model.views, model.layout))
          rounds = max(len(v.history) for v in model.views)
          history = [sum(v.history[min(i, len(v.history) - 1)] for v in model.views) for i in range(rounds)]
          result[" ".join(pair.values())] = dict(scores=scores - scores[:, :1], history=history, Z=model.transform(Y))`,
      { ...named, pairs: PAIRS },
    )[Object.values(pair).join(" ")];
    const model = new HMMF({ groups, tol: 1e-3, ...pair }).fit(views, y);
    const scores = model.decisionFunction(queries).toArray();
    expectClose(model.history, expected.history, 1e-10);
    expectClose(
      scores.map((row) => row.map((score) => score - row[0])),
      expected.scores,
      1e-9,
    );
    expectSameGeometry(model.transform(queries), expected.Z);
  });

  test("with two copies of one class and no penalties, it is probabilistic PCA", () => {
    const rows = range(300);
    const options = { nComponents: 2, noiseRidge: 0, classShrinkage: 0, maxIter: 3000, tol: 0 };
    const model = new HMMF({ ...options, noiseCovariance: "spherical" }).fit(
      iris.X.selectRows(rows.map((row) => row % 150)),
      rows.map((row) => Number(row >= 150)),
    );
    const discarded = python("result = np.linalg.eigvalsh(np.cov(X.T, bias=True))[:2].mean()", { X: iris.X });
    expectClose(model.noiseVariances, Array(4).fill(discarded), 1e-6);
  });

  test("shifting or rescaling a view leaves the probabilities unchanged", () => {
    const move = (A, k) => mapValues(A, (value, i) => (value + (i % A.cols)) * 100 ** (k - 1));
    const expected = new HMMF({ groups }).fit(views, y).predictProba(queries);
    expectClose(new HMMF({ groups }).fit(views.map(move), y).predictProba(queries.map(move)), expected, 1e-10);
  });

  test.skipIf(!hasShared).each(["full", "diagonal"])(
    "samples with %s noise have the model's moments",
    (noiseCovariance) => {
      const drawn = new HMMF({ groups, noiseCovariance }).fit(views, y).sample(Array(5000).fill(2), 7);
      const [meanError, covarianceError, correlation] = python(
        `${DENSE_MODEL}
      model = HMMF([[2, 0], [1]], noiseCovariance=noiseCovariance).fit([D0, D1, D2], y)
      means, covariances = zip(*[gaussian(view, 2) for view in model.views])
      S, covariance = np.hstack([S2, S0, S1]), block_diag(*covariances)
      white = np.linalg.solve(np.linalg.cholesky(covariance), (S - np.hstack(means)).T)
      result = [abs(white.mean(1)).max(), abs(np.cov(white) - np.eye(41)).max(),
                np.corrcoef(S.mean(0), np.hstack([D2, D0, D1])[y == 2].mean(0))[0, 1]]`,
        { ...named, S0: drawn[0], S1: drawn[1], S2: drawn[2], noiseCovariance },
      );
      // The standard error of each is 0.014 to 0.02.
      expect(meanError).toBeLessThan(0.06);
      expect(covarianceError).toBeLessThan(0.08);
      expect(correlation).toBeGreaterThan(0.9);
    },
  );

  test("it learns from 18 rows of 5,000 features", () => {
    const [train, held] = [1, 2].map((seed) => blobs({ rows: 18, features: 5000, seed }));
    expect(new HMMF().fit(train.X, train.y).score(held.X, held.y)).toBe(1);
  });

  test("each group has its own latent size", () => {
    expect(new HMMF({ groups, nComponents: [7, 2], maxIter: 0 }).fitTransform(views, y).cols).toBe(9);
    expect(new HMMF().fitTransform([views[0], views[1].selectColumns([0])], y).cols).toBe(4);
  });

  test("it names what it cannot use", () => {
    const fit = (options, data = views) => new HMMF(options).fit(data, y);
    expectError(() => fit({ groups: [[0, 1]] }), "INVALID_OPTION", /leaves out view 2/);
    expectError(() => fit({ groups: [[0, 1, 2], [1]] }), "INVALID_OPTION", /repeats view 1/);
    expectError(() => fit({ groups: [[0, 1, 2, 3]] }), "INVALID_OPTION", /names view 3, but X has 3 views/);
    expectError(() => fit({ groups: [[0, 1, 2], []] }), "INVALID_OPTION", /arrays of view numbers/);
    expectError(() => fit({ nComponents: 6 }), "INVALID_OPTION", /at most 5, the rank of group 2/);
    expectError(() => fit({ groups, nComponents: [1, 1, 1] }), "INVALID_OPTION", /3 values, but X has 2 groups/);
    expectError(() => fit({ noiseRidge: 0 }), "DEGENERATE_DATA", /view 0 is singular. Raise noiseRidge/);
    expectError(() => fit({}, [views[0], mapValues(views[1], () => 3)]), "DEGENERATE_DATA", /view 1 are all the same/);
    expectError(() => fit({}).sample(["cat"]), "INVALID_INPUT", /class "cat"/);
    expectError(() => fit({}).sample([]), "INVALID_INPUT", /no labels/);
    expectError(() => fit({}).sample([0], 0.5), "INVALID_OPTION", /seed/);
  });
});

test("HMMF draws the same rows on both backends", async () => {
  const [native, wasm] = await fromBothBackends(() => new HMMF({ groups }).fit(views, y).sample([3, 0, 3], 5));
  expectClose(wasm, native, 1e-7);
});

describe.skipIf(!hasShared)("HMMF's accuracy", () => {
  beforeAll(() => init({ backend: FASTEST, threads: 1 }));

  test("on mfeat is within a point of 96.9", () => {
    const [appearance, outline] = [
      [1, 2, 3],
      [0, 4, 5],
    ];
    expect(Math.abs(percentCorrect(new HMMF({ groups: [appearance, outline] }), mfeat()) - 96.9)).toBeLessThan(1);
  });

  test("on ORL is within a point of 93.9", () => {
    const data = { ...unitLength(benchmarkSet("ORL")), viewWidths: [256, 256, 256, 256] };
    const halves = [0, 2].map((first) => [first, first + 1]);
    expect(Math.abs(percentCorrect(new HMMF({ groups: halves }), data) - 93.9)).toBeLessThan(1);
  });
});
