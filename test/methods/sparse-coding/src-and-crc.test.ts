import { describe, expect, test } from "vitest";
import { CRC, SRC } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import {
  alternate,
  blobs,
  dense,
  digits,
  mapValues,
  randomMatrix,
  range,
  standardized,
  wine,
} from "../../support/data.js";
import { python } from "../../support/python.js";

const SETS = Object.entries({
  wine: alternate(standardized(wine)),
  digits: alternate(digits, 6),
  "few digits": alternate(digits, 31),
}).map(([name, { train, test }]) => ({ name, ...train, T: test.X.selectRows(range(8).map((row) => 11 * row)) }));

/** The codes, residuals and labels that follow from scikit-learn's solvers, for every case in one run of Python. */
const sklearn = () =>
  python(
    `
    from sklearn.linear_model import Lasso, Ridge
    from sklearn.preprocessing import normalize
    length = lambda M: np.linalg.norm(M, axis=1)
    def outputs(X, y, T, A, divisor):
        classes = np.unique(y)
        R = np.transpose([length(T - A[:, y == c] @ X[y == c]) / divisor(A[:, y == c]) for c in classes])
        return [A, R, classes[R.argmin(1)]]
    def src(X, y, T, penalty):
        lasso = lambda t: Lasso(penalty(X @ t) / len(t), fit_intercept=False, tol=1e-13, max_iter=10**6).fit(X.T, t)
        return outputs(X, y, T, np.array([lasso(t).coef_ for t in T]), lambda A: 1)
    def crc(X, y, T):
        return outputs(X, y, T, Ridge(0.01 * (X * X).sum(1).mean(), fit_intercept=False).fit(X.T, T.T).coef_, length)
    result = {}
    for case in sets:
        X, y, T = (np.array(case[key]) for key in "XyT")
        unit = normalize(X), y, normalize(T)
        result[case["name"]] = {"src": src(*unit, lambda b: 0.01 * abs(b).max()), "crc": crc(*unit), "rawCrc": crc(X, y, T)}
    result["absolute"] = src(X, y, T, lambda b: 20)`,
    { sets: SETS },
  );

function expectOutputs(model, T, [codes, residuals, labels], tolerance) {
  expectClose(model.encode(T), codes, tolerance);
  expectClose(model.residuals(T), residuals, tolerance);
  expectClose(model.decisionFunction(T), dense(residuals).neg(), tolerance);
  expect(model.predict(T)).toEqual(labels);
}

onBothBackends("SRC", () => {
  test.each(SETS)("its codes are those of scikit-learn's Lasso on $name", ({ name, X, y, T }) => {
    const expected = sklearn()[name].src;
    const model = new SRC({ sparsity: 0.01 }).fit(X, y);
    expectOutputs(model, T, expected, 1e-7);
    expectClose(model.encode([T.row(0)]), expected[0][0], 1e-7);
  });

  test("sparsityPenalty is the penalty itself", () => {
    const { X, y, T } = SETS[2];
    const model = new SRC({ sparsityPenalty: 20, normalize: false }).fit(X, y);
    expectOutputs(model, T, sklearn().absolute, 1e-7);
  });

  test.each([
    ["ties", mapValues(randomMatrix(80, 6), Math.sign), mapValues(randomMatrix(40, 6, 2), Math.round)],
    ["duplicates", randomMatrix(20, 9).selectRows([...range(20), ...range(20)]), randomMatrix(40, 9, 2)],
    ["nearly parallel rows", ...[1, 2].map((seed) => mapValues(randomMatrix(60, 10, seed), (value) => value + 100))],
  ])("its codes are optimal with %s, where the rows outnumber the features", (_, X, T) => {
    const labels = range(X.rows).map((row) => row % 2);
    const codes = dense(new SRC({ sparsityPenalty: 1e-3, normalize: false }).fit(X, labels).encode(T));
    const slopes = dense(T)
      .sub(codes.mmul(dense(X)))
      .mmul(dense(X).transpose())
      .div(1e-3);
    // The conditions hold to 1e-11 of the largest correlation.
    const slack = (1e-11 * dense(T).mmul(dense(X).transpose()).abs().max()) / 1e-3;
    expect(slopes.clone().abs().max()).toBeLessThan(1 + slack);
    expectClose(slopes.mul(codes), codes.clone().abs(), slack);
  });
});

onBothBackends("CRC", () => {
  describe.each([true, false])("with normalize: %s", (unit) => {
    test.each(SETS)("its codes are those of scikit-learn's Ridge on $name", ({ name, X, y, T }) => {
      const model = new CRC({ regularization: 0.01, normalize: unit }).fit(X, y);
      expectOutputs(model, T, sklearn()[name][unit ? "crc" : "rawCrc"], 1e-8);
    });
  });

  test("a class with no part in a code loses, with a finite residual", () => {
    const model = new CRC().fit(
      [
        [0, 0],
        [1, 0],
      ],
      ["empty", "full"],
    );
    expect(model.residuals([[1, 1]]).get(0, 0)).toBe(Number.MAX_VALUE);
    expect(model.predict([[1, 1]])).toEqual(["full"]);
  });

  test("rows beyond the first block get their own residuals", () => {
    const { X, y } = blobs({ rows: 3000, features: 3 });
    const model = new CRC().fit(X, y);
    expectClose(model.residuals(X).row(2999), model.residuals([X.row(2999)]));
  });
});

onBothBackends("SRC and CRC", () => {
  const { X, y } = blobs();

  test.each([SRC, CRC])("the codes do not depend on the scale of the data (%#)", (Method) => {
    const queries = blobs({ seed: 2 }).X;
    const expected = new Method({ normalize: false }).fit(X, y);
    for (const scale of [1e-200, 1e200]) {
      const [rows, asked] = [X, queries].map((A) => mapValues(A, (value) => scale * value));
      const model = new Method({ normalize: false }).fit(rows, y);
      expectClose(model.encode(asked), expected.encode(queries), 1e-8);
      expect(model.predict(asked)).toEqual(expected.predict(queries));
    }
  });

  test.each([SRC, CRC])("rows of zeros are refused (%#)", (Method) => {
    expectError(
      () =>
        new Method().fit(
          mapValues(X, () => 0),
          y,
        ),
      "DEGENERATE_DATA",
      /all zero/,
    );
  });
});
