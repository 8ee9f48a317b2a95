// Checks that the row-sparse methods share.
import { expect } from "vitest";
import { expectSameGeometry } from "./assertions.js";
import { benchmarkSet, firstSplit, mapValues, percentCorrect, randomMatrix, range, unitLength } from "./data.js";
import { python } from "./python.js";

/** Three classes that differ in columns 4 and 17 alone, among 28 columns of noise. */
export function expectToFindInformativeFeatures(model) {
  const y = range(120).map((row) => row % 3);
  const X = mapValues(randomMatrix(120, 30), (noise, i) => {
    return noise + (i % 30 === [4, 17][y[Math.floor(i / 30)]] ? 4 : 0);
  });
  expect(new Set(model.fit(X, y).selectedFeatures.slice(0, 2))).toEqual(new Set([4, 17]));
}

export function expectFreeOfScaleAndOffset(model, { X, y }) {
  const moved = mapValues(X, (value) => 255 * value + 3);
  expectSameGeometry(model.fitTransform(moved, y), model.fitTransform(X, y));
}

/** Two classes with one mean. */
export const exclusiveOr = {
  X: range(16).map((row) => [row % 2, (row >> 1) % 2]),
  y: range(16).map((row) => (row + (row >> 1)) % 2),
};

export const yaleSplit = () => firstSplit(unitLength(benchmarkSet("Yale")));

/** The prototypes call the absolute weight `penalty`. */
export function expectPrototypeGeometry(module, Method, options, { train, test }) {
  const { sparsityPenalty: penalty, ...rest } = options;
  const code = `import ${module}\nresult = ${module}.${Method.name}(**options).fit(X, y).transform(T)`;
  const expected = python(code, { X: train.X, y: train.y, T: test.X, options: { ...rest, penalty } });
  expectSameGeometry(new Method(options).fit(train.X, train.y).transform(test.X), expected, 1e-6);
}

export function expectAccuracy(model, name, figure) {
  expect(percentCorrect(model, unitLength(benchmarkSet(name)))).toBeCloseTo(figure, 0);
}
