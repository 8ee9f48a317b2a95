import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { beforeEach, expect, test } from "vitest";
import { encodeDataset } from "../../src/index.js";
import { blobs, mapValues } from "../support/data.js";
import { planted } from "../support/planted.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";

let folder: string;
beforeEach(() => {
  folder = scratchFolder();
});
const pathOf = (name) => join(folder, name);

function written(name, content) {
  writeFileSync(pathOf(name), typeof content === "string" ? content : encodeDataset(content, name.split(".")[1]));
  return pathOf(name);
}

const [train, fresh] = [1, 2].map((seed) => planted({ features: 200, shift: 2, seed }));
const agreeing = ({ predictions }) => predictions.filter((label, row) => label === fresh.y[row]).length / 60;

test.each([
  ["csv", true],
  ["npz", true],
  ["npz", false],
])("the model of a panel from a .%s file (names: %s) takes the whole width, or its columns alone", (type, hasNames) => {
  const model = pathOf("panel.model");
  const file = (name, data) =>
    written(`${name}.${type}`, { ...data, featureNames: hasNames ? data.featureNames : undefined });
  const { features, size } = subspaceJson("select", file("train", train), "--top", "5", "-o", model);
  const columns = features.map(({ index }) => index);
  expect([size, columns.filter((column) => column < 20).length]).toEqual([5, 5]);
  const narrow = { X: fresh.X.selectColumns(columns), y: [], featureNames: columns.map((at) => `gene${at}`) };
  const [whole, alone] = [fresh, narrow].map((data, k) => subspaceJson("predict", model, file(`new${k}`, data)));
  expect(alone.predictions).toEqual(whole.predictions);
  expect(agreeing(whole)).toBeGreaterThan(0.9);
  const short = { X: narrow.X.selectColumns([0, 1, 2]), y: [], featureNames: narrow.featureNames.slice(0, 3) };
  expect(subspace("predict", model, file("short", short)).status).not.toBe(0);
});

test("a panel may hold a column of text and one with gaps", () => {
  const rows = train.y.map((label, row) => {
    const site = row % 10 === 0 ? "east" : label === "ill" ? "north" : "west";
    return [train.X.get(row, 50), site, row % 9 === 0 ? "" : train.X.get(row, 3), label];
  });
  const data = written("mixed.csv", [["noise", "site", "marker", "class"], ...rows].join("\n"));
  const { features } = subspaceJson("select", data, "--top", "2", "-o", pathOf("mixed.model"));
  expect(features).toMatchObject([{ name: "site", category: "north", higherIn: "ill" }, { name: "marker" }]);
  const unseen = written("unseen.csv", "marker,site\n,north\n5,west\n");
  expect(subspaceJson("predict", pathOf("mixed.model"), unseen).predictions).toEqual(["ill", "well"]);
});

test("on noise the verdict says so, and the table has every feature", () => {
  const noise = written("noise.csv", planted({ features: 200, informative: 0 }));
  const { stdout } = subspace("select", noise, "-o", pathOf("table.csv"));
  expect(stdout).toMatch(/0 of 200 features at q < 0\.05[\s\S]*The model is no better than chance/);
  const lines = readFileSync(pathOf("table.csv"), "utf8").trim().split("\n");
  expect([lines[0], lines.length]).toEqual([
    "rank,feature,inPanel,higherIn,lowerIn,effect,statistic,pValue,qValue,frequency",
    201,
  ]);
});

test("a panel can be ranked by a selector, and its flags do not go with --method", () => {
  const data = written("small.csv", planted({ rows: 24, features: 30, shift: 2 }));
  expect(subspaceJson("select", data, "--by", "l21sda", "--set", "maxIter=3", "--repeats", "1").rankedBy).toBe(
    "L21SDA",
  );
  expect(subspace("select", data, "--log", "-m", "L21SDA").stderr).toMatch(/--log.* cannot be used with .*--method/);
  expect(subspace("select", data, "--set", "maxIter=3").stderr).toMatch(/--set needs --method or --by/);
});

test("predict --unknown refuses the rows at or below that typicality, and only for a model that can tell", () => {
  const [known, model] = [blobs({ rows: 45 }), pathOf("auto.model")];
  subspaceJson("compare", written("known.csv", known), "--holdout", "0", "-o", model);
  const { X, y } = blobs({ rows: 30, seed: 2 });
  const mixed = {
    X: mapValues(X, (value, at) => (at < 120 ? -value : value)),
    y: y.map((label, row) => (row < 10 ? 9 : label)),
  };
  const path = written("strangers.csv", mixed);
  const { predictions, typicality } = subspaceJson("predict", model, path, "--unknown", "0.1");
  expect(predictions).toEqual(typicality.map((share, row) => (share <= 0.1 ? "unknown" : y[row])));
  expect(predictions.slice(0, 10)).toEqual(Array(10).fill("unknown"));
  const right = predictions.filter((label, row) => row < 10 || label === y[row]).length;
  expect(right).toBeGreaterThanOrEqual(25);
  const { stdout, stderr } = subspace("predict", model, path, "--unknown", "0.1", "--details");
  expect(stdout).toMatch(/^id,prediction,label,p\(0\),p\(1\),p\(2\),typicality\n1,unknown,9,/);
  expect(stderr).toContain(`${((100 * right) / 30).toFixed(1)} % agree`);
  expect(subspace("predict", model, path, "--unknown", "10").stderr).toMatch(/a share from 0 to below 1/);
  subspaceJson("fit", pathOf("known.csv"), "-m", "LDA", "-o", pathOf("lda.model"));
  expect(subspace("predict", pathOf("lda.model"), path, "--unknown", "0.1").stderr).toMatch(/Only an AutoClassifier/);
});
