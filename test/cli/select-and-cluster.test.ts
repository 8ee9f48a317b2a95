import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { KMeans, LSPE } from "../../src/index.js";
import { iris, wine } from "../support/data.js";
import { declared } from "../support/examples.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";

const [IRIS, WINE] = [at("test/data/iris.csv"), at("test/data/wine.csv")];

function unlabelledIris() {
  const path = join(scratchFolder(), "rows.csv");
  writeFileSync(path, iris.X.toArray().join("\n"));
  return path;
}

test("select prints the library's choice by column name", () => {
  const { selectedFeatures, featureScores } = new LSPE({ nFeatures: 3 }).fit(wine.X);
  const { stdout } = subspace("select", WINE, "-m", "LSPE", "--top", "3");
  const rows = stdout
    .trim()
    .split("\n")
    .map((line) => line.split(","));
  expect(rows[0]).toEqual(["rank", "feature", "score"]);
  expect(rows.slice(1).map(([rank, name, score]) => [Number(rank), name, Number(score)])).toEqual(
    selectedFeatures.map((index, i) => [i + 1, wine.featureNames[index], expect.closeTo(featureScores[index], 9)]),
  );
});

test.each(declared.filter(({ roles }) => roles.includes("selector")))("select works with $name", ({ name }) => {
  const { features } = subspaceJson("select", WINE, "-m", name, "--scale", "standard", "--top", "4");
  expect(features.map(({ name }) => name)).toEqual(features.map(({ index }) => wine.featureNames[index]));
  expect(features).toHaveLength(4);
});

test("cluster scores against the labels, and takes their number for the clusters", () => {
  const { labels, scores } = subspaceJson("cluster", IRIS, "-m", "KMeans");
  expect(labels).toEqual(new KMeans({ nClusters: 3 }).fitPredict(iris.X));
  // The well-known figures of k-means on iris.
  expect(scores).toEqual({ accuracy: 134 / 150, nmi: expect.closeTo(0.758, 3), ari: expect.closeTo(0.73, 3) });
});

test("a file without labels keeps all its columns, for cluster and for fit", () => {
  const [data, model] = [unlabelledIris(), join(scratchFolder(), "model")];
  const expected = new KMeans({ nClusters: 3 }).fitPredict(iris.X);
  expect(subspace("cluster", data, "-m", "KMeans", "-k", "3").stdout).toBe(`${expected.join("\n")}\n`);
  subspaceJson("fit", data, "-m", "KMeans", "--set", "nClusters=3", "-o", model);
  expect(subspaceJson("predict", model, data).predictions).toEqual(expected);
  expect(subspace("cluster", data, "-m", "KMeans")).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/--clusters/),
  });
});

test.each([
  [["select", WINE, "-m", "PCA"], /not a selector. These are: .*LSPE/],
  [["select", WINE, "-m", "LSPE", "--top", "14"], /from 1 to 13/],
  [["cluster", WINE, "-m", "LDA"], /not a clusterer/],
  [["evaluate", WINE, "-m", "KMeans", "--set", "nClusters=3"], /subspace cluster/],
])("%j is wrong usage", (args, message) => {
  expect(subspace(...args)).toMatchObject({ status: 2, stdout: "", stderr: expect.stringMatching(message) });
});
