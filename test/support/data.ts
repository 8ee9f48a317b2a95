import { readFileSync } from "node:fs";
import { Matrix as Dense } from "ml-matrix";
import { Random } from "../../src/core/random.js";
import { crossValidate } from "../../src/evaluation/cross-validate.js";
import { splitTrainingOn } from "../../src/evaluation/splits.js";
import { KNeighborsClassifier, Matrix, Normalizer, Pipeline, StandardScaler } from "../../src/index.js";
import { parseDataset } from "../../src/io/data/parse-dataset.js";
import { sharedPath } from "./shared-data.js";

const read = (path) => parseDataset(readFileSync(path));
export const iris = read(new URL("../data/iris.csv", import.meta.url));
export const wine = read(new URL("../data/wine.csv", import.meta.url));
export const digits = read(new URL("../../examples/data/digits.csv", import.meta.url));

export const range = (length) => Array.from({ length }, (_, i) => i);
export const subset = ({ X, y }, rows) => ({ X: X.selectRows(rows), y: rows.map((row) => y[row]) });
export const mapValues = (X, change) => new Matrix(X.rows, X.cols, X.data.map(change));
export const standardized = (data) => ({ ...data, X: new StandardScaler().fitTransform(data.X) });
export const unitLength = (data) => ({ ...data, X: new Normalizer().fitTransform(data.X) });

/** Every `step`-th row trains, and the others test. */
export function alternate(data, step = 2) {
  const rows = range(data.X.rows);
  return {
    train: subset(
      data,
      rows.filter((row) => row % step === 0),
    ),
    test: subset(
      data,
      rows.filter((row) => row % step !== 0),
    ),
  };
}

/** As an ml-matrix: an independent implementation in which tests write out the equations. */
export const dense = (matrix) => new Dense(matrix.toArray?.() ?? matrix);

export function oneHot(y) {
  const classes = [...new Set(y)].sort((a, b) => (a < b ? -1 : 1));
  return new Dense(y.map((label) => classes.map((other) => Number(other === label))));
}

export function randomMatrix(rows, cols, seed = 1) {
  const random = new Random(seed);
  return new Matrix(
    rows,
    cols,
    Float64Array.from({ length: rows * cols }, () => random.normal()),
  );
}

/** Gaussian classes labelled 0, 1, ..., interleaved. The class centres do not depend on the seed. */
export function blobs({ rows = 36, features = 12, classes = 3, spread = 0.6, seed = 1 } = {}) {
  const centres = randomMatrix(classes, features, 99);
  const y = range(rows).map((row) => row % classes);
  const X = mapValues(randomMatrix(rows, features, seed), (noise, i) => {
    return 1 + centres.get(y[Math.floor(i / features)], i % features) + spread * noise;
  });
  return { X, y };
}

const cache = new Map();

function fixedSplits(name, rows) {
  const { train } = JSON.parse(readFileSync(sharedPath(`data/splits/${name}.json`), "utf8"));
  return train.map((list) => splitTrainingOn(list, rows));
}

/** A research data set such as "ORL", with its five fixed splits. Only for tests under `skipIf(!hasShared)`. */
export function benchmarkSet(name) {
  if (!cache.has(name)) {
    const { X, y } = read(sharedPath(`data/${name}.mat`));
    cache.set(name, { X, y, splits: fixedSplits(name, X.rows) });
  }
  return cache.get(name);
}

export function firstSplit(data) {
  return { train: subset(data, data.splits[0].train), test: subset(data, data.splits[0].test) };
}

/** The model's output labelled by its nearest training row, which is how the papers score a projection. */
export function withNearestNeighbor(model, metric = "euclidean") {
  return new Pipeline([model, new KNeighborsClassifier({ nNeighbors: 1, metric })]);
}

/** Mean accuracy over the data's splits, in per cent. */
export function percentCorrect(model, { X, y, splits, viewWidths = undefined }) {
  return 100 * crossValidate(model, X, y, { splits, viewWidths }).accuracy.mean;
}

/** Five splits of a table, standardised as a whole: each takes a different half of every ten rows of a class. */
export function tableSet(data) {
  const position = data.y.map((label, row) => data.y.slice(0, row).filter((other) => other === label).length);
  const train = (split) => range(data.X.rows).filter((row) => (position[row] + 2 * split) % 10 < 5);
  return { ...standardized(data), splits: range(5).map((split) => splitTrainingOn(train(split), data.X.rows)) };
}

/** The six views of the mfeat digits, standardised and side by side. Only under `skipIf(!hasShared)`. */
export function mfeat() {
  if (!cache.has("mfeat")) {
    const views = ["fou", "fac", "kar", "pix", "zer", "mor"].map((name) =>
      read(sharedPath(`data/mfeat/mfeat-${name}.csv`)),
    );
    const X = new StandardScaler().fitTransform(views.map((view) => view.X));
    cache.set("mfeat", {
      X,
      y: views[0].y,
      splits: fixedSplits("mfeat", X.rows),
      viewWidths: views.map((view) => view.X.cols),
    });
  }
  return cache.get("mfeat");
}
