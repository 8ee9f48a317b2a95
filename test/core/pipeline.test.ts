import { expect, test } from "vitest";
import { FDLSR, KNeighborsClassifier, LDA, load, PCA, Pipeline, StandardScaler, save } from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { alternate, iris, wine } from "../support/data.js";

const { train, test: held } = alternate(wine);
const build = () => new Pipeline([new StandardScaler(), new PCA({ nComponents: 5 }), new LDA()]);

test("a pipeline does what its steps do by hand", () => {
  const scaler = new StandardScaler().fit(train.X);
  const pca = new PCA({ nComponents: 5 }).fit(scaler.transform(train.X));
  const reduce = (X) => pca.transform(scaler.transform(X));
  const lda = new LDA().fit(reduce(train.X), train.y);
  const pipeline = build().fit(train.X, train.y);
  for (const method of ["transform", "predict", "decisionFunction", "predictProba"]) {
    expect(pipeline[method](held.X)).toEqual(lda[method](reduce(held.X)));
  }
  expect(pipeline.score(held.X, held.y)).toBe(lda.score(reduce(held.X), held.y));
  expect([pipeline.classes, pipeline.nFeaturesIn]).toEqual([[1, 2, 3], 13]);
});

test("it saves and loads whole", () => {
  const pipeline = build().fit(train.X, train.y);
  expect(load(save(pipeline))).toEqual(pipeline);
});

test("a failure in a late step leaves every step as it was", () => {
  const pipeline = build().fit(train.X, train.y);
  const before = save(pipeline);
  expectError(() => pipeline.fit(iris.X, iris.y), "INVALID_OPTION", /nComponents/);
  expect(save(pipeline)).toEqual(before);
});

test("a nested pipeline is spliced in, and progress reaches the caller", () => {
  const seen = new Set();
  const pipeline = new Pipeline([new Pipeline([new StandardScaler(), new PCA()]), new FDLSR()]);
  pipeline.fit(train.X, train.y, { onProgress: ({ method }) => seen.add(method) });
  expect(pipeline.steps.map((step) => step.name)).toEqual(["StandardScaler", "PCA", "FDLSR"]);
  expect([...seen]).toEqual(["FDLSR"]);
  expect(pipeline.clone().isFitted).toBe(false);
});

test("it refuses steps that cannot be chained, and roles that its last step lacks", () => {
  const pca = new PCA();
  expectError(() => new Pipeline([]), "INVALID_OPTION", /at least one/);
  expectError(() => new Pipeline([PCA]), "INVALID_OPTION", /Step 0 .* a function/);
  expectError(() => new Pipeline([pca, pca]), "INVALID_OPTION", /twice/);
  expectError(() => new Pipeline([new KNeighborsClassifier(), pca]), "INVALID_OPTION", /only be the last/);
  expectError(() => new Pipeline([pca]).fit(iris.X).predict(iris.X), "UNSUPPORTED", /PCA, which has no predict/);
  expectError(() => build().predict(iris.X), "NOT_FITTED", /not fitted/);
});
