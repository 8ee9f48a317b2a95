import { expect, test } from "vitest";
import { KernelPCA, PCA } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { iris, mapValues } from "../../support/data.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

onBothBackends("KernelPCA", () => {
  test.each(realSplits)("agrees with scikit-learn on $name", ({ X, T }) => {
    const gamma = X.rows / X.data.reduce((sum, value) => sum + value ** 2, 0);
    for (const [type, name] of [
      ["rbf", "rbf"],
      ["polynomial", "poly"],
    ]) {
      const [Z, eigenvalues] = python(
        `
        from sklearn.decomposition import KernelPCA
        model = KernelPCA(4, kernel=name, gamma=gamma, degree=2, eigen_solver="dense").fit(X)
        result = [model.transform(T), model.eigenvalues_]`,
        { X, T, name, gamma },
      );
      const model = new KernelPCA({ nComponents: 4, kernel: { type, gamma } }).fit(X);
      expectClose(model.transform(T), Z, 1e-7);
      expectClose(model.eigenvalues, eigenvalues);
    }
  });

  test("with a linear kernel it is PCA, whatever the offset", () => {
    const shifted = mapValues(iris.X, (value) => value + 1e8);
    expectSameGeometry(new KernelPCA({ kernel: "linear" }).fitTransform(shifted), new PCA().fitTransform(iris.X), 1e-7);
  });

  test("it refuses more components than the rank", () => {
    expectError(() => new KernelPCA({ kernel: "linear", nComponents: 5 }).fit(iris.X), "INVALID_OPTION", /at most 4/);
    expect(new KernelPCA({ nComponents: 5 }).fitTransform(iris.X).cols).toBe(5);
  });
});
