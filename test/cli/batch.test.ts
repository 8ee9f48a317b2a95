import {
  appendFileSync,
  copyFileSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  symlinkSync,
  truncateSync,
  watch,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { localPool } from "../../src/cli/pool.js";
import { coreCount } from "../../src/core/workers/thread.js";
import { load } from "../../src/index.js";
import { loadWithNotes } from "../../src/io/model/load.js";
import { range } from "../support/data.js";
import { scratchFolder, subspace, subspaceInBackground } from "../support/processes.js";

function workspace() {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  for (const name of ["iris.csv", "wine.csv"]) copyFileSync(at("test/data", name), path(name));
  const write = (jobs) =>
    writeFileSync(
      path("jobs.jsonl"),
      jobs.map((job) => (typeof job === "string" ? job : JSON.stringify(job))).join("\r\n"),
    );
  const run = (jobs, ...flags) => {
    write(jobs);
    const { status, stdout, stderr } = subspace("batch", path("jobs.jsonl"), ...flags);
    const results = stdout
      .split("\n")
      .filter(Boolean)
      .map((line) => JSON.parse(line))
      .sort((a, b) => a.line - b.line);
    return { status, stderr, results, outcomes: results.map(({ status, error }) => error?.message ?? status) };
  };
  return { path, write, run };
}

const job = (output, changes) => ({ data: "iris.csv", pipeline: "LDA", output, ...changes });
const says = (pattern) => expect.stringMatching(pattern);

describe("subspace batch", () => {
  test("writes the models and notes that fit writes, for a table with gaps and text", () => {
    const { path, run } = workspace();
    const rows = range(30).map((i) => [
      ["a", "b"][i % 2],
      i % 7 ? (i % 2) * 9 + (i % 5) : "",
      ["red", "green", "blue"][i % 3],
      i * i,
    ]);
    writeFileSync(path("table.csv"), ["kind;size;colour;age", ...rows.map((row) => row.join(";"))].join("\n"));
    const pca = { method: "PCA", options: { nComponents: 2 } };
    const cases = [
      [
        { data: "table.csv", label: "kind", pipeline: ["StandardScaler", pca] },
        "--label kind --scale standard -m PCA --set nComponents=2",
      ],
      [{ data: "wine.csv", pipeline: [pca, "SVC"] }, "-m PCA --set nComponents=2 --classifier SVC"],
      [{ data: "wine.csv", view: ["1-5", "6-13"], pipeline: "cca" }, "--view 1-5 --view 6-13 -m CCA"],
    ];
    const { status, results, stderr } = run(cases.map(([fields], id) => job(`new/folder/${id}`, { id, ...fields })));
    expect([status, stderr]).toEqual([0, "note: 3 jobs: 3 fitted, 0 already done, 0 failed.\n"]);
    expect(results[0]).toEqual({
      warnings: [],
      ...{ line: 1, id: 0, status: "fitted", output: "new/folder/0", rows: 30, features: 3 },
      notes: expect.arrayContaining([says(/imputed/), says(/One-hot/)]),
    });
    for (const [i, [{ data }, flags]] of cases.entries()) {
      subspace("fit", path(data), ...flags.split(" "), "-o", path("expected"));
      const [ours, theirs] = [`new/folder/${i}`, "expected"].map((name) => loadWithNotes(readFileSync(path(name))));
      expect(ours).toEqual({ ...theirs, notes: { ...theirs.notes, job: says(/^\w{64}$/) } });
    }
    expect(subspace("predict", path("new/folder/0"), path("table.csv")).stderr).toMatch(/100\.0 % agree/);
  });

  test("fails a bad line, a bad job and a dangerous output alone", () => {
    const { path, run } = workspace();
    mkdirSync(path("images"));
    symlinkSync(".", path("here"));
    const cases = [
      ["{ not json", /not JSON/],
      ["[1]", /must be an object/],
      [job("a", { lable: "x" }), /Did you mean "label"/],
      [job("b", { header: "yes" }), /header must be true or false/],
      [job(undefined), /needs "output"/],
      [job("c", { data: "-" }), /"data" must be the path/],
      [job("d", { data: "absent.csv" }), /Cannot read absent\.csv/],
      [job("e", { pipeline: { method: "LDA", options: { nComponents: 9 } } }), /at most 2/],
      [job("f", { pipeline: ["SVC", "LDA"] }), /only be the last step/],
      [job("g", { data: "wine.csv", pipeline: "LDAA" }), /Did you mean "LDA"/],
      [job("same"), /also that of line 12/],
      [job("here/same"), /also that of line 11/],
      [job("here/wine.csv"), /would overwrite wine\.csv/],
      [job("jobs.jsonl"), /would overwrite .*jobs\.jsonl/],
      [job("images/model", { data: "images" }), /lies in images/],
      [job("good"), /^fitted$/],
    ];
    const { status, outcomes } = run([...cases.map(([line]) => line), " "]);
    expect([status, outcomes]).toEqual([1, cases.map(([, pattern]) => says(pattern))]);
    expect(readdirSync(path(".")).sort()).toEqual(["good", "here", "images", "iris.csv", "jobs.jsonl", "wine.csv"]);
    expect(readFileSync(path("wine.csv")).equals(readFileSync(at("test/data/wine.csv")))).toBe(true);
  });

  test("redoes only a job whose definition, data or model has changed", () => {
    const { path, run } = workspace();
    const jobs = [job("a", { header: true, label: "last" }), job("b"), job("c", { data: "wine.csv" }), job("d")];
    expect(run(jobs).status).toBe(0);
    const first = readFileSync(path("a"));
    appendFileSync(path("wine.csv"), `${readFileSync(path("wine.csv"), "utf8").split("\n")[1]}\n`);
    truncateSync(path("d"), 700);
    const changed = [job("a", { label: "last", header: true, id: 7 }), job("b", { pipeline: "SVC" }), ...jobs.slice(2)];
    expect(run(changed).outcomes).toEqual(["skipped", "fitted", "fitted", "fitted"]);
    expect(run(changed, "--force", "--jobs", "1").outcomes).toEqual(jobs.map(() => "fitted"));
    expect(readFileSync(path("a")).equals(first)).toBe(true);
  });

  test("leaves only whole models when killed as it writes, and then does the rest", async () => {
    const { path, write, run } = workspace();
    const jobs = range(40).map((i) =>
      job(`out/${i}.model`, { data: at("examples/data/digits.csv"), pipeline: "KNeighborsClassifier" }),
    );
    write(jobs);
    mkdirSync(path("out"));
    const models = () => readdirSync(path("out")).filter((name) => name.endsWith(".model"));
    for (const moment of [1, 6, 11]) {
      const batch = subspaceInBackground(["batch", path("jobs.jsonl")]);
      let events = 0;
      const watcher = watch(path("out"), () => ++events === moment && batch.stop("SIGKILL"));
      await batch.ended.finally(() => watcher.close());
      for (const name of models()) expect(load(readFileSync(path(`out/${name}`))).isFitted).toBe(true);
    }
    const done = models().length;
    expect(done).toBeLessThan(jobs.length);
    const draft = ".01234567-89ab-cdef-0123-456789abcdef.tmp";
    for (const name of ["0.model", "mine"]) writeFileSync(path(`out/${name}${draft}`), "");
    expect(run(jobs).stderr).toContain(`${jobs.length - done} fitted, ${done} already done, 0 failed`);
    expect(readdirSync(path("out")).sort()).toEqual([...range(40).map((i) => `${i}.model`), `mine${draft}`].sort());
  });
});

test("--jobs and --threads together never ask for more cores than either", () => {
  const workers = (flags) => localPool(flags).workers;
  expect([{}, { jobs: 3 }, { threads: 4 }, { threads: 1 }, { jobs: 3, threads: 1 }].map(workers)).toEqual([
    coreCount(),
    3,
    1,
    1,
    3,
  ]);
  expect(() => localPool({ jobs: 2, threads: 2 })).toThrow(/not both/);
  expect(subspace("evaluate", at("test/data/iris.csv"), "-m", "LDA", "--jobs", "0")).toMatchObject({
    status: 2,
    stderr: says(/--jobs must be/),
  });
});
