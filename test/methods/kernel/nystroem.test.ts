import { expect, test } from "vitest";
import { kernelMatrix, LDA, linalg, Nystroem, Pipeline } from "../../../src/index.js";
import { expectClose, expectError, relativeError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { iris, randomMatrix, standardized, wine } from "../../support/data.js";

const { X } = standardized(wine);
const kernel = { gamma: 0.02 };

onBothBackends("Nystroem", () => {
  test("its inner products approach the kernel, and equal it once every row is a landmark", () => {
    const error = (nComponents) =>
      relativeError(linalg.gram(new Nystroem({ kernel, nComponents }).fitTransform(X)), kernelMatrix(X, { kernel }));
    expect(error(80)).toBeLessThan(error(10) / 2);
    expect(error(178)).toBeLessThan(1e-8);
  });

  test("its width is the number of landmarks, even where their rank is less", () => {
    const features = new Nystroem({ kernel: "linear", nComponents: 20 }).fitTransform(iris.X);
    expect(features.cols).toBe(20);
    expectClose(linalg.gram(features), linalg.gram(iris.X));
  });

  test("the seed picks the landmarks", () => {
    const features = (seed) => new Nystroem({ nComponents: 10, seed }).fitTransform(X);
    expect(features(1)).toEqual(features(1));
    expect(features(1)).not.toEqual(features(2));
  });

  test("it takes a linear method to a ring of 100,000 rows", () => {
    const rows = randomMatrix(100_000, 2);
    const inside = rows.toArray().map(([a, b]) => Number(a * a + b * b < 2 * Math.LN2));
    const model = new Pipeline([new Nystroem({ nComponents: 50, kernel: { gammaScale: 2 } }), new LDA()]);
    expect(model.fit(rows, inside).score(rows, inside)).toBeGreaterThan(0.95);
    expect(new LDA().fit(rows, inside).score(rows, inside)).toBeLessThan(0.6);
  });

  test("it refuses what it cannot give", () => {
    expectError(() => new Nystroem({ nComponents: 200 }).fit(X), "INVALID_OPTION", /at most 178/);
    expectError(() => new Nystroem({ kernel: "precomputed" }), "INVALID_OPTION", /no precomputed/);
  });
});
