import { describe, expect, test } from "vitest";
import { fTail } from "../../src/evaluation/f-test.js";
import { choosePanel, Matrix, prepareData, testFeatures } from "../../src/index.js";
import { mapValues, range, subset, wine } from "../support/data.js";
import { planted } from "../support/planted.js";
import { python } from "../support/python.js";

const logs = (values) => values.map((value) => expect.closeTo(Math.log(value), 7));
const panelOf = (dataset, options = {}) => choosePanel(prepareData(dataset, { nested: true }), options);

describe("testFeatures", () => {
  test("the tail of F agrees with SciPy, far out and for many samples", () => {
    const cases = [1, 2, 39, 600].flatMap((d1) =>
      [1, 5, 58, 1e5].flatMap((d2) => [1e-6, 0.5, 1, 1.3, 2.5].map((f) => [f, d1, d2])),
    );
    cases.push([5000, 1, 58], [300, 3, 400]);
    const expected = python("from scipy.stats import f\nresult = [f.sf(*case) for case in cases]", { cases });
    expect(cases.map(([f, d1, d2]) => Math.log(fTail(f, d1, d2)))).toEqual(logs(expected));
  });

  test.each([
    ["two classes", planted({ features: 200 })],
    ["three classes", wine],
  ])("p-values, q-values and effects of %s with gaps agree with SciPy", (_, { X, y }) => {
    const gappy = mapValues(X, (value, at) => (at % 17 === 0 ? Number.NaN : value));
    const expected = python(
      `
      import numpy as np
      from scipy.stats import f_oneway
      columns = [[c[(y == k) & ~np.isnan(c)] for k in np.unique(y)] for c in np.array(X, float).T]
      p = np.array([f_oneway(*c).pvalue for c in columns])
      q = [min(1, min(t * len(p) / (p <= t).sum() for t in p[p >= own])) for own in p]
      sd = [np.sqrt(sum(len(g) * g.var() for g in c) / sum(len(g) - 1 for g in c)) for c in columns]
      means = np.array([[g.mean() for g in c] for c in columns])
      result = dict(p=p.tolist(), q=q, d=(np.ptp(means, 1) / sd).tolist(), high=np.unique(y)[means.argmax(1)].tolist())`,
      { X: gappy, y },
    );
    const tests = testFeatures({ X: gappy, y });
    expect(tests.map(({ pValue }) => Math.log(pValue))).toEqual(logs(expected.p));
    expect(tests.map(({ qValue }) => Math.log(qValue))).toEqual(logs(expected.q));
    expect(tests.map(({ effect }) => Math.log(effect))).toEqual(logs(expected.d));
    expect(tests.map(({ higherIn }) => higherIn)).toEqual(expected.high);
  });

  test("replicates are no new evidence", () => {
    const once = planted({ rows: 12, features: 30 });
    const rows = range(36).map((row) => row % 12);
    expect(testFeatures({ ...once, ...subset(once, rows), groups: rows })).toEqual(testFeatures(once));
  });

  test("a constant is no test, and the order of a column's categories does not matter", () => {
    const y = range(30).map((row) => (row % 3 === 1 || row === 0 ? "b" : "a"));
    const X = Matrix.from(range(30).map((row) => [7, row % 3]));
    const [constant, site] = testFeatures({ X, y, categories: [undefined, ["east", "north", "west"]] });
    expect(constant).toMatchObject({ name: "feature 1", pValue: null, qValue: null, higherIn: null });
    expect(site).toMatchObject({ category: "north", higherIn: "b", qValue: site.pValue });
    expect(site.pValue).toBeLessThan(1e-6);
  });
});

describe("choosePanel", () => {
  test("it takes planted features, with their direction, and the smallest size that is as good as the best", () => {
    const { panel, model, notes } = panelOf(planted({ features: 1000, shift: 1.5 }));
    const chosen = panel.features.slice(0, panel.size);
    expect(chosen.filter(({ index, qValue }) => index >= 20 || qValue > 0.01)).toEqual([]);
    expect(chosen.map(({ higherIn }) => higherIn)).toEqual(chosen.map(({ index }) => (index % 2 ? "well" : "ill")));
    expect(panel.features.reduce((total, { frequency }) => total + frequency, 0)).toBeCloseTo(panel.size, 9);
    const best = panel.sizes.reduce((a, b) => (b.score.mean > a.score.mean + 1e-12 ? b : a));
    expect(panel.size).toBe(panel.sizes.find(({ score }) => score.mean + 1e-12 >= best.score.mean - best.error).size);
    expect(panel.holdout.accuracy).toBeGreaterThan(0.9);
    expect([model.nFeaturesIn, notes.featureNames]).toEqual([panel.size, chosen.map(({ name }) => name)]);
  });

  test("on noise the score is at chance, and says so", () => {
    const runs = range(12).map((seed) =>
      panelOf(planted({ rows: 40, features: 300, informative: 0, seed }), { repeats: 1 }),
    );
    const mean = (of) => runs.reduce((total, { panel }) => total + of(panel), 0) / runs.length;
    expect(Math.abs(mean(({ holdout }) => holdout.accuracy) - 0.5)).toBeLessThan(0.07);
    expect(Math.abs(mean(({ sizes }) => sizes[5].score.mean) - 0.5)).toBeLessThan(0.07);
    expect(runs.filter(({ panel }) => panel.holdout.betterThanChance).length).toBeLessThanOrEqual(1);
  });

  test("copies of a noisy sample cannot vouch for each other", () => {
    const once = planted({ rows: 30, features: 300, informative: 0 });
    const rows = range(90).map((row) => row % 30);
    expect(panelOf({ ...once, ...subset(once, rows) }).panel.holdout.betterThanChance).toBe(false);
  });

  test("the test rows of a split have no part in the choice", () => {
    const data = planted({ features: 100 });
    const split = { train: range(40), test: range(20).map((row) => 40 + row) };
    const { holdout, ...panel } = panelOf(data, { split }).panel;
    expect(panel).toEqual({ ...panelOf({ ...data, ...subset(data, split.train) }).panel, holdout: undefined });
    expect(holdout.rows).toEqual(split.test);
  });

  test("with logarithms, the tests are of those", () => {
    const data = planted({ features: 30 });
    const { features } = panelOf(data, { logarithms: true, holdout: 0 }).panel;
    const expected = testFeatures({ ...data, X: mapValues(data.X, Math.log) });
    expect(features.map(({ pValue }) => Math.log(pValue))).toEqual(
      logs(features.map(({ index }) => expected[index].pValue)),
    );
    const centred = { ...data, X: mapValues(data.X, (value) => value - 1) };
    expect(() => panelOf(centred, { logarithms: true })).toThrow(/no logarithm of -0\.\d+, which "gene0" has/);
  });
});
