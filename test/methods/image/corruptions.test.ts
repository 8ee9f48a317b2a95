import { describe, expect, test } from "vitest";
import { addGaussianNoise, addSaltAndPepper, Matrix, occludeBlocks } from "../../../src/index.js";
import { expectError } from "../../support/assertions.js";
import { mapValues, range } from "../../support/data.js";

const imageShape = [8, 12];
// Grey images, but for one pixel of 10 and one of 30 that set the range.
const X = mapValues(new Matrix(400, 96), (_, i) => [10, 30][i] ?? 20);
const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;
const changes = (Y) => [...Y.data].filter((value, i) => value !== X.data[i]);
const changedRows = (Y) => range(X.rows).filter((row) => Y.row(row).some((value, j) => value !== X.get(row, j)));

/** The rectangle around what changed in each plain grey image, and the values in it. */
function blocks(options) {
  return occludeBlocks(X, { imageShape, ...options })
    .toArray()
    .slice(1)
    .map((image) => {
      const pixels = range(96).filter((pixel) => image[pixel] !== 20);
      const [lines, places] = [pixels.map((pixel) => Math.floor(pixel / 12)), pixels.map((pixel) => pixel % 12)];
      const [top, left] = [Math.min(...lines), Math.min(...places)];
      const [height, width] = [Math.max(...lines) - top + 1, Math.max(...places) - left + 1];
      return { top, left, height, width, values: pixels.map((pixel) => image[pixel]) };
    });
}

describe.each([
  ["occludeBlocks", (rows, options = {}) => occludeBlocks(rows, { imageShape, size: 3, ...options })],
  ["addSaltAndPepper", (rows, options = {}) => addSaltAndPepper(rows, { density: 0.3, ...options })],
  ["addGaussianNoise", (rows, options = {}) => addGaussianNoise(rows, { standardDeviation: 15, ...options })],
])("%s", (name, corrupt) => {
  test("returns a new matrix that depends only on the seed", () => {
    const copy = Matrix.from(X);
    const result = corrupt(copy, { seed: 3 });
    expect(copy.data).toEqual(X.data);
    expect(result).toBeInstanceOf(Matrix);
    expect(corrupt(X.toArray(), { seed: 3 }).data).toEqual(result.data);
    expect(changes(corrupt(X, { seed: 4 })).join()).not.toBe(changes(result).join());
  });

  test("corrupts the stated share of the rows, and a larger share only adds to them", () => {
    const counts = [0, 0.25, 1, undefined].map((share) => changedRows(corrupt(X, { share })).length);
    expect(counts).toEqual([0, 100, 400, 400]);
    const [few, many] = [0.1, 0.5].map((share) => corrupt(X, { share }));
    const rows = changedRows(few);
    expect(rows).not.toEqual(range(40));
    expect(many.selectRows(rows)).toEqual(few.selectRows(rows));
  });

  test.each([
    [undefined, 10, 30],
    [[-5, 40], -5, 40],
  ])("fills the range, given %j", (range, least, most) => {
    const values = changes(corrupt(X, { range })).sort((a, b) => a - b);
    for (const gap of [values[0] - least, most - values.at(-1)]) {
      expect(gap).toBeGreaterThanOrEqual(0);
      expect(gap).toBeLessThan(1);
    }
  });

  test("names the cause of bad input", () => {
    for (const options of [{ share: 1.5 }, { seed: -1 }, { range: [2, 1] }, { range: [0, Infinity] }, { range: 1 }]) {
      expectError(() => corrupt(X, options), "INVALID_OPTION", `${Object.keys(options)} of ${name}`);
    }
    expectError(() => corrupt(X, { shares: 1 }), "INVALID_OPTION", /Did you mean/);
    expectError(() => corrupt([[1, Number.NaN]]), "INVALID_INPUT", /NaN at row 0, column 1/);
    expectError(() => corrupt([]), "INVALID_INPUT", /empty/);
  });
});

describe("occludeBlocks", () => {
  test("one size gives full squares, which reach every place in the image", () => {
    const found = blocks({ size: 3 });
    for (const { height, width, values } of found) expect([height, width, values.length]).toEqual([3, 3, 9]);
    expect(new Set(found.map(({ top }) => top))).toEqual(new Set(range(6)));
    expect(new Set(found.map(({ left }) => left))).toEqual(new Set(range(10)));
  });

  test("a range of sizes gives full rectangles with every pair of sides", () => {
    const found = blocks({ size: [7, 8] });
    for (const { height, width, values } of found) expect(values).toHaveLength(height * width);
    expect(new Set(found.map(({ height, width }) => `${height}×${width}`))).toEqual(
      new Set(["7×7", "7×8", "8×7", "8×8"]),
    );
  });

  test("each fill has its own pattern", () => {
    const levels = (fill) => new Set(blocks({ size: 6, fill }).map(({ values }) => new Set(values).size));
    const values = (fill) => blocks({ size: 6, fill }).flatMap(({ values }) => values);
    expect(["grey", "noise", "dots"].map(levels)).toEqual([new Set([1]), new Set([36]), new Set([2])]);
    expect(new Set(values("grey")).size).toBe(399);
    expect(new Set(values("dots"))).toEqual(new Set([10, 30]));
    expect(new Set(values(0))).toEqual(new Set([0]));
    for (const fill of ["noise", "dots"]) expect(mean(values(fill))).toBeCloseTo(20, 0);
  });

  test("it refuses blocks and shapes that do not fit", () => {
    const refuses = (options, code, message) =>
      expectError(() => occludeBlocks(X, { imageShape, size: 3, ...options }), code, message);
    refuses({ size: [2, 9] }, "INVALID_OPTION", /at most 8, the shorter side/);
    for (const size of [0, 2.5, [4, 2], undefined]) refuses({ size }, "INVALID_OPTION", /size of occludeBlocks/);
    refuses({ fill: "pink" }, "INVALID_OPTION", /"dots", or a number/);
    refuses({ imageShape: [8, 8] }, "SHAPE_MISMATCH", /96 columns/);
  });
});

test("salt and pepper replaces the stated density of values, half by each", () => {
  const values = changes(addSaltAndPepper(X, { density: 0.2 }));
  expect(new Set(values)).toEqual(new Set([10, 30]));
  expect(values.length / X.data.length).toBeCloseTo(0.2, 2);
  expect(mean(values)).toBeCloseTo(20, 0);
  expectError(() => addSaltAndPepper(X, { density: 2 }), "INVALID_OPTION", /density/);
});

test("unclipped Gaussian noise has the moments of a normal distribution", () => {
  const noise = addGaussianNoise(X, { standardDeviation: 50, clip: false }).data.map((v, i) => (v - X.data[i]) / 50);
  const moment = (order) => mean(noise.map((value) => value ** order));
  expect([1, 2, 4].map(moment)).toEqual([expect.closeTo(0, 1), expect.closeTo(1, 1), expect.closeTo(3, 0)]);
  expectError(() => addGaussianNoise(X, { standardDeviation: -1 }), "INVALID_OPTION", /standardDeviation/);
  expectError(() => addGaussianNoise(X, { standardDeviation: 1e308, clip: false }), "NUMERICAL_FAILURE", /overflow/);
});
