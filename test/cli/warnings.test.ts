import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";
import { hasShared, sharedPath } from "../support/shared-data.js";
import { csvOf, leaves, suffixed } from "../workflow/support.js";

const NEAREST = ["-m", "KNeighborsClassifier", "--set", "nNeighbors=1"];
const data = leaves({ count: 40 });
const LEAVES = data.leafOf.map((leaf) => `leaf${leaf}`);
const REPEATED = csvOf(data, { sample_id: LEAVES });
const SHARED_ID = [expect.stringMatching(/^120 samples, in 40 sets, share an id/)];

function write(content, name = "leaves.csv") {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

test.each([
  ["a repeated id", REPEATED, []],
  ["a suffix", csvOf(data, { sample_id: data.leafOf.map(suffixed) }), []],
  ["a patient", csvOf(data, { patient: LEAVES }), []],
  ["closeness, if asked", csvOf(data), ["--groups", "replicates"]],
])("replicates of noise that are known by %s score near chance", (_, content, flags) => {
  const { accuracy, warnings } = subspaceJson("evaluate", write(content), ...NEAREST, ...flags);
  expect(accuracy.mean).toBeLessThan(0.7);
  expect(warnings).toEqual([expect.stringContaining("kept together in every split")]);
});

test.skipIf(!hasShared).each(["id-repeats", "suffix"])("replicates-%s.csv scores near chance", (name) => {
  const file = sharedPath(`cases/replicates-${name}.csv`);
  expect(subspaceJson("evaluate", file, ...NEAREST, "--repeats", "10").accuracy.mean).toBeLessThan(0.7);
});

test.each([
  ["--groups", "none"],
  ["--train-per-class", "50"],
])("with %s %s the score is too high, and the twins are counted", (...flags) => {
  const { accuracy, warnings } = subspaceJson("evaluate", write(REPEATED), ...NEAREST, ...flags);
  expect(accuracy.mean).toBeGreaterThan(0.9);
  expect(warnings.at(-1)).toMatch(/^\d+ of \d+ test rows.* have a twin/);
});

test("a test file that repeats the training rows is told", () => {
  const file = write(csvOf(leaves({ times: 1 })));
  const { warnings } = subspaceJson("evaluate", file, ...NEAREST, "--test", file);
  expect(warnings).toEqual([expect.stringMatching(/^16 of 16 test rows have a twin/)]);
});

test("a column of groups may be called none, and may come on standard input", () => {
  const grouped = /5 folds of 40 groups/;
  const none = write(csvOf(data, { none: data.leafOf }));
  expect(subspace("evaluate", none, ...NEAREST, "--groups", "none").stdout).toMatch(grouped);
  const args = ["dist/bundled/subspace.js", "evaluate", "-", ...NEAREST, "--groups", "leaf"];
  const { stdout } = spawnSync(process.execPath, args, { input: csvOf(data, { leaf: LEAVES }), encoding: "utf8" });
  expect(stdout).toMatch(grouped);
  expect(stdout).not.toContain("warning");
});

test.each([
  ["compare", "--methods", "LDA"],
  ["evaluate", "-m", "LDA"],
  ["tune", "-m", "KNeighborsClassifier", "--grid", "nNeighbors=1,3"],
])("%s puts warnings beside the figure, and in JSON", (command, ...flags) => {
  const file = write(REPEATED);
  expect(subspace(command, file, ...flags).stdout).toMatch(/^accuracy .*\nwarning +120 samples/m);
  expect(subspaceJson(command, file, ...flags).warnings).toEqual(SHARED_ID);
  expect(subspaceJson(command, "test/data/wine.csv", ...flags).warnings).toEqual([]);
});

test("the report has them above its charts, and fit, batch and inspect give them too", () => {
  const file = write(REPEATED);
  subspace("evaluate", file, "-m", "LDA", "--report", `${file}.html`);
  expect(readFileSync(`${file}.html`, "utf8")).toMatch(/<\/dl><section[^>]*><h2>Warnings<\/h2><ul><li>120 samples/);
  expect(subspace("fit", file, "-m", "LDA", "-o", `${file}.model`).stderr).toMatch(/^warning: 120 samples/m);
  const jobs = write(JSON.stringify({ data: file, pipeline: "LDA", output: "m.model" }), "jobs.jsonl");
  expect(subspaceJson("batch", jobs).warnings).toEqual(SHARED_ID);
  expect(subspaceJson("inspect", file)).toMatchObject({ ids: LEAVES, samples: "rows", warnings: SHARED_ID });
});

test("predict --details names each sample, by its row if it has no id", () => {
  const model = join(scratchFolder(), "m.model");
  subspace("fit", write("id,a,b,class\np,0,0.5,x\nq,0.1,0.5,x\nr,5.5,1,y\ns,5.1,1,y"), ...NEAREST, "-o", model);
  const named = write('id,a,b,class\n"k, 1",5.2,1,x\nm,0.2,0,x');
  expect(subspace("predict", model, named, "--details").stdout).toBe('id,prediction,label\n"k, 1",y,x\nm,x,x\n');
  expect(subspace("predict", model, named).stdout).toBe("y\nx\n");
  expect(subspaceJson("predict", model, named, "--details")).toEqual({
    ...{ ids: ["k, 1", "m"], predictions: ["y", "x"] },
    ...{ labels: ["x", "x"], warnings: [] },
  });
  const bare = write("a,b\n5.2,1\n0.2,0");
  subspace("predict", model, bare, "--details", "-o", `${bare}.tsv`);
  expect(readFileSync(`${bare}.tsv`, "utf8")).toBe("id\tprediction\n1\ty\n2\tx\n");
  expect(subspace("predict", model, bare, "--details", "-o", `${bare}.npy`).stderr).toMatch(/--details gives a table/);
});

test("a table without labels is shown, but not scored, and no output replaces its labels", () => {
  const { X, y } = leaves({ times: 1 });
  const file = write([Array.from(X.row(0), (_, at) => `w${at}`), ...X.toArray()].join("\n"));
  expect(subspace("inspect", file).stdout).toMatch(/^labels +none/m);
  expect(subspace("compare", file).stderr).toMatch(/^error: .*--labels/m);
  const labels = write(y.join("\n"), "labels.txt");
  for (const command of ["fit", "tune", "select"]) {
    const { stderr } = subspace(command, file, "--labels", labels, "-m", "L21SDA", "-o", labels);
    expect(stderr).toMatch(/would overwrite/);
  }
});
