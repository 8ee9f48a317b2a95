import { describe, expect, test } from "vitest";
import { ALONG } from "../../src/core/contract.js";
import {
  CRC,
  crossValidate,
  DLSR,
  FDLSR,
  gridSearch,
  groupKFold,
  KernelDA,
  KernelNDA,
  KernelSDA,
  KNeighborsClassifier,
  LDA,
  PCA,
  Pipeline,
  RidgeClassifier,
  randomSearch,
  StandardScaler,
  SVC,
  stratifiedKFold,
} from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { blobs, range, standardized, wine } from "../support/data.js";
import { python } from "../support/python.js";

const splits = stratifiedKFold(wine.y, { folds: 3 });
const cv = splits.map(({ train, test }) => ({ train, test }));
const SHAPES = {
  tall: blobs({ rows: 90, features: 12, classes: 4, spread: 2.5 }),
  wide: blobs({ rows: 100, features: 150, classes: 5, spread: 7 }),
};

describe("splits", () => {
  test("repeated folds test every row once in each repeat, and differ between repeats", () => {
    const repeated = stratifiedKFold(wine.y, { folds: 4, repeats: 2 });
    for (const part of [repeated.slice(0, 4), repeated.slice(4)]) {
      expect(part.flatMap(({ test }) => test).sort((a, b) => a - b)).toEqual(range(178));
    }
    expect(repeated[0]).not.toEqual(repeated[4]);
  });

  test("group folds keep each group whole, and spread the classes", () => {
    const groups = range(120).map((row) => `patient ${row % 30}`);
    const y = range(120).map((row) => (row % 30) % 3);
    for (const { train, test } of groupKFold(y, groups)) {
      expect(train.filter((row) => test.some((other) => groups[other] === groups[row]))).toEqual([]);
      expect([0, 1, 2].map((label) => test.filter((row) => y[row] === label).length)).toEqual([8, 8, 8]);
    }
    expectError(() => groupKFold([0, 1, 0, 1], ["a", "a", "b", "b"]), "INVALID_OPTION", /2 groups cannot fill 5/);
  });

  test("with groups, crossValidate is not fooled by near copies", () => {
    const { X } = blobs({ rows: 40, classes: 1 });
    const twice = range(80).map((row) => row >> 1);
    const args = [new KNeighborsClassifier({ nNeighbors: 1 }), X.selectRows(twice), twice.map((row) => row % 4)];
    expect(crossValidate(...args).accuracy.mean).toBeGreaterThan(0.75);
    expect(crossValidate(...args, { groups: twice }).accuracy.mean).toBeLessThan(0.45);
  });
});

onBothBackends("search", () => {
  test("gives the scores of scikit-learn's GridSearchCV", () => {
    const grid = { nComponents: [2, 5], cost: [0.1, 1, 10], "kernel.gamma": [0.01, 1] };
    const model = new Pipeline([new StandardScaler(), new PCA(), new SVC()]);
    const { results, best, model: refitted } = gridSearch(model, wine.X, wine.y, { grid, splits, scoring: "macroF1" });
    const expected = python(
      `
      from sklearn import decomposition, model_selection, pipeline, preprocessing, svm
      model = pipeline.make_pipeline(preprocessing.StandardScaler(), decomposition.PCA(), svm.SVC(tol=1e-6))
      grid = {"pca__n_components": [2, 5], "svc__C": [0.1, 1, 10], "svc__gamma": [0.01, 1]}
      found = model_selection.GridSearchCV(model, grid, scoring="f1_macro", cv=[(s["train"], s["test"]) for s in cv]).fit(X, y).cv_results_
      result = {",".join(map(str, p.values())): s for p, s in zip(found["params"], found["mean_test_score"])}`,
      { X: wine.X, y: wine.y, cv },
    );
    expect(results).toHaveLength(12);
    for (const { options, score } of results)
      expect(score.mean).toBeCloseTo(expected[Object.values(options).join()], 10);
    expect(best.score.mean).toBeCloseTo(Math.max(...Object.values(expected)), 10);
    expect(refitted.steps[2].options.cost).toBe(best.options.cost);
    expect([refitted.isFitted, model.isFitted]).toEqual([true, false]);
  });

  const PATHS = [
    new RidgeClassifier(),
    new RidgeClassifier({ fitIntercept: false }),
    new LDA(),
    new CRC(),
    new CRC({ normalize: false }),
    new KernelDA(),
    new KernelDA({ kernel: "linear", scatter: "total" }),
    new KernelDA({ kernel: "rbf", nComponents: 2 }),
    new KernelNDA({ kernel: "rbf" }),
    new KernelSDA({ kernel: "rbf", nSubclasses: 2 }),
  ];
  describe.each(Object.entries(SHAPES))("on %s data", (_, { X, y }) => {
    test.each(PATHS)("a path of $name predicts as its separate fits do", (model) => {
      const values = [0.001, 0.02, 0.3, 0.9];
      const queries = blobs({ rows: 60, features: X.cols, classes: 4, spread: 7, seed: 4 }).X;
      const separate = values.map((value) =>
        model
          .clone({ [model.declaration.pathOption]: value })
          .fit(X, y)
          .predict(queries),
      );
      expect(model[ALONG](X, y, {}, queries, values)).toEqual(separate);
    });

    test("sharing Gram matrices and distances changes no score", () => {
      for (const [model, grid] of [
        [new SVC(), { cost: [1, 100], kernel: ["linear", "rbf", { gammaScale: 0.3 }] }],
        [new FDLSR(), { ridgePenalty: [0.01, 1], normalize: [true, false] }],
        [new Pipeline([new PCA(), new LDA()]), { "PCA.nComponents": [4, 8], shrinkage: [0, 0.1, 0.5, "auto"] }],
      ]) {
        for (const { options, accuracy } of gridSearch(model, X, y, { grid }).results) {
          const alone = Object.fromEntries(Object.entries(options).map(([key, value]) => [key, [value]]));
          expect(accuracy).toEqual(gridSearch(model, X, y, { grid: alone }).best.accuracy);
        }
      }
    });

    test('"auto" is what RidgeClassifierCV takes from the quarter decades around it', () => {
      const { ridgePenalty } = new RidgeClassifier({ ridgePenalty: "auto" }).fit(X, y);
      const expected = python(
        `
        from sklearn.linear_model import RidgeClassifierCV
        result = RidgeClassifierCV(alphas=ours * 10 ** (np.arange(-12, 9) / 4)).fit(X, y).alpha_`,
        { X, y, ours: Number(ridgePenalty.toPrecision(9)) },
      );
      expect(ridgePenalty / expected).toBeCloseTo(1, 6);
    });

    test.each(
      [
        [RidgeClassifier, "ridgePenalty"],
        [DLSR, "ridgePenalty"],
        [FDLSR, "ridgePenalty"],
        [CRC, "regularization"],
        [KernelDA, "regularization"],
      ].map(([Method, option]) => ({ Method, option, name: Method.name })),
    )('$name with "auto" is the model of the value that it reports', ({ Method, option }) => {
      const auto = new Method({ [option]: "auto" }).fit(X, y);
      const queries = blobs({ features: X.cols, spread: 7, seed: 4 }).X;
      expect(auto[option]).toBeGreaterThan(0);
      expect(auto.predict(queries)).toEqual(new Method({ [option]: auto[option] }).fit(X, y).predict(queries));
    });
  });
});

describe("search", () => {
  const { X, y } = standardized(wine);

  test("uses the declared grids by default, and returns the class that it was given", () => {
    const { results, model } = gridSearch(new KNeighborsClassifier(), X, y, { refit: false });
    expect(results).toHaveLength(4 * 2 * 2);
    expect(model).toBeInstanceOf(KNeighborsClassifier);
    expect(model.isFitted).toBe(false);
  });

  test("lists a candidate that fails, and goes on", () => {
    const { results, failed } = gridSearch(new LDA(), X, y, { grid: { nComponents: [1, 9] } });
    expect(results.map(({ options }) => options)).toEqual([{ nComponents: 1 }]);
    expect(failed).toEqual([{ options: { nComponents: 9 }, reason: expect.stringContaining("nComponents") }]);
    expectError(
      () => gridSearch(new LDA(), X, y, { grid: { nComponents: [9] } }),
      "INVALID_OPTION",
      /Every candidate failed/,
    );
  });

  test("draws distinct settings within their intervals, the same for one seed", () => {
    const grid = { nNeighbors: { min: 1, max: 40, log: true }, weights: true };
    const draw = (seed) =>
      randomSearch(new KNeighborsClassifier(), X, y, { grid, nCandidates: 9, seed }).results.map(
        ({ options }) => options,
      );
    expect(new Set(draw(1).map((options) => JSON.stringify(options))).size).toBe(9);
    for (const { nNeighbors } of draw(1)) expect(range(41).slice(1)).toContain(nNeighbors);
    expect(draw(1)).toEqual(draw(1));
    expect(draw(1)).not.toEqual(draw(2));
  });

  test("names what is wrong with a grid", () => {
    const refuses = (grid, message) =>
      expectError(() => gridSearch(new Pipeline([new PCA(), new LDA()]), X, y, { grid }), "INVALID_OPTION", message);
    refuses({ shrinkge: [0.1] }, /Did you mean "shrinkage"/);
    refuses({ nComponents: [1] }, /"PCA.nComponents" or "LDA.nComponents"/);
    refuses({ shrinkage: [0.1, 7] }, /shrinkage of LDA must be.*not 7/);
    refuses({ shrinkage: [] }, /list of values/);
    refuses({ shrinkage: { min: 0, max: 1 } }, /needs a random search/);
    refuses({}, /no options to search/);
  });
});
