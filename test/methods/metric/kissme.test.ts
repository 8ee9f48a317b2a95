import { describe, expect, test } from "vitest";
import { Random } from "../../../src/core/random.js";
import { IncrementalKernelKISSME, KernelKISSME, KISSME, load, save } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, range, subset } from "../../support/data.js";
import { python } from "../../support/python.js";
import { fitting, reidScores, reidSet, reidSplits } from "../../support/reid.js";
import { hasShared } from "../../support/shared-data.js";

const SHAPES = [8, 60].map((features) => ({
  features,
  ...blobs({ rows: 30, features, classes: 5 }),
  Q: blobs({ rows: 7, features, seed: 3 }).X,
}));
const allPairs = range(30).flatMap((i) => range(i).map((j) => [i, j]));

/** The quadratic form on the differences of Q's rows, for a matrix M in terms of the pairs' scatters S1 and S0. */
const formOf = (M, { X, y, Q }) =>
  python(
    `
    i, j = np.triu_indices(len(X), 1)
    similar, dissimilar = (X[i] - X[j])[y[i] == y[j]], (X[i] - X[j])[y[i] != y[j]]
    S1, S0, n1, n0, I, inv = similar.T @ similar, dissimilar.T @ dissimilar, len(similar), len(dissimilar), np.eye(X.shape[1]), np.linalg.inv
    def positive(A):
        values, vectors = np.linalg.eigh(A)
        return vectors * np.maximum(values, 0) @ vectors.T
    def dual(mask):
        L = np.diag(mask.sum(1)) - mask
        H = L / (np.trace(L) / 2)
        return H @ inv(np.eye(len(X)) + X @ X.T @ H / 0.5)
    C = (dual(1.0 * (y[:, None] != y)) - dual(1.0 * (y[:, None] == y))) / 0.5 ** 2
    delta = Q[:, None] - Q
    result = (delta @ (${M}) * delta).sum(2)`,
    { X, y, Q },
  );
const KISS = "inv(S1 / n1 + 0.5 * I) - inv(S0 / n0 + 0.5 * I)";

/** Fits on the first four identities, then adds each other row with its pairs across the cameras. */
function streamed(model, train) {
  const order = range(train.y.length).sort((a, b) => train.y[a] - train.y[b]);
  const [{ X, y }, domains] = [subset(train, order), order.map((row) => train.domains[row])];
  const first = y.filter((label) => label <= [...new Set(y)][3]).length;
  model.fit(X.selectRows(range(first)), y.slice(0, first), { domains: domains.slice(0, first) });
  for (const row of model.addSamples(X.selectRows(range(X.rows).slice(first)))) {
    const pairs = range(row)
      .filter((other) => domains[other] !== domains[row])
      .map((other) => [row, other]);
    model.addPairs({
      similar: pairs.filter(([i, j]) => y[i] === y[j]),
      dissimilar: pairs.filter(([i, j]) => y[i] !== y[j]),
    });
  }
  return model;
}

onBothBackends("KISSME and its kernel forms", (backend) => {
  test.each(SHAPES)("with a linear kernel they are the d×d formulas, with $features features", (data) => {
    const distances = (model) => model.fit(data.X, data.y).distances(data.Q);
    const linear = { kernel: "linear", ridgePenalty: 0.5 };
    expectClose(formOf("X.T @ C @ X", data), formOf(KISS, data));
    expectClose(distances(new KISSME({ ridgePenalty: 0.5 })), formOf(`positive(${KISS})`, data));
    expectClose(distances(new KernelKISSME({ ...linear, projection: "feature" })), formOf(`positive(${KISS})`, data));
    expectClose(distances(new KernelKISSME(linear)), formOf("X.T @ positive(C) @ X", data), 1e-8);
    const counted = new IncrementalKernelKISSME({
      kernel: "linear",
      weighting: "counts",
      mustLinkRidge: 2,
      cannotLinkRidge: 30,
    });
    expectClose(distances(counted), formOf("n1 * inv(S1 + 2 * I) - n0 * inv(S0 + 30 * I)", data));
  });

  test("a stream from no pairs equals one batch, in any order and across a save", () => {
    const { X, y, Q } = SHAPES[0];
    const options = { kernel: { gamma: 0.05 }, mustLinkRidge: 0.1, cannotLinkRidge: 1 };
    let model = new IncrementalKernelKISSME(options).fit([X.row(0)], undefined, {
      pairs: { similar: [], dissimilar: [] },
    });
    expect(model.warnings).toEqual([expect.stringMatching(/no similar pairs yet/)]);
    expect(model.addSamples(X.toArray().slice(1))).toEqual(range(30).slice(1));
    for (const [step, [i, j]] of new Random(1).shuffled(allPairs).entries()) {
      if (step === 200) model = load(save(model));
      model.addPair(i, j, y[i] === y[j]);
    }
    expectClose(model.distances(Q), new IncrementalKernelKISSME(options).fit(X, y).distances(Q));
    expect(model.warnings).toEqual([]);
  });

  test("new rows alone change no distance, and after a fit the weightings agree", () => {
    const { X, y, Q } = SHAPES[1];
    const [balanced, counted] = ["balanced", "counts"].map((weighting) =>
      new IncrementalKernelKISSME({ weighting }).fit(X, y),
    );
    const before = balanced.distances(Q);
    expectClose(counted.distances(Q), before);
    balanced.addSamples(Q);
    expectClose(balanced.distances(Q, Q.toArray()), before);
    expect(before.get(3, 3)).toBe(0);
    expect([counted.warnings, counted.addPair(0, 1, false).warnings]).toEqual([
      [],
      [expect.stringMatching(/reverse the ranking/)],
    ]);
  });

  test("faults name the cause, and leave the model as it was", () => {
    const { X, y } = SHAPES[1];
    expectError(() => new KISSME({ ridgePenalty: 0 }).fit(X, y), "NUMERICAL_FAILURE", /singular/);
    expectError(() => new KernelKISSME().fit(X, range(30)), "DEGENERATE_DATA", /no similar pairs/);
    const model = new IncrementalKernelKISSME().fit(X, y);
    const before = save(model);
    expectError(() => model.addPair(0, 30, true), "INVALID_INPUT", /0 to 29/);
    expectError(() => model.addPairs({ similar: [[0, 1]], dissimilar: [[2, 2]] }), "INVALID_INPUT", /different/);
    expectError(() => model.addSamples([[1]]), "SHAPE_MISMATCH", /1 column/);
    expect(save(model)).toEqual(before);
  });

  describe.skipIf(!hasShared)("on the research data", () => {
    test("they give the reference distances on the first split of ORL", () => {
      const data = reidSet("ORL");
      for (const [model, expected] of [
        [new KISSME(), 15.44121],
        [new KernelKISSME(), 60.48391],
      ]) {
        fitting(model)(reidSplits(data)[0].train);
        expectClose(model.distances(data.X.selectRows([10, 15])).get(0, 1), expected, 1e-6);
        expect(model.transform(data.X).cols).toBe(19);
      }
    });

    if (backend === "wasm") return;
    test.each([
      ["ORL", [95.6, 81.0], [95.6, 80.5], [94.2, 80.3], [95.2, 81.7], [93.8, 80.2], [94.6, 80.9]],
      ["COIL20", [74.0, 71.2], [74.0, 71.2], [77.3, 73.8], [73.6, 70.3], [77.1, 73.7], [77.8, 73.9]],
    ])("they reach the reference rank-1 and mAP on %s", (name, ...figures) => {
      const chi2 = new KernelKISSME({ kernel: "chi2", ridgePenalty: 1e-3 });
      const models = [
        new KISSME(),
        new KISSME({ pcaComponents: 100 }),
        new KernelKISSME(),
        chi2,
        new IncrementalKernelKISSME(),
      ];
      const fits = [...models.map(fitting), (train) => streamed(new IncrementalKernelKISSME(), train)];
      for (const [i, fit] of fits.entries()) {
        expect(reidScores(fit, reidSet(name))).toEqual(figures[i].map((figure) => expect.closeTo(figure, 0)));
      }
    });
  });
});
