import { runInNewContext } from "node:vm";
import { expect, test } from "vitest";
import { accuracy, FDLSR, init, LDA, Matrix, Normalizer } from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { onBothBackends } from "../support/backends.js";
import { iris } from "../support/data.js";

test("Matrix.from copies, and the constructor wraps", () => {
  const data = Float64Array.of(1, 2, 3, 4, 5, 6);
  const [wrapped, copied] = [new Matrix(2, 3, data), Matrix.from({ rows: 2, cols: 3, data })];
  data[0] = 9;
  expect([wrapped.get(0, 0), copied.get(0, 0)]).toEqual([9, 1]);
  expect(copied.transpose().selectRows([2, 0]).selectColumns([1]).toArray()).toEqual([[6], [4]]);
});

test.each([
  [() => new Matrix(2, 2, new Float64Array(3)), "SHAPE_MISMATCH", /4 values, but it has 3/],
  [() => new Matrix(-1, 2), "INVALID_INPUT", /-1 rows/],
  [() => new Matrix(2, 2).get(0, 2), "INVALID_INPUT", /no column 2/],
  [() => Matrix.from([1, 2]), "INVALID_INPUT", /pass \[row\]/],
  [() => Matrix.from([["1"]]), "INVALID_INPUT", /"1" at row 0, column 0/],
  [() => Matrix.from(null), "INVALID_INPUT", /it is null/],
  [() => new FDLSR({ ridge: 1 }), "INVALID_OPTION", /Did you mean "ridgePenalty"/],
  [() => new FDLSR({ maxIter: 1.5 }), "INVALID_OPTION", /an integer ≥ 0, not 1.5/],
  [() => new FDLSR(0.1), "INVALID_OPTION", /must be an object/],
  [() => new FDLSR().fit(iris.X, iris.y, { onprogress() {} }), "INVALID_OPTION", /Did you mean "onProgress"/],
  [() => accuracy(["1", "2"], [1, 2]), "INVALID_INPUT", /"1" where the model says 1/],
])("%s names the cause", expectError);

test("an option given as undefined takes its default", () => {
  expect(new FDLSR({ ridgePenalty: undefined }).options.ridgePenalty).toBe(0.01);
});

test("classes are ordered with numerals by value, then words", () => {
  const y = iris.y.map((_, row) => ["b", "10", "2", "a"][row % 4]);
  expect(new LDA().fit(iris.X, y).classes).toEqual(["2", "10", "a", "b"]);
});

onBothBackends("input", () => {
  test("may be a view of shared memory, or come from another realm", () => {
    const shared = new Float64Array(new SharedArrayBuffer(32), 16, 2);
    shared.set([3, 4]);
    for (const data of [shared, runInNewContext("Float64Array.of(3, 4)")]) {
      expect(new Normalizer().fitTransform(new Matrix(1, 2, data)).get(0, 1)).toBeCloseTo(0.8, 15);
    }
  });

  test("is refused above the memory limit, which can be raised", async () => {
    await init({ memoryLimit: 10_000 });
    expectError(
      () => new LDA().fit(iris.X, iris.y),
      "MEMORY_LIMIT",
      /150 rows of 4 features needs about .* limit is 10 kB/,
    );
    await init({ memoryLimit: 1e9 });
    expect(new LDA().fit(iris.X, iris.y).isFitted).toBe(true);
  });
});
