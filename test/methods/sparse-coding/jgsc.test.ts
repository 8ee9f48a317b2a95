import { describe, expect, test } from "vitest";
import { FITTED } from "../../../src/core/contract.js";
import { JGSC, load, RJGSC, save } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  benchmarkSet,
  blobs,
  mapValues,
  percentCorrect,
  randomMatrix,
  unitLength,
  withNearestNeighbor,
} from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X } = blobs({ rows: 20, features: 50 });
const queries = blobs({ rows: 9, features: 50, seed: 2 }).X;
const dictionary = unitLength({ X: randomMatrix(14, 50) }).X;

/** The scaled rows and the weighted graph αW of the default options. */
const GRAPH = `
      from scipy.spatial.distance import cdist
      X = X - X.mean(0)
      X /= np.sqrt((X * X).sum() / len(X))
      D = cdist(X, X, "sqeuclidean") + np.diag([np.inf] * len(X))
      near = D <= np.sort(D)[:, [4]]
      W = (near | near.T) * np.exp(-D / D[near].mean())
      W *= 0.1 * len(X) / W.sum()`;

onBothBackends("graph sparse coding", (backend) => {
  describe.each([JGSC, RJGSC])("%o", (Method) => {
    test("the objective never rises", () => expectNeverRises(new Method({ tol: 1e-7 }).fit(X).history));

    test("at a tight tolerance the codes meet the conditions for a minimum", () => {
      const model = new Method({ dictionary, sparsity: 0.85, tol: 0, maxIter: 1000 }).fit(X);
      const [live, pull, dead] = python(
        `${GRAPH}
      penalty = 0.85 * 2 * np.linalg.norm(X @ B.T, axis=0).max()
      slope = (2 * (S @ B - X) * w @ B.T + 2 * (np.diag(W.sum(1)) - W) @ S) / penalty
      s = np.linalg.norm(S, axis=0)
      on = s > 1e-3
      result = [slope[:, on], -S[:, on] / s[on], np.linalg.norm(slope[:, ~on], axis=0)]`,
        { X, B: dictionary, S: model.codes, w: model[FITTED].state.featureWeights },
      );
      expectClose(live, pull, 1e-4);
      expect(dead.length).toBeGreaterThan(0);
      expect(Math.max(...dead)).toBeLessThanOrEqual(1);
    });

    test("the rule for new rows, given a training row's own edges, returns its code", () => {
      const { state } = new Method().fit(X)[FITTED];
      const coded = python(
        `${GRAPH}
      pull = X * featureWeights @ dictionary.T + W @ codes
      result = pull @ systemVectors.T / (systemValues + W.sum(1)[:, None]) @ systemVectors`,
        { ...state, X },
      );
      expectClose(state.codes, coded, 1e-12);
    });

    test("atoms that are mixed from the rows give the same codes when they are passed in", () => {
      const model = new Method().fit(X);
      expectClose(new Method({ dictionary: model.dictionary }).fit(X).codes, model.codes, 1e-9);
    });

    test("the scores are free of the data's scale", () => {
      const scaled = mapValues(X, (value) => 255 * value);
      expectClose(new Method().fit(scaled).atomScores, new Method().fit(X).atomScores, 1e-9);
    });

    test.skipIf(!hasShared).each([
      ["an atom for each row", { nAtoms: 20 }],
      ["a given dictionary", { dictionary, center: false, heatWidth: 30, graphWeight: 1, nComponents: 4 }],
    ])("with %s it gives the prototype's outputs", (_, options) => {
      const [outputs, history] = python(
        `
        import jgsc
        if "dictionary" in options: options["dictionary"] = np.array(options["dictionary"])
        model = jgsc.${Method.name}(**options).fit(X)
        result = [model.transform(queries), model.objective_]`,
        { X, queries, options },
      );
      const model = new Method(options).fit(X);
      expectClose(model.transform(queries), outputs, 1e-6);
      expectClose(model.history, history, 1e-9);
    });
  });

  test("learning a dictionary lowers its objective, and keeps the atoms in the unit ball", () => {
    const model = new JGSC({ nAtoms: 8 }).fit(X);
    expectNeverRises(model.history.slice(0, 10));
    expect(model.history[9]).toBeLessThan(0.9 * model.history[0]);
    expect(model.converged).toBe(true);
    for (const atom of model.dictionary.toArray()) expect(Math.hypot(...atom)).toBeLessThan(1 + 1e-12);
  });

  test("a sparsity above 1 sends JGSC's scores to zero, with a warning", () => {
    const model = new JGSC({ sparsity: 1.2, tol: 0, maxIter: 100 }).fit(X);
    expect(Math.max(...model.atomScores)).toBeLessThan(1e-5);
    expect(model.warnings).toEqual([expect.stringMatching(/tends to zero/)]);
  });

  test("a given dictionary is saved with the model", () => {
    const model = new JGSC({ dictionary }).fit(X);
    expect(load(save(model))).toEqual(model);
  });

  test("names the cause of unusable options", () => {
    expectError(() => new JGSC({ nComponents: 41 }).fit(X), "INVALID_OPTION", /at most 40/);
    expectError(() => new JGSC({ heatWidth: 1e-9 }).fit(X), "INVALID_OPTION", /heatWidth/);
    expectError(() => new JGSC({ dictionary, nAtoms: 3 }), "INVALID_OPTION", /not both/);
    expectError(() => new JGSC({ dictionary: [[1], [1, 2]] }), "INVALID_OPTION", /dictionary.*ragged/);
    expectError(() => new JGSC({ dictionary: [[1, 2]] }).fit(X), "SHAPE_MISMATCH", /dictionary has 2/);
    expectError(() => new JGSC({ dictionary: [Array(50).fill(0)] }).fit(X), "DEGENERATE_DATA", /Every atom/);
  });

  if (backend !== "native") return;
  // The spare atoms are random, and the reference drew others.
  test.skipIf(!hasShared).each([
    ["warpAR10P", JGSC, 70.3],
    ["warpAR10P", RJGSC, 72.6],
    ["warpPIE10P", JGSC, 91.0],
    ["warpPIE10P", RJGSC, 89.0],
  ])("on %s, %o is within 2 points of the reference accuracy", (name, Method, figure) => {
    const reached = percentCorrect(withNearestNeighbor(new Method()), unitLength(benchmarkSet(name)));
    expect(Math.abs(reached - figure)).toBeLessThanOrEqual(2);
  });
});
