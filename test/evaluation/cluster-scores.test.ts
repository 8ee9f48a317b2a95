import { expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import { adjustedRandIndex, clusteringAccuracy, normalizedMutualInfo } from "../../src/index.js";
import { expectClose, expectError } from "../support/assertions.js";
import { range } from "../support/data.js";
import { python } from "../support/python.js";

const AVERAGES = ["arithmetic", "geometric", "max", "min"];

test("the scores agree with scikit-learn and SciPy, on partitions of any shape", () => {
  const random = new Random(4);
  const draw = (parts) => range(60).map(() => random.integer(parts));
  const pairs = [
    ...range(60).map(() => [draw(1 + random.integer(12)), draw(1 + random.integer(12))]),
    [range(60), range(60)],
    [draw(1), draw(1)],
    [draw(1), range(60)],
  ];
  const expected = python(
    `
    from scipy.optimize import linear_sum_assignment
    from sklearn.metrics import cluster
    result = []
    for a, b in pairs:
        table = cluster.contingency_matrix(a, b)
        result.append([table[linear_sum_assignment(-table)].sum() / len(a), cluster.adjusted_rand_score(a, b),
                       *(cluster.normalized_mutual_info_score(a, b, average_method=name) for name in averages)])`,
    { pairs, averages: AVERAGES },
  );
  const scoresOf = ([a, b]) => [
    clusteringAccuracy(a, b),
    adjustedRandIndex(a, b),
    ...AVERAGES.map((average) => normalizedMutualInfo(a, b, { average })),
  ];
  expectClose(pairs.map(scoresOf), expected, 1e-12);
});

test("they take any labels, and name a mismatch", () => {
  for (const score of [clusteringAccuracy, adjustedRandIndex, normalizedMutualInfo]) {
    expect(score(["a", "a", "b"], [7, 7, 0])).toBeCloseTo(1, 14);
    expectError(() => score([1, 2], [1]), "SHAPE_MISMATCH", /2 labels/);
    expectError(() => score([], []), "INVALID_INPUT", /no labels/);
  }
});
