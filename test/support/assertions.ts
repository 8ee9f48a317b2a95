import { expect } from "vitest";
import { SubspaceError } from "../../src/index.js";

function flatten(value) {
  if (typeof value === "number") return [value];
  if (typeof value.to1DArray === "function") return value.to1DArray();
  return "data" in value ? value.data : Array.from(value).flatMap((item) => Array.from(flatten(item)));
}

/** The largest difference, relative to the largest expected magnitude. Takes numbers, lists and matrices. */
export function relativeError(actual, expected, floor = Number.MIN_VALUE) {
  const [a, b] = [flatten(actual), flatten(expected)];
  expect(a.length).toBe(b.length);
  expect(b.length).toBeGreaterThan(0);
  let [difference, size] = [0, floor];
  for (let i = 0; i < b.length; i++) {
    difference = Math.max(difference, Math.abs(a[i] - b[i]));
    size = Math.max(size, Math.abs(b[i]));
  }
  return difference / size;
}

/** `floor` is the least magnitude to measure against, for an expected value that may be zero. */
export function expectClose(actual, expected, tolerance = 1e-10, floor = undefined) {
  expect(relativeError(actual, expected, floor)).toBeLessThanOrEqual(tolerance);
}

/** By plain loops, so that it does not rest on the code under test. */
export function rowDistances(matrix) {
  const rows = matrix.toArray?.() ?? matrix.to2DArray?.() ?? matrix;
  const between = (a, b) => Math.sqrt(a.reduce((sum, value, j) => sum + (value - b[j]) ** 2, 0));
  return rows.flatMap((a, i) => rows.slice(0, i).map((b) => between(a, b)));
}

/** For embeddings that are defined only up to rotation, reflection and shift. */
export function expectSameGeometry(actual, expected, tolerance = 1e-8) {
  expectClose(rowDistances(actual), rowDistances(expected), tolerance);
}

export function expectNeverRises(history, slack = 1e-12) {
  expect(history.length).toBeGreaterThan(1);
  for (let i = 1; i < history.length; i++) {
    expect(history[i]).toBeLessThanOrEqual(history[i - 1] + slack * Math.abs(history[i - 1]));
  }
}

export function expectError(action, code, message) {
  let thrown: unknown;
  try {
    action();
  } catch (error) {
    thrown = error;
  }
  expect(thrown).toBeInstanceOf(SubspaceError);
  expect(thrown).toMatchObject({ code, message: expect.stringMatching(message) });
}
