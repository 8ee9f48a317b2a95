import { SVD } from "ml-matrix";
import { expect, test } from "vitest";
import { Random } from "../../../src/core/random.js";
import { linalg, RobustPCA } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { dense, mapValues, randomMatrix } from "../../support/data.js";

/** A matrix of rank 3 with gross errors in a twentieth of its entries. */
function planted(rows, cols) {
  const random = new Random(5);
  const clean = dense(randomMatrix(rows, 3)).mmul(dense(randomMatrix(3, cols, 2)));
  const errors = mapValues(randomMatrix(rows, cols, 3), (value) => (random.uniform() < 0.05 ? 20 * value : 0));
  return { clean, errors, X: dense(errors).add(clean) };
}

onBothBackends("RobustPCA", () => {
  test.each([
    [120, 70],
    [70, 120],
  ])("it recovers a planted low-rank matrix and its errors exactly (%i×%i)", (rows, cols) => {
    const { clean, errors, X } = planted(rows, cols);
    const model = new RobustPCA().fit(X);
    expect([model.converged, model.components.rows]).toEqual([true, 3]);
    expectClose(model.lowRank, clean, 1e-5);
    expectClose(model.sparse, errors, 1e-5);
    expectSameGeometry(model.transform(clean), clean, 1e-6);
    const nuclearNorm = new SVD(clean, { autoTranspose: true }).diagonal.reduce((sum, value) => sum + value);
    expectClose(model.history.at(-1), nuclearNorm + dense(errors).abs().sum() / Math.sqrt(120), 1e-6);
  });

  test("the split scales with the data", () => {
    const { X } = planted(40, 30);
    const [small, large] = [X, X.clone().mul(255)].map((rows) => new RobustPCA().fit(rows).lowRank);
    expectClose(
      large,
      mapValues(small, (value) => 255 * value),
      1e-7,
    );
  });

  test("it refuses what it cannot give", () => {
    const { X } = planted(120, 70);
    expect(linalg.gram(new RobustPCA({ nComponents: 2 }).fit(X).components).rows).toBe(2);
    expectError(() => new RobustPCA({ nComponents: 4 }).fit(X), "INVALID_OPTION", /at most 3/);
    expectError(() => new RobustPCA({ noisePenalty: 1e-4 }).fit(X), "DEGENERATE_DATA", /Raise noisePenalty/);
  });
});
