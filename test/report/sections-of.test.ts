import { describe, expect, test } from "vitest";
import { scoreHoldout } from "../../src/evaluation/holdout.js";
import {
  choosePanel,
  crossValidate,
  Imputer,
  LDA,
  Matrix,
  OneHotEncoder,
  Pipeline,
  prepareData,
  SVC,
} from "../../src/index.js";
import { picturesOf, renderSections, sectionsOf } from "../../src/report/index.js";
import { randomMatrix, range, subset } from "../support/data.js";
import { python } from "../support/python.js";
import { compared, shifted, study } from "./support.js";

const close = (values, digits = 9) =>
  values.map((value) => (Array.isArray(value) ? close(value, digits) : expect.closeTo(value, digits)));
const areaUnder = ({ points }) =>
  points.slice(1).reduce((area, [x, y], i) => area + ((x - points[i][0]) * (y + points[i][1])) / 2, 0);
const leading = ({ explanation }, most) => explanation.features.slice(0, most);

/** How often the nearest other point is of the same class. */
function neighborAgreement(points) {
  const spans = ["x", "y"].map(
    (side) => Math.max(...points.map((p) => p[side])) - Math.min(...points.map((p) => p[side])),
  );
  const distance = (a, b) => (a === b ? Infinity : Math.hypot((a.x - b.x) / spans[0], (a.y - b.y) / spans[1]));
  const agrees = (point) =>
    points.reduce((a, b) => (distance(point, a) < distance(point, b) ? a : b)).label === point.label;
  return points.filter(agrees).length / points.length;
}

describe("how good", () => {
  test.each([2, 4])("with %i classes, every figure is of the holdout, and ROC curves are scikit-learn's", (classes) => {
    const data = study({ rows: 80, classes, signal: shifted(0.8, classes, 24) });
    const { holdout, sections } = compared(data);
    const { roc, predictions, confusion, embedding, verdict } = sections;
    const expected = python(
      `
      from sklearn.metrics import roc_curve, roc_auc_score
      def corners(k):
          x, y, _ = roc_curve(codes == k, P[:, k], drop_intermediate=False)
          inner = lambda v, i: 0 < i < len(v) - 1 and v[i - 1] == v[i] == v[i + 1]
          return [[x[i], y[i]] for i in range(len(x)) if not (inner(x, i) or inner(y, i))]
      K = P.shape[1]
      result = dict(curves=[corners(k) for k in range(K)], auc=roc_auc_score(codes, P if K > 2 else P[:, 1], multi_class="ovr"))`,
      { P: holdout.probabilities, codes: holdout.rows.map((row) => row % classes) },
    );
    expect(roc.curves.map(({ points }) => points)).toEqual(close(expected.curves.slice(classes === 2 ? 1 : 0)));
    const line = roc.mean ?? roc.curves[0];
    expect([line.auc, areaUnder(line), holdout.auc]).toEqual(close([expected.auc, expected.auc, expected.auc]));

    expect(predictions.samples.map(({ name, predicted }) => [name, predicted])).toEqual(
      holdout.rows.map((row, k) => [`s${row}`, holdout.predictions[k]]),
    );
    expect(confusion).toMatchObject(holdout.confusion);
    expect(embedding.points.map(({ predicted }) => predicted)).toEqual(holdout.predictions);
    if (classes === 2) expect(embedding.points.map(({ x }) => x)).toEqual(holdout.probabilities.map(([, p]) => p));
    expect(verdict.text).toMatch(
      `is better than chance (p\u00a0<\u00a00.001): it gets ${(100 * holdout.accuracy).toFixed(1)}`,
    );
  });

  test("where probabilities round to 1, the curve of two classes still has the headline's area", () => {
    const data = study({ rows: 12, cols: 3 });
    const small = [1e-30, 1e-20, 1e-25, 0.4, 0.9, 1e-40, 0.2, 0.3, 0.99, 1e-22, 0.6, 0.7];
    const probabilities = small.map((p) => [p, 1 - p]);
    const predictions = small.map((p) => data.y[Number(p < 0.5)]);
    const holdout = scoreHoldout({ y: data.y, rows: range(12), predictions, probabilities });
    const comparison = { ...compared(data).model.comparison, holdout };
    expect(areaUnder(sectionsOf(data, { comparison }).roc.curves[0])).toBeCloseTo(holdout.auc, 12);
  });

  test("a cross-validation's curve has the area of its headline, and repeats do not narrow its interval", () => {
    const data = study({ rows: 45, cols: 30, classes: 3, signal: shifted(1, 3, 9) });
    const [once, often] = [1, 6].map((repeats) => {
      const validation = crossValidate(new LDA(), data.X, data.y, { repeats });
      const { roc, verdict, methods } = sectionsOf(data, { validation });
      expect(areaUnder(roc.mean)).toBeCloseTo(validation.auc.mean, 12);
      expect(methods.text).toContain(
        repeats > 1 ? "5-fold cross-validation, repeated 6 times" : "5-fold cross-validation, with",
      );
      const [low, high] = /interval ([\d.]+) to ([\d.]+)/.exec(verdict.text).slice(1).map(Number);
      return high - low;
    });
    expect(often / once).toBeGreaterThan(0.85);
  });
});

describe("on noise", () => {
  test.each([2, 3])("with %i classes the verdict says so, and no picture separates them", (classes) => {
    const data = study({ rows: 90, cols: 1000, classes });
    const { verdict, embedding, overview, explanation } = compared(data).sections;
    expect(verdict.text).toMatch(/^The model is no better than chance/);
    expect(explanation).toEqual({
      title: expect.any(String),
      caption: expect.stringMatching(/none is drawn/),
      features: [],
    });
    const components = overview.points.map((point) => ({ ...point, label: data.y[point.row] }));
    for (const points of [embedding.points, components])
      expect(neighborAgreement(points)).toBeLessThan(1 / classes + 0.17);
  });

  test("picturesOf draws only held-out rows, at places that ignore their class", () => {
    const data = study({ rows: 80, cols: 300 });
    const { X, y } = subset(data, range(40));
    const [model, heldOut] = [new LDA().fit(X, y), range(80).slice(40)];
    const placesWith = (labels) =>
      picturesOf(model, data.X, labels, { heldOut })
        .embedding.points.toSorted((a, b) => a.row - b.row)
        .map(({ x, y }) => [x, y]);
    expect(placesWith([...y, ...y.toSorted()])).toEqual(close(placesWith(data.y)));
    const drawn = renderSections({ embedding: picturesOf(model, data.X, data.y, { heldOut }).embedding }).match(
      /(?<=<title>Row )\d+/g,
    );
    expect(drawn.map(Number).sort((a, b) => a - b)).toEqual(heldOut.map((row) => row + 1));
  });

  test("a panel gets box plots only if it beats chance", () => {
    const [noise, real] = [0, 3].map((size) => {
      const data = study({ signal: shifted(size, 2, 2) });
      const { panel, model } = choosePanel(prepareData(data, { nested: true }));
      return sectionsOf(data, { panel, model });
    });
    expect(noise.verdict.text).toMatch(/^The panel of \d+ features? is no better than chance/);
    expect(noise.explanation.boxes).toBeUndefined();
    expect(real.explanation.boxes.features[0].name).toMatch(/^feature [12]$/);
    expect(renderSections(real)).toMatch(`Chosen: ${real.explanation.panelSize}<`);
    expect(real.methods.text).toMatch(/ranked by an F-test.*within one standard error.*nested cross-validation/);
  });
});

describe("why", () => {
  test("of 5,000 columns, the model relies on the 20 informative ones, and their boxes are NumPy's", () => {
    const data = study({ rows: 80, cols: 5000, signal: shifted(1.5, 2, 20) });
    const { sections } = compared(data);
    expect(leading(sections, 20).filter(({ index }) => index < 20).length).toBeGreaterThanOrEqual(18);
    expect(sections.explanation.caption).toMatch(/of 5000 features that an F-test ranks first/);
    const values = data.X.selectColumns([leading(sections, 1)[0].index]).data;
    const quartiles = python("import numpy\nresult = numpy.percentile(values[::2], [25, 50, 75]).tolist()", { values });
    expect(sections.explanation.boxes.features[0].boxes[0].quartiles).toEqual(close(quartiles));
  });

  const explained = (model, data) =>
    sectionsOf(data, { validation: crossValidate(model, data.X, data.y), model: model.fit(data.X, data.y) });

  test("two features that matter only together are found, though no F-test sees them", () => {
    const X = randomMatrix(200, 5);
    const sections = explained(new SVC(), { X, y: X.toArray().map((row) => Number(row[1] * row[3] > 0)) });
    const [first, second, third] = leading(sections, 3);
    expect([first.index, second.index].sort()).toEqual([1, 3]);
    expect(third.reliance).toBeLessThan(second.reliance / 4);
  });

  test("a small peak is found on baselines that differ far more", () => {
    const baselines = randomMatrix(60, 2, 5);
    const signal = (code, j, row) =>
      400 * baselines.get(row, 0) + baselines.get(row, 1) * j + 40 * code * Math.exp(-(((j - 140) / 5) ** 2));
    const data = { ...study({ signal }), featureNames: range(200).map((j) => `${1000 + 2 * j} nm`) };
    const { bands } = compared(data).sections.explanation.spectrum;
    const isNear = ({ from, to }) => Math.abs((from + to) / 2 - 1280) < 25;
    const most = (some) => Math.max(...some.map(({ reliance }) => reliance));
    expect(most(bands.filter((band) => !isNear(band)))).toBeLessThan(most(bands.filter(isNear)) / 4);
  });

  test.each([
    ["rows", 2 * 12 + 9],
    ["columns", 9 * 12 + 2],
  ])("in images stored by %s, the telling pixel is drawn where it lies", (pixelOrder, place) => {
    const data = {
      ...study({ cols: 144, signal: (code, j) => (j === 33 ? 6 * code : 0) }),
      imageShape: [12, 12] as const,
    };
    const model = new LDA().fit(data.X, data.y);
    const { values } = sectionsOf(data, {
      model,
      validation: crossValidate(model, data.X, data.y),
      pixelOrder: pixelOrder as "rows",
    }).explanation.image.scores;
    expect(values[place]).toBe(Math.max(...values));
    expect(values.filter((value) => value > values[place] / 4)).toHaveLength(4);
  });
});

test("the PCA is scikit-learn's on standardised logarithms, and is coloured by whatever is no id", () => {
  const { X: logs, y } = study({ rows: 40, cols: 30, signal: (_code, _column, row) => (row === 7 ? 2 : 0) });
  const X = new Matrix(40, 30, logs.data.map(Math.exp));
  const rows = range(40);
  const annotations = {
    batch: rows.map((row) => row % 3),
    age: rows.map((row) => (row === 0 ? null : 20 + row)),
    barcode: rows.map((row) => `b${row}`),
    SampleID: rows,
    site: rows.map(() => "one"),
  };
  const { points, explained, colorings } = sectionsOf({ X, y, annotations }).overview;
  const expected = python(
    `
    from sklearn.decomposition import PCA
    from sklearn.preprocessing import scale
    pca = PCA(2, svd_solver="full")
    first = pca.fit_transform(scale(logs))[:, 0]
    result = dict(first=(first / first[7]).tolist(), explained=pca.explained_variance_ratio_.tolist())`,
    { logs },
  );
  expect([explained, points.map(({ x }) => x / points[7].x)]).toEqual(close([expected.explained, expected.first], 6));
  expect(points[7].isOutlying).toBe(true);
  expect(colorings.map(({ name, classes }) => [name, classes?.length])).toEqual([
    ["Class", 2],
    ["batch", 3],
    ["age", undefined],
  ]);
});

describe("what cannot be made is left out", () => {
  const data = study({ rows: 30, cols: 6, signal: shifted(3, 2, 2) });
  const { model, holdout } = compared(data);
  const pageOf = (sections) => {
    const page = renderSections(sections).replaceAll(/base64,[^"]*/g, "");
    expect(page).not.toMatch(/NaN|Infinity|undefined|null/);
    return page;
  };

  test("with no rows held out", () => {
    const { sections } = compared(data, { holdout: 0 });
    expect(pageOf(sections)).toMatch(/No samples were held out.*may be noise/);
    expect([sections.roc, sections.embedding, sections.explanation.boxes]).toEqual([undefined, undefined, undefined]);
  });

  test("from an older model file", () => {
    const { rows, accuracy, interval, balancedAccuracy, macroF1, confusion } = holdout;
    const comparison = {
      ...model.comparison,
      holdout: { rows, accuracy, interval, balancedAccuracy, macroF1, confusion },
    };
    const page = pageOf(sectionsOf(data, { model, comparison }));
    expect(page).toMatch(/The model gets.*Confusion matrix/);
    expect(page).not.toMatch(/ROC|Misclassified/);
  });

  test("with one class among the test rows, gaps and a column of text", () => {
    const X = Matrix.from(data.X.toArray().map((row, i) => [i % 3, i === 4 ? Number.NaN : row[0], row[1]]));
    const pipeline = new Pipeline([new Imputer(), new OneHotEncoder({ columns: [0] }), new LDA()]).fit(X, data.y);
    const validation = crossValidate(pipeline, X, data.y, { splits: [{ train: range(24), test: [24, 26, 28] }] });
    const sections = sectionsOf({ X, y: data.y, categories: [["a", "b", "c"]] }, { model: pipeline, validation });
    expect(pageOf(sections)).toMatch(/all of one class.*Row 25.*Missing values were replaced/);
    expect(sections.roc).toBeUndefined();
  });

  test("but findings from other rows are refused", () => {
    expect(() => sectionsOf(subset(data, range(10)), { model })).toThrow(/the data has 10 rows/);
  });
});
