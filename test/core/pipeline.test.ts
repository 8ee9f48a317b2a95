import { expect, test } from "vitest";
import {
  FDLSR,
  gridSearch,
  KernelPCA,
  KNeighborsClassifier,
  LDA,
  load,
  PCA,
  Pipeline,
  StandardScaler,
  SVC,
  save,
} from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { alternate, iris, wine } from "../support/data.js";
import { declared } from "../support/examples.js";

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

const searchable = () => new Pipeline([new PCA(), new KernelPCA({ nComponents: 4 }), new SVC({ cost: 3 })]);
const optionsOf = ({ steps }) => steps.map(({ options }) => options);

test("clone applies changes under the names of a search, and leaves the original alone", () => {
  const pipeline = searchable();
  const changes = { whiten: true, "PCA.nComponents": 5, "svc.kernel.degree": 3, "2.kernel": "polynomial" };
  expect(optionsOf(pipeline.clone(changes))).toMatchObject([
    { whiten: true, nComponents: 5 },
    { nComponents: 4, kernel: "rbf" },
    { cost: 3, kernel: { type: "polynomial", degree: 3 } },
  ]);
  expect(optionsOf(pipeline)).toEqual(optionsOf(searchable()));
});

test.each([
  [new Pipeline([new StandardScaler(), new SVC()]), { "SVC.cost": [0.1, 10], "kernel.gamma": [0.01, 0.1] }],
  [new SVC(), { "SVC.cost": [0.1, 10], "kernel.gamma": [1e-5, 1e-4] }],
])("a clone of $name with a search's best setting is the model that the search found", (model, grid) => {
  const found = gridSearch(model, train.X, train.y, { grid });
  const again = model.clone(found.best.options).fit(train.X, train.y);
  expect(again.decisionFunction(held.X)).toEqual(found.model.decisionFunction(held.X));
});

test.each([
  [{ costs: 1 }, /no option "costs"\. Did you mean "cost"/],
  [{ "LDA.shrinkage": 1 }, /no option "LDA.shrinkage"/],
  [{ "PCA.cost": 1 }, /no option "PCA.cost"/],
  [{ nComponents: 2 }, /Write "PCA.nComponents" or "KernelPCA.nComponents"/],
  [{ cost: -1 }, /cost of SVC must be a number > 0/],
  [[{ cost: 1 }], /clone takes an object/],
])("clone refuses %j", (changes, message) => {
  expectError(() => searchable().clone(changes), "INVALID_OPTION", message);
});

test.each(declared)(
  "a clone of $name, alone or in a pipeline, takes a change and keeps the rest",
  ({ Method, create }) => {
    const model = create(6);
    // The stripes of a StripeDescriptor cannot change on so small an image.
    const { nStripes, ...table } = model.declaration.options;
    for (const [name, { grid = [], type }] of Object.entries(table)) {
      for (const value of type === "boolean" ? [!model.options[name]] : grid.slice(0, 1)) {
        const expected = new Method({ ...model.options, [name]: value }).options;
        expect(model.clone({ [name]: value }).options).toEqual(expected);
        expect(optionsOf(new Pipeline([model]).clone({ [name]: value }))).toEqual([expected]);
      }
    }
    expectError(
      () => model.clone({ nothing: 1 }),
      "INVALID_OPTION",
      new RegExp(`${model.name} has no option "nothing"`),
    );
  },
);
