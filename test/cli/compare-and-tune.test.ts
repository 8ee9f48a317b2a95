import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { AutoClassifier, gridSearch, Pipeline, StandardScaler, SVC } from "../../src/index.js";
import { range, wine } from "../support/data.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";

const WINE = "test/data/wine.csv";
const FEW = ["--methods", "LDA,SVC,KNeighborsClassifier"];

/** A spreadsheet's table: the outcome depends on the site, and on a dose that is sometimes missing. */
function writeClinic(folder, name, rows) {
  const line = (row) => {
    const site = ["north", "east", "south"][row % 3];
    return [`p${row % 20}`, site, row % 9 === 0 ? "?" : Math.sin(row).toFixed(3), site === "east" ? "ill" : "well"];
  };
  writeFileSync(join(folder, name), ["patient,site,dose,outcome", ...rows.map(line)].join("\n"));
  return join(folder, name);
}

describe("compare", () => {
  test("gives the library's comparison, a model that predicts, and a report", () => {
    const [model, report] = ["m.model", "r.html"].map((name) => join(scratchFolder(), name));
    const result = subspaceJson("compare", WINE, "-o", model, "--report", report);
    const expected = new AutoClassifier().fit(wine.X, wine.y);
    const { results, ...rest } = expected.comparison;
    expect(result).toMatchObject({ rows: 178, features: 13, classes: 3, ...rest });
    expect(result.results).toEqual(results.map((entry) => ({ ...entry, seconds: expect.any(Number) })));
    expect(subspaceJson("predict", model, WINE).predictions).toEqual(expected.predict(wine.X));
    expect(readFileSync(report, "utf8")).toContain(results[0].method);
  });

  test("prints a ranking, and a figure from rows that did not choose", () => {
    const { status, stdout } = subspace("compare", WINE, ...FEW, "--time", "60");
    expect(status).toBe(0);
    expect(stdout).toMatch(/^1 = +\w+ +\d+\.\d % ± \d/m);
    expect(stdout).toMatch(/cannot tell the \d methods marked = apart/);
    expect(stdout).toMatch(/each of 178 samples was tested once, by a model chosen and fitted without it/);
  });

  test("cleans a table, keeps groups whole, and judges on a test file", () => {
    const folder = scratchFolder();
    const [train, held, model] = [
      writeClinic(folder, "a.csv", range(60)),
      writeClinic(folder, "b.csv", range(9)),
      join(folder, "m"),
    ];
    const result = subspaceJson("compare", train, "--groups", "patient", "--test", held, "-o", model, ...FEW);
    expect(result).toMatchObject({ features: 2, holdout: { accuracy: 1, rows: range(69).slice(60) } });
    expect(subspaceJson("predict", model, held).predictions).toEqual(
      range(9).map((row) => (row % 3 === 1 ? "ill" : "well")),
    );
  });

  test.each([
    [["--methods", "LDAA"], /Did you mean "LDA"/],
    [["--time", "soon"], /must be a number/],
    [["--holdout", "0.9"], /holdout.*≤ 0.5/],
    [["--test", WINE, "--holdout", "0.3"], /not needed/],
    [["-o", WINE], /would overwrite/],
  ])("refuses %s", (flags, message) => {
    expect(subspace("compare", WINE, ...flags)).toMatchObject({
      status: 2,
      stdout: "",
      stderr: expect.stringMatching(message),
    });
  });
});

describe("tune", () => {
  const SVM = ["tune", WINE, "-m", "SVC", "--scale", "standard"];

  test("gives the library's search, and saves its best model", () => {
    const model = join(scratchFolder(), "m");
    const { results } = subspaceJson(...SVM, "--grid", "cost=0.1:10:3", "--grid", "kernel=linear,rbf", "-o", model);
    const grid = { cost: [0.1, 1, 10], kernel: ["linear", "rbf"] };
    const expected = gridSearch(new Pipeline([new StandardScaler(), new SVC()]), wine.X, wine.y, { grid });
    expect(results).toEqual(expected.results);
    expect(subspaceJson("predict", model, WINE).predictions).toEqual(expected.model.predict(wine.X));
  });

  test("searches the declared grids that --set leaves, and prints flags that evaluate takes", () => {
    const { stdout } = subspace(...SVM, "--set", "kernel=linear");
    expect(stdout).toMatch(/5 settings on 5 folds/);
    const flags = /^best +(.*)/m.exec(stdout)[1].split(" ");
    const { accuracy } = subspaceJson("evaluate", ...SVM.slice(1), "--set", "kernel=linear", ...flags);
    expect(stdout).toMatch(new RegExp(`^1 +${(100 * accuracy.mean).toFixed(1)} %`, "m"));
  });

  test("draws at random, reaches the classifier's options, and scores on a test file", () => {
    const grids = ["--grid", "nNeighbors=3:12", "--grid", "classifier.nNeighbors=1,3"];
    const { results, holdout } = subspaceJson(
      "tune",
      WINE,
      "-m",
      "LPP",
      "--scale",
      "standard",
      ...grids,
      "--random",
      "4",
      "--test",
      WINE,
    );
    expect(results.map(({ options }) => Object.keys(options))).toEqual(
      Array(4).fill(["nNeighbors", "classifier.nNeighbors"]),
    );
    expect(holdout.rows).toHaveLength(178);
  });

  test.each([
    [["--grid", "cots=1"], /Did you mean "cost"/],
    [["--grid", "cost=1,-1"], /cost of SVC must be/],
    [["--grid", "cost=1:10"], /random search/],
    [["--grid", "classifier.nNeighbors=1"], /needs --classifier/],
  ])("refuses %s", (flags, message) => {
    expect(subspace(...SVM, ...flags)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
  });
});

test("evaluate repeats folds of whole groups, named in a column or a file", () => {
  const folder = scratchFolder();
  const [table, list] = [writeClinic(folder, "a.csv", range(60)), join(folder, "groups.txt")];
  writeFileSync(
    list,
    range(60)
      .map((row) => `p${row % 20}`)
      .join("\n"),
  );
  const run = (...flags) => subspaceJson("evaluate", table, "-m", "LDA", "--repeats", "2", "--folds", "4", ...flags);
  const { accuracy, confusion, features } = run("--groups", "patient");
  expect([accuracy.folds.length, features]).toEqual([8, 2]);
  expect(confusion.counts.flat().reduce((a, b) => a + b)).toBe(120);
  expect(run("--groups", list, "--ignore", "patient").accuracy).toEqual(accuracy);
});
