import { test } from "vitest";
import { LPP } from "../../../src/index.js";
import { expectError, expectSameGeometry } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { mapValues, standardized, wine } from "../../support/data.js";
import { python } from "../../support/python.js";

const { X } = standardized(wine);

onBothBackends("LPP", () => {
  test.each(["heat", "uniform"])("with %s weights it solves the d×d eigenproblem of the paper", (weights) => {
    const expected = python(
      `
      from scipy.linalg import eigh
      from sklearn.neighbors import kneighbors_graph
      D = kneighbors_graph(X, 5, mode="distance").toarray() ** 2
      W = (D > 0) * (np.exp(-D / D[D > 0].mean()) if weights == "heat" else 1.0)
      W = np.maximum(W, W.T)
      degrees = W.sum(1)
      Z = X - np.average(X, 0, degrees)
      result = Z @ eigh(Z.T @ (np.diag(degrees) - W) @ Z, Z.T * degrees @ Z)[1][:, :3]`,
      { X, weights },
    );
    expectSameGeometry(new LPP({ nComponents: 3, pcaEnergy: 1, weights }).fitTransform(X), expected);
  });

  test("it is free of the data's scale and offset", () => {
    const embed = (rows) => new LPP({ nComponents: 2 }).fitTransform(rows);
    expectSameGeometry(embed(mapValues(X, (value) => 255 * value + 3)), embed(X));
  });

  test("it refuses what it cannot give", () => {
    expectError(() => new LPP({ nComponents: 14 }).fit(X), "INVALID_OPTION", /nComponents is 14/);
    expectError(() => new LPP({ heatWidth: 1e-9 }).fit(X), "INVALID_OPTION", /heatWidth/);
  });
});
