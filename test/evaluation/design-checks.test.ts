import { expect, test } from "vitest";
import { checkDesign } from "../../src/evaluation/design-checks.js";
import { crossValidate, gridSearch, KNeighborsClassifier, LDA, Matrix } from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { randomMatrix, range, wine } from "../support/data.js";
import { leaves } from "../workflow/support.js";

const sized = (...sizes) => sizes.flatMap((size, k) => Array(size).fill("abc"[k]));
const noise = (y) => ({ X: randomMatrix(y.length, 30), y });
const validate = ({ X, y }, options = {}) => crossValidate(new LDA(), X, y, options);

test("ordinary designs, and two rows of each person, give no warning", () => {
  for (const data of [wine, noise(sized(30, 10)), noise(range(40).map((row) => row >> 1))])
    expect(checkDesign(data)).toEqual({ groups: undefined, warnings: [] });
  expect(checkDesign(noise(range(40).map((row) => 0.5 + (row % 4)))).warnings).toEqual([]);
});

test("a continuous target is refused, but a gallery only warned of", () => {
  expectError(() => validate(noise(range(60).map(Math.sqrt))), "DEGENERATE_DATA", /continuous: 60 values in 60 rows/);
  expect(checkDesign(noise(range(20))).warnings).toEqual([expect.stringMatching(/look continuous/)]);
  expect(checkDesign(noise(range(20).map((id) => `p${id}`))).warnings).toEqual([
    expect.stringMatching(/20 classes, such as "p0", have only one row/),
  ]);
});

test("cross-validation and search warn of a rare class", () => {
  const { X, y } = noise(sized(40, 2));
  const expected = [expect.stringMatching(/"a" has 40 rows, and "b" has 2.* 95.2 % right.*balancedAccuracy/)];
  expect(validate({ X, y }).warnings).toEqual(expected);
  expect(gridSearch(new KNeighborsClassifier(), X, y, { grid: { nNeighbors: [1, 3] } }).warnings).toEqual(expected);
});

test("a class of one row or one group is named, unless it always trains", () => {
  const data = noise(sized(30, 1));
  expectError(() => checkDesign(data), "DEGENERATE_DATA", /Class "b" has only one row/);
  expectError(() => validate(data), "DEGENERATE_DATA", /Class "b" has only one row/);
  const groups = range(35).map((row) => Math.floor(row / 5));
  expectError(() => validate(noise(sized(30, 5)), { groups }), "DEGENERATE_DATA", /"b" has only one group/);
  expect(validate(data, { splits: [{ train: range(31).slice(5), test: range(5) }] }).predictions[0]).toHaveLength(5);
  const splits = [{ train: range(10), test: [10, 31] }];
  expectError(() => validate(noise(sized(30, 5)), { splits }), "DEGENERATE_DATA", /trains on class "a" alone/);
});

test("identical rows are grouped, and cross-validation warns only if its splits part them", () => {
  const { X, y, leafOf } = leaves({ error: 0 });
  expect(checkDesign({ X, y })).toEqual({
    groups: leafOf.map((leaf) => 3 * leaf),
    warnings: [expect.stringMatching(/48 rows in 16 sets.*kept together/)],
  });
  expect(checkDesign({ X, y, groups: range(48) }).groups).toBeUndefined();
  expect(validate({ X, y }).warnings).toEqual([expect.stringMatching(/identical.*too high/)]);
  expect(validate({ X, y }, { groups: leafOf }).warnings).toEqual([]);
});

test("equal rows of a few discrete features are distinct samples", () => {
  const X = Matrix.from(range(40).map((row) => [row % 2, row % 3]));
  expect(checkDesign({ X, y: sized(20, 20) })).toEqual({ groups: undefined, warnings: [] });
});
