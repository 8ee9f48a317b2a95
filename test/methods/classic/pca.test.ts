import { Matrix as Dense } from "ml-matrix";
import { expect, test } from "vitest";
import { PCA } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { blobs, dense, digits, iris, mapValues } from "../../support/data.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

onBothBackends("PCA", () => {
  test.each(realSplits)("agrees with scikit-learn on $name", ({ X, T }) => {
    const expected = python(
      `
      from sklearn.decomposition import PCA
      model = PCA(8, svd_solver="full", whiten=True).fit(X)
      signs = np.sign(model.components_[range(8), np.abs(model.components_).argmax(1)])
      result = dict(axes=model.components_ * signs[:, None], Z=model.transform(T) * signs,
                    variance=model.explained_variance_, ratio=model.explained_variance_ratio_,
                    count=PCA(0.95).fit(X).n_components_)`,
      { X, T },
    );
    const model = new PCA({ nComponents: 8, whiten: true }).fit(X);
    expectClose(model.components, expected.axes, 1e-7);
    expectClose(model.transform(T), expected.Z, 1e-7);
    expectClose(model.explainedVariance, expected.variance);
    expectClose(model.explainedVarianceRatio, expected.ratio);
    expect(new PCA({ energy: 0.95 }).fit(X).components.rows).toBe(expected.count);
  });

  test("keeps the directions that have variance, unless it is asked for more", () => {
    const { X } = blobs({ rows: 10, features: 30 });
    expect(new PCA().fitTransform(X).cols).toBe(9);
    // Three of the 64 pixels are always blank.
    expect(new PCA().fitTransform(digits.X).cols).toBe(61);
    for (const [rows, nComponents] of [
      [X, 10],
      [digits.X, 64],
    ]) {
      const model = new PCA({ nComponents, whiten: true }).fit(rows);
      const axes = dense(model.components);
      expectClose(axes.mmul(axes.transpose()), Dense.eye(nComponents));
      expect(model.explainedVariance.at(-1)).toBe(0);
      expect(model.transform(rows).cols).toBe(nComponents);
    }
  });

  test("keeps its digits under a large offset", () => {
    const shifted = mapValues(iris.X, (value) => value + 1e8);
    expectClose(new PCA().fitTransform(shifted), new PCA().fitTransform(iris.X), 1e-7);
  });

  test("refuses what it cannot give", () => {
    expectError(() => new PCA({ nComponents: 5 }).fit(iris.X), "INVALID_OPTION", /is 5, but .* at most 4/);
    expectError(() => new PCA({ nComponents: 2, energy: 0.9 }), "INVALID_OPTION", /not both/);
    expectError(() => new PCA().fit([[1, 2]]), "DEGENERATE_DATA", /no variance/);
  });
});
