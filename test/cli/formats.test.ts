import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { readDataset, readViews, writeDataset } from "../../src/node.js";
import { blobs } from "../support/data.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";

const fixture = (name) => at(`test/data/formats/${name}`);
const piped = (input, ...args) =>
  spawnSync(process.execPath, [at("dist/bundled/subspace.js"), ...args], { input, encoding: "utf8" });

test("- is standard input, in any format", () => {
  const { stdout } = piped(gzipSync(readFileSync(fixture("book.xlsx"))), "inspect", "-", "--sheet", "Old", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ rows: 2, featureNames: ["p", "q"] });
  expect(piped("", "inspect", "-")).toMatchObject({ status: 1, stderr: "error: standard input: it is empty.\n" });
});

test("a model learns from the training part, answers for the test part, and writes by extension", async () => {
  const folder = scratchFolder();
  const [model, data] = [join(folder, "model"), join(folder, "split.json")];
  const split = {
    X_train: [
      [0, 1],
      [1, 0],
      [9, 8],
      [8, 9],
    ],
    y_train: ["=a", "=a", "b", "b"],
  };
  writeFileSync(
    data,
    JSON.stringify({
      ...split,
      X_test: [
        [9, 9],
        [0, 0],
        [1, 1],
      ],
      y_test: ["b", "=a", "b"],
    }),
  );
  expect(
    subspaceJson(
      "fit",
      data,
      "-m",
      "PCA",
      "--classifier",
      "KNeighborsClassifier",
      "--set",
      "classifier.nNeighbors=1",
      "-o",
      model,
    ).rows,
  ).toBe(4);
  expect(subspace("predict", model, data)).toMatchObject({
    stdout: "b\n'=a\n'=a\n",
    stderr: expect.stringMatching(/The test part \(X_test and y_test\) was read[\s\S]*66.7 % agree/),
  });

  const output = (command, name) => {
    expect(subspace(command, model, data, "-o", join(folder, name)).status).toBe(0);
    return join(folder, name);
  };
  expect(JSON.parse(readFileSync(output("predict", "p.json"), "utf8"))).toEqual({
    predictions: ["b", "=a", "=a"],
    ids: ["1", "2", "3"],
    warnings: [],
  });
  const fromNumpy = await readDataset(output("transform", "z.npy"), { y: output("predict", "p.npy") });
  const fromJson = await readDataset(output("transform", "z.json"));
  expect([fromNumpy.X, fromNumpy.y, fromJson.y]).toEqual([fromJson.X, ["b", "=a", "=a"], ["b", "=a", "b"]]);
});

test.each(["npz", "npy", "json"])("a large .%s file is read whole", async (format) => {
  const { X, y } = blobs({ rows: 300, features: 500 });
  const path = join(scratchFolder(), `large.${format}`);
  await writeDataset(path, { X, y });
  expect((await readDataset(path, { label: false })).X.toArray()).toEqual(X.toArray());
});

test("views keep their test part", async () => {
  const path = fixture("split.npz");
  const testRows = async (sources) => (await readViews(sources)).test.X.toArray();
  expect(await testRows([path, "3", "1"])).toEqual([
    [-2, 2.5],
    [7, 1],
  ]);
  expect((await testRows([`${path}:x_train`, `${path}:x_train`]))[0]).toEqual([2.5, 1, -2, 2.5, 1, -2]);
});
