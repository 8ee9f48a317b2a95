import { describe, expect, test } from "vitest";
import { KernelDA, KernelSDA, kernelMatrix, Matrix, selectKernel } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  firstSplit,
  mapValues,
  randomMatrix,
  range,
  standardized,
  unitLength,
  wine,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = standardized(wine);
const scoreAt = (initialSigma) => selectKernel(X, y, { initialSigma, maxIter: 0 });

/** Four clusters, of which the opposite ones share a class. */
const xor = {
  X: mapValues(randomMatrix(160, 2), (noise, i) => 0.3 * noise + ((i >> (1 + (i % 2))) % 2 ? 1 : -1)),
  y: range(160).map((row) => (row ^ (row >> 1)) & 1),
};

/** Q₁ and Q₂ from explicit features F, by the covariances themselves. */
const DEFINITION = `
from itertools import combinations
from scipy.spatial.distance import cdist
def factors(F):
    groups = [F[y == label] for label in set(y)]
    pairs = list(combinations([(len(g) / len(F), g.mean(0), np.cov(g.T, bias=True)) for g in groups], 2))
    return [np.mean([(A * B).sum() / (A * A + B * B).sum() for (_, _, A), (_, _, B) in pairs]),
            sum(p * q * ((a - b) ** 2).sum() for (p, a, _), (q, b, _) in pairs)]
def at(sigma):
    values, vectors = np.linalg.eigh(np.exp(-cdist(X, X, "sqeuclidean") / sigma))
    return factors(vectors * np.sqrt(values.clip(0)))
`;

onBothBackends("selectKernel", () => {
  test("the factors of the criterion match their definition, and keep their bounds", () => {
    const widths = [1, 26, 5000];
    const expected = python(`${DEFINITION}result = [at(sigma) for sigma in widths]`, { X, y, widths });
    for (const [i, { similarity, separation, criterion }] of widths.map(scoreAt).entries()) {
      expectClose(similarity, expected[i][0], 1e-9);
      expectClose(separation, expected[i][1], 1e-9);
      expectClose(criterion, expected[i][0] * expected[i][1], 1e-9);
      expect([similarity >= 0, similarity <= 0.5, separation >= 0]).toEqual([true, true, true]);
    }
  });

  test("a very wide kernel gives the similarity of the input space", () => {
    expectClose(scoreAt(1e18).similarity, python(`${DEFINITION}result = factors(X)[0]`, { X, y }), 1e-10);
  });

  test("its first step is the slope that finite differences give", () => {
    const code = `${DEFINITION}up, down = (np.log(at(30 * np.exp(h))).sum() for h in (1e-4, -1e-4))`;
    const slope = python(`${code}\nresult = (up - down) / 2e-4`, { X, y });
    const { sigma, converged } = selectKernel(X, y, { initialSigma: 30, maxIter: 1 });
    expectClose(Math.log(sigma / 30), slope, 1e-7);
    expect(converged).toBe(false);
  });

  test("it climbs from the mean squared distance to above a scan of the widths", () => {
    const [start, best] = [selectKernel(X, y, { maxIter: 0 }), selectKernel(X, y)];
    expectClose(start.sigma, (2 * X.cols * X.rows) / (X.rows - 1));
    expect(best.converged).toBe(true);
    for (const step of range(33)) {
      expect(best.criterion).toBeGreaterThanOrEqual(scoreAt(start.sigma * Math.exp(step / 4 - 4)).criterion);
    }
  });

  test("scaling the data by s scales the width by s², and leaves the criterion", () => {
    const [plain, scaled] = [X, mapValues(X, (value) => 1e3 * value)].map((rows) => selectKernel(rows, y));
    expectClose(scaled.sigma, 1e6 * plain.sigma);
    expectClose(scaled.criterion, plain.criterion);
  });

  test("its kernel is the one that KernelDA finds", () => {
    const [{ kernel, sigma, criterion }, model] = [selectKernel(X, y), new KernelDA().fit(X, y)];
    expectClose(new KernelDA({ kernel }).fitTransform(X, y), model.transform(X));
    expectClose(model.sigma, sigma);
    expectClose(model.history.at(-1), criterion);
  });

  test("classes of one row have no covariance, so the width stays at its start", () => {
    expect(selectKernel([[0], [3]], [0, 1])).toMatchObject({ criterion: 0, sigma: 9, converged: true });
  });

  test("it finds the two clusters in each class of an XOR layout, also under a given kernel", () => {
    expect(selectKernel(xor.X, xor.y, { nSubclasses: "auto" }).nSubclasses).toEqual([2, 2]);
    const model = new KernelSDA().fit(xor.X, xor.y);
    expect(model.subclassCounts).toEqual([2, 2]);
    expectNeverRises(model.history.map((criterion) => -criterion));
    const K = kernelMatrix(xor.X, { kernel: { gamma: 1 / model.sigma } });
    expectClose(new KernelSDA({ kernel: "precomputed" }).fitTransform(K, xor.y), model.transform(xor.X), 1e-8);
  });

  test("the limits on subclasses hold", () => {
    const counts = (options) => selectKernel(xor.X, xor.y, { nSubclasses: "auto", ...options }).nSubclasses;
    expect(counts({ maxSubclasses: 1 })).toEqual([1, 1]);
    expect(counts({ minSubclassSize: 41, subclassSearch: "perClass" })).toEqual([1, 1]);
    expect(counts({ nSubclasses: [3, 500] })).toEqual([3, 80]);
    expect(counts({ maxIter: 0 })).toEqual([2, 2]);
  });

  test("it names the cause of bad input, and can be aborted", () => {
    const few = blobs();
    expectError(() => selectKernel(few.X), "INVALID_INPUT", /one label for each row/);
    expectError(() => selectKernel(few.X, Array(36).fill(1)), "DEGENERATE_DATA", /two classes/);
    expectError(() => selectKernel(new Matrix(36, 2), few.y), "DEGENERATE_DATA", /all the same/);
    expectError(() => selectKernel(few.X, few.y, { nSubclasses: [1, 2] }), "INVALID_OPTION", /2 counts.*3 classes/);
    expectError(() => selectKernel(few.X, few.y, { nSubclasses: [1, 0, 2] }), "INVALID_OPTION", /nSubclasses/);
    expectError(() => selectKernel(few.X, few.y, { initialSigma: 1e-320 }), "NUMERICAL_FAILURE", /width/);
    expectError(() => selectKernel(new Matrix(500_000, 1), range(500_000)), "MEMORY_LIMIT", /sample of the rows/);
    const controller = new AbortController();
    const context = { signal: controller.signal, onProgress: () => controller.abort() };
    expectError(() => selectKernel(few.X, few.y, {}, context), "ABORTED", /selectKernel/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      ["Yale", {}],
      ["wine", { nSubclasses: [2, 3, 4] }],
      ["xor", { nSubclasses: "auto" }],
      ["xor", { nSubclasses: "auto", subclassSearch: "perClass" }],
    ])("on %s, %j gives its choice", (name, options) => {
      const data = { wine: { X, y }, xor }[name] ?? firstSplit(unitLength(benchmarkSet(name))).train;
      const code = "from homoscedastic_kda import select_kernel\nresult = select_kernel(X, y, **options)";
      const [criterion, sigma, counts] = python(code, { X: data.X, y: data.y, options });
      const found = selectKernel(data.X, data.y, options);
      expectClose(found.criterion, criterion);
      expectClose(found.sigma, sigma, 1e-6);
      expect(found.nSubclasses).toEqual(counts);
    });
  });
});
