import { expect, test } from "vitest";
import { CCA, Imputer, LDA, Matrix, OneHotEncoder, Pipeline } from "../../../src/index.js";
import { cleaningSteps } from "../../../src/methods/preprocessing/cleaning.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { blobs, mapValues } from "../../support/data.js";
import { python } from "../../support/python.js";

const _ = Number.NaN;
const CODED = [1, 4];

/** Values with ties, of which two columns are codes and every seventh is missing. */
function table(seed) {
  const { X, y } = blobs({ rows: 40, features: 6, seed });
  const rounded = mapValues(X, (value, i) => Math.round(value * (CODED.includes(i % 6) ? 1 : 4)) + 0);
  return { X: mapValues(rounded, (value, i) => (i % 7 === 3 ? _ : value)), y };
}
const [{ X, y }, { X: T }] = [table(1), table(2)];

test("Imputer and OneHotEncoder agree with scikit-learn", () => {
  const [mean, median, mostFrequent, cleaned] = python(
    `
    from sklearn.impute import SimpleImputer
    from sklearn.pipeline import make_pipeline
    from sklearn.preprocessing import OneHotEncoder
    X, T = X.astype(float), T.astype(float)
    result = [SimpleImputer(strategy=s).fit(X).transform(T) for s in ("mean", "median", "most_frequent")]
    def clean(j):
        if j not in CODED: return SimpleImputer().fit(X[:, [j]]).transform(T[:, [j]])
        steps = make_pipeline(SimpleImputer(strategy="most_frequent"), OneHotEncoder(handle_unknown="ignore"))
        return steps.fit(X[:, [j]]).transform(T[:, [j]]).toarray()
    result.append(np.hstack([clean(j) for j in range(6)]))`,
    { X, T, CODED },
  );
  for (const [strategy, expected] of Object.entries({ mean, median, mostFrequent })) {
    expectClose(new Imputer({ strategy }).fit(X).transform(T), expected, 1e-14);
  }
  expectClose(new Pipeline(cleaningSteps({ impute: true, categorical: CODED })).fit(X).transform(T), cleaned, 1e-14);
});

test.each(["mean", "median", "mostFrequent"])("a column with no value keeps its place, with %s", (strategy) => {
  const imputer = new Imputer({ strategy }).fit([Float64Array.of(_, 2), Float64Array.of(_, 2)]);
  expect(imputer.transform([[_, _]]).toArray()).toEqual([[0, 2]]);
  expect(imputer.warnings).toEqual([expect.stringContaining("no value at all in column 0")]);
});

test("a new or missing category gives zeros", () => {
  const encoder = new OneHotEncoder({ columns: [0] }).fit(new Matrix(3, 2, Float64Array.of(7, 1, 2, 1, _, 1)));
  expect(encoder.outputs).toEqual([{ column: 0, code: 2 }, { column: 0, code: 7 }, { column: 1 }]);
  const Z = encoder.transform(new Matrix(3, 2, Float64Array.of(7, 5, 3, 6, _, 8)));
  expect([...Z.data]).toEqual([0, 1, 5, 0, 0, 6, 0, 0, 8]);
});

test("views stay views", () => {
  const pipeline = new Pipeline([...cleaningSteps({ impute: true, categorical: [4] }), new CCA()]);
  const codes = new Set(X.selectColumns([4]).data.filter(Number.isFinite)).size;
  expect(pipeline.fit(X, y, { viewWidths: [2, 4] }).steps[2].viewWidths).toEqual([2, 3 + codes]);
});

test("clean data needs no steps", () => {
  expect(cleaningSteps({ impute: false, categorical: [] })).toEqual([]);
});

test("errors name the place and the remedy", () => {
  expectError(() => new LDA().fit(X, y), "INVALID_INPUT", /NaN at row 0, column 3.*Imputer/);
  expectError(() => new OneHotEncoder({ columns: CODED }).fit(X), "INVALID_INPUT", /row 0, column 3.*Imputer/);
  expectError(() => new OneHotEncoder({ columns: [6] }).fit(X), "INVALID_OPTION", /holds 6, but X has 6 columns/);
  expectError(() => new Imputer({ categorical: [-1] }), "INVALID_OPTION", /integers ≥ 0, not -1/);
});
