import { describe, expect, test } from "vitest";
import { readRecipe } from "../../../src/cli/recipe.js";
import { FITTED } from "../../../src/core/contract.js";
import { DLSL, HPDL, Pipeline, TransferSubspace } from "../../../src/index.js";
import { expectClose, expectError, expectNeverRises } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { benchmarkSet, blobs, firstSplit, mapValues, percentCorrect, subset } from "../../support/data.js";
import { python } from "../../support/python.js";
import { hasShared } from "../../support/shared-data.js";

const { X, y } = blobs();
const target = blobs({ rows: 15, seed: 2 }).X;

onBothBackends("HPDL and DLSL", (backend) => {
  test("HPDL's objective never rises, and its atoms stay in the unit ball", () => {
    const model = new HPDL({ tol: 0 }).fit(X, y);
    expectNeverRises(model.history);
    for (const atom of model[FITTED].state.synthesis.toArray()) expect(Math.hypot(...atom)).toBeLessThan(1 + 1e-12);
  });

  test.each([12, 60])("with %i features, the analysis dictionary is that of a direct solve", (features) => {
    const data = blobs({ features });
    const model = new HPDL({ ridgePenalty: 0.01, maxIter: 0 }).fit(data.X, data.y);
    const { analysis, synthesis, atomClasses } = model[FITTED].state;
    const expected = python(
      `
      X = X / np.linalg.norm(X, axis=1, keepdims=True)
      def analyse(atom, label):
          own, rest = X[y == label], X[y != label]
          system = 0.8 * own.T @ own + 0.003 * rest.T @ rest + 0.01 * np.eye(X.shape[1])
          return np.linalg.solve(system, 0.8 * own.T @ own @ atom)
      result = list(map(analyse, synthesis, atomClasses))`,
      { ...data, synthesis, atomClasses },
    );
    expectClose(analysis, expected, 1e-12);
  });

  test("a class of zeros is refused", () => {
    const rows = mapValues(X, (value, i) => (y[Math.floor(i / X.cols)] === 1 ? 0 : value));
    expectError(() => new HPDL().fit(rows, y), "DEGENERATE_DATA", /one class are all zero/);
  });

  test("DLSL is its two stages in a row", () => {
    const model = new DLSL({ subspace: { ridgePenalty: 0.1 }, dictionary: { nAtoms: 2 } });
    const stages = new Pipeline([
      new TransferSubspace({ ridgePenalty: 0.1 }),
      new HPDL({ nAtoms: 2, ridgePenalty: 1e-3 }),
    ]);
    expectClose(...[model, stages].map((each) => each.fit(X, y, { target }).decisionFunction(target)));
  });

  test("DLSL tells two classes apart, though their outputs are opposite", () => {
    const [train, test] = [1, 2].map((seed) => blobs({ classes: 2, seed }));
    expect(new DLSL().fit(train.X, train.y).score(test.X, test.y)).toBe(1);
  });

  test("DLSL's groups are set field by field on the command line, and checked", () => {
    const set = ["subspace.ridgePenalty=0.1", "subspace.maxIter=7", "dictionary.nAtoms=2"];
    expect(readRecipe({ method: "DLSL", scale: "none", seed: 0, set }).method.options).toMatchObject({
      subspace: { ridgePenalty: 0.1, maxIter: 7, groupPenalty: 1 },
      dictionary: { nAtoms: 2, ridgePenalty: 1e-3 },
    });
    expectError(() => new DLSL({ subspace: { ridge: 1 } }), "INVALID_OPTION", /DLSL.subspace.*"ridgePenalty"/);
    expectError(() => new DLSL({ dictionary: { nAtoms: 0 } }), "INVALID_OPTION", /nAtoms of DLSL.dictionary/);
  });

  describe.skipIf(!hasShared)("against the prototype", () => {
    test.each([
      [12, {}],
      [60, { nAtoms: 3, similarityWeight: 5, heatWidth: 1, normalize: false, suppressionWeight: 2 }],
    ])("HPDL with %i features and %j gives its residuals", (features, options) => {
      const [data, T] = [blobs({ features }), blobs({ features, seed: 2 }).X];
      const code = `
        import dlsl
        named = {"bandwidth" if name == "heatWidth" else name: value for name, value in options.items()}
        result = -dlsl.HPDL(**named).fit(X, y).residuals(T)`;
      expectClose(
        new HPDL(options).fit(data.X, data.y).decisionFunction(T),
        python(code, { ...data, T, options }),
        1e-8,
      );
    });

    test("DLSL gives its residuals", () => {
      const code =
        "import dlsl\nm = dlsl.DLSL().fit(X, y, target)\nresult = -m.dictionary.residuals(m.transform(target))";
      expectClose(new DLSL().fit(X, y, { target }).decisionFunction(target), python(code, { X, y, target }), 1e-6);
    });

    test("HPDL reaches the reference objective on Yale", () => {
      const { train } = firstSplit(benchmarkSet("Yale"));
      expect(new HPDL().fit(train.X, train.y).history.at(-1)).toBeCloseTo(7.620086, 5);
    });

    if (backend !== "native") return;
    test.each([
      ["Yale", 81.3, 85.1, 85.6],
      ["warpAR10P", 94.9, 94.0, 94.3],
    ])("they reach the reference accuracy on %s", (name, alone, withTarget, without) => {
      const data = benchmarkSet(name);
      const scores = data.splits.map((split) => {
        const [train, test] = [subset(data, split.train), subset(data, split.test)];
        return new DLSL().fit(train.X, train.y, { target: test.X }).score(test.X, test.y);
      });
      expect((100 * scores.reduce((a, b) => a + b)) / scores.length).toBeCloseTo(withTarget, 0);
      expect(percentCorrect(new HPDL(), data)).toBeCloseTo(alone, 0);
      expect(percentCorrect(new DLSL(), data)).toBeCloseTo(without, 0);
    });
  });
});
