import { expect, test } from "vitest";
import {
  Imputer,
  KNeighborsClassifier,
  LDA,
  LSPE,
  linalg,
  Matrix,
  OneHotEncoder,
  Pipeline,
  StandardScaler,
  SVC,
} from "../../src/index.js";
import { picturesOf, renderSections } from "../../src/report/index.js";
import { blobs, digits, iris, randomMatrix, range, subset, wine } from "../support/data.js";
import { declared } from "../support/examples.js";

const fitted = (model, { X, y }) => model.fit(X, y);
const scoresOf = ({ topFeatures }) => Object.fromEntries(topFeatures.features.map(({ name, score }) => [name, score]));

test("a two-dimensional output keeps its distances, and only held-out rows are predicted", () => {
  const heldOut = range(50).map((i) => 3 * i);
  const model = fitted(
    new LDA(),
    subset(
      iris,
      range(150).filter((row) => row % 3 > 0),
    ),
  );
  const { points, caption } = picturesOf(model, iris.X, iris.y, { heldOut }).embedding;
  const rows = iris.X.selectRows(points.map(({ row }) => row));
  const drawn = linalg.distances(points.map(({ x, y }) => [x, y])).data;
  const gaps = linalg.distances(model.transform(rows)).data.map((distance, i) => Math.abs(distance - drawn[i]));
  expect(gaps.reduce((a, b) => Math.max(a, b))).toBeLessThan(1e-6);
  const predicted = model.predict(rows);
  expect(points.map((point) => point.predicted)).toEqual(
    points.map(({ row }, i) => (row % 3 === 0 ? predicted[i] : undefined)),
  );
  expect(caption).toMatch(/output of LDA.*solid points/);
  expect(picturesOf(model, iris.X, iris.y).embedding.caption).toMatch(/was fitted on these rows/);
});

test("features are scored by η², as the analysis of variance of the irises gives it", () => {
  const pictures = picturesOf(fitted(new SVC(), iris), iris.X, iris.y);
  // From the F statistics of scikit-learn's f_classif, with 2 and 147 degrees of freedom.
  for (const [column, F] of [119.2645, 49.16, 1180.1612, 960.0071].entries())
    expect(scoresOf(pictures)[`Feature ${column + 1}`]).toBeCloseTo((2 * F) / (2 * F + 147), 5);
  expect(pictures.topFeatures.caption).toMatch(/not the model/);
});

test("a selector's own scores are shown", () => {
  const selector = new LSPE();
  const model = fitted(new Pipeline([new StandardScaler(), selector, new KNeighborsClassifier()]), wine);
  const { topFeatures, convergence } = picturesOf(model, wine.X, wine.y);
  expect(topFeatures.features[0]).toEqual({
    name: `Feature ${selector.selectedFeatures[0] + 1}`,
    score: Math.max(...selector.featureScores),
  });
  expect(convergence).toEqual([{ method: "LSPE", history: selector.history, converged: selector.converged }]);
});

test("gaps are passed over, and the order of category codes means nothing", () => {
  const y = range(40).map((row) => row % 2);
  // Codes 0 and 2 against 1: equal means, but each class has its own categories.
  const X = y.map((label, row) => [label === 1 ? 1 : row % 4, row === 5 ? Number.NaN : label]);
  const model = new Pipeline([new Imputer(), new OneHotEncoder({ columns: [0] }), new SVC()]).fit(X, y);
  const scores = scoresOf(picturesOf(model, X, y, { featureNames: ["kind", "size"] }));
  expect(scores).toEqual({ size: 1, kind: expect.closeTo(1 - 0.25 / 0.625, 12) });
});

test("images are recognised and drawn upright, in either order", () => {
  const model = fitted(new LDA(), digits);
  const imageIn = (pixelOrder) => picturesOf(model, digits.X, digits.y, { pixelOrder }).topFeatures.image.mean;
  const meanOf = (column) => range(1797).reduce((total, row) => total + digits.X.get(row, column), 0) / 1797;
  expect(imageIn("rows")).toMatchObject({ height: 8, width: 8 });
  expect(imageIn("rows").values[3]).toBeCloseTo(meanOf(3), 9);
  expect(imageIn("columns").values[3]).toBeCloseTo(meanOf(24), 9);
  expect(picturesOf(model, digits.X, digits.y, { imageShape: null }).topFeatures.image).toBeUndefined();
});

test("noise, smooth spectra and columns that repeat a pattern are not taken for images", () => {
  const noise = randomMatrix(60, 144);
  const spectra = Matrix.from(
    noise.toArray().map((row) => row.map((_, j) => row.slice(0, j + 1).reduce((a, b) => a + b))),
  );
  const y = range(60).map((row) => row % 2);
  const periodic = new Matrix(
    60,
    144,
    noise.data.map((value, i) => value + 10 * (i % 12)),
  );
  for (const X of [noise, spectra, periodic])
    expect(picturesOf(new LDA().fit(X, y), X, y).topFeatures.image).toBeUndefined();
});

test("of many rows and classes it takes a sample, and says so", () => {
  const data = blobs({ rows: 9000, classes: 100 });
  const { points, caption } = picturesOf(fitted(new LDA(), data), data.X, data.y).embedding;
  expect(points.length).toBeLessThanOrEqual(500);
  expect(caption).toContain(`${points.length} of the 9000 rows, from 10 of the 100 classes`);
});

test.each(declared.filter(({ roles }) => roles.includes("classifier")))("$name can be pictured", ({ create }) => {
  const data = blobs({ rows: 30, classes: 2 });
  const pictures = picturesOf(fitted(create(12), subset(data, range(24))), data.X, data.y, {
    heldOut: [24, 25, 26, 27, 28, 29],
  });
  expect(pictures.embedding.points).toHaveLength(30);
  expect(renderSections(pictures)).not.toMatch(/NaN|Infinity|undefined/);
});

test.each([
  [{ heldout: [] }, /Did you mean "heldOut"/],
  [{ heldOut: [150] }, /from 0 to 149/],
  [{ featureNames: ["a"] }, /1 name, but X has 4/],
  [{ imageShape: [3, 3] }, /cannot be images of 3×3/],
  [{ pixelOrder: "F" }, /"rows" or "columns"/],
])("%j is refused", (options, message) => {
  expect(() => picturesOf(fitted(new LDA(), iris), iris.X, iris.y, options)).toThrow(message);
});
