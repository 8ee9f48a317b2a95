import { expect, test } from "vitest";
import { CCA } from "../../../src/index.js";
import { expectClose, expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { dense, range, standardized, wine } from "../../support/data.js";
import { python } from "../../support/python.js";

const { X } = standardized(wine);
const columns = (first, end) => X.selectColumns(range(end).slice(first));
const [A, B] = [columns(0, 6), columns(6, 13)];

onBothBackends("CCA", () => {
  test("without a ridge it gives scikit-learn's canonical variates", () => {
    const [variates, correlations] = python(
      `
      from sklearn.cross_decomposition import CCA
      U, V = (Z / Z.std(0, ddof=1) for Z in CCA(3, tol=1e-18, max_iter=100000).fit_transform(A, B))
      result = [[U, V], (U * V).sum(0) / (len(U) - 1)]`,
      { A, B },
    );
    const model = new CCA({ nComponents: 3, regularization: 0 }).fit([A, B]);
    expectClose(model.correlations, correlations, 1e-8);
    for (const [view, rows] of [A, B].entries())
      expectSameGeometry(model.transformView(rows, view), variates[view], 1e-6);
    expectClose(
      model.transform([A, B]),
      dense(model.transformView(A, 0))
        .add(dense(model.transformView(B, 1)))
        .div(2),
    );
  });

  test("with three views and a ridge for each, it solves the generalised eigenproblem", () => {
    const regularization = [0.1, 1, 0];
    const expected = python(
      `
      from scipy.linalg import block_diag, eigh
      blocks = [V.T @ V for V in np.split(X, [4, 9], 1)]
      ridged = [C + r * np.trace(C) / len(C) * np.eye(len(C)) for C, r in zip(blocks, regularization)]
      W = eigh(X.T @ X - block_diag(*blocks), block_diag(*ridged))[1][:, -2:]
      result = X @ W * np.sqrt((len(X) - 1) / 3)`,
      { X, regularization },
    );
    expectSameGeometry(
      new CCA({ nComponents: 2, regularization }).fitTransform(X, undefined, { viewWidths: [4, 5, 4] }),
      expected,
    );
  });

  test("it refuses what it cannot give", () => {
    expectError(() => new CCA().fit(X), "DEGENERATE_DATA", /two views/);
    expectError(() => new CCA({ nComponents: 7 }).fit([A, B]), "INVALID_OPTION", /at most 6/);
    expectError(() => new CCA({ regularization: [1] }).fit([A, B]), "INVALID_OPTION", /1 value, but X has 2 views/);
    expectError(() => new CCA().fit([A, B]).transformView(A, 1), "SHAPE_MISMATCH", /6 columns, but view 1 has 7/);
    expect(new CCA().fitTransform([A, B]).cols).toBe(6);
  });
});
