import { expect, test } from "vitest";
import { KNeighborsClassifier } from "../../../src/index.js";
import { expectClose, expectError } from "../../support/assertions.js";
import { onBothBackends } from "../../support/backends.js";
import { python } from "../../support/python.js";
import { realSplits } from "../../support/real-splits.js";

const SETTINGS = [
  { nNeighbors: 1, weights: "uniform", metric: "euclidean" },
  { nNeighbors: 5, weights: "uniform", metric: "euclidean" },
  { nNeighbors: 4, weights: "distance", metric: "euclidean" },
  { nNeighbors: 3, weights: "distance", metric: "cosine" },
];

onBothBackends("KNeighborsClassifier", () => {
  test.each(realSplits)("agrees with scikit-learn on $name", ({ X, y, T }) => {
    // Where the last neighbour ties with the next, scikit-learn's choice is unspecified.
    const expected = python(
      `
      from sklearn.neighbors import KNeighborsClassifier
      result = []
      for s in settings:
          k = s["nNeighbors"]
          model = KNeighborsClassifier(k, weights=s["weights"], metric=s["metric"]).fit(X, y)
          distances = model.kneighbors(T, k + 1)[0]
          rows = np.flatnonzero(distances[:, k] - distances[:, k - 1] > 1e-9)
          result.append([rows, model.predict(T[rows]), model.predict_proba(T[rows])])`,
      { X, y, T, settings: SETTINGS },
    );
    for (const [i, [rows, labels, shares]] of expected.entries()) {
      const model = new KNeighborsClassifier(SETTINGS[i]).fit(X, y);
      expect(rows.length).toBeGreaterThan(0.95 * T.rows);
      expect(model.predict(T.selectRows(rows))).toEqual(labels);
      expectClose(model.predictProba(T.selectRows(rows)), shares, 1e-8);
    }
  });

  test("an exact match takes the whole vote when votes go by distance", () => {
    const model = new KNeighborsClassifier({ nNeighbors: 3, weights: "distance" }).fit(
      [[0], [1], [2]],
      ["a", "b", "b"],
    );
    expect(model.predictProba([[0]]).toArray()).toEqual([[1, 0]]);
  });

  test("refuses more neighbours than rows", () => {
    expectError(() => new KNeighborsClassifier().fit([[0], [1]], [0, 1]), "INVALID_OPTION", /nNeighbors .* at most 2/);
  });
});
