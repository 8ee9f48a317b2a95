import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { holdoutRows } from "../../src/cli/summary.js";
import { scoreHoldout } from "../../src/evaluation/holdout.js";
import { crossValidate, LDA, permutationTest } from "../../src/index.js";
import { renderSections } from "../../src/report/index.js";
import { range, wine } from "../support/data.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";
import { csvOf, leaves } from "../workflow/support.js";

const WINE = "test/data/wine.csv";

function write(data) {
  const path = join(scratchFolder(), "data.csv");
  writeFileSync(path, csvOf(data));
  return path;
}

test("evaluate gives the library's AUC and permutation test, from workers", () => {
  const report = join(scratchFolder(), "r.html");
  const { auc, permutation } = subspaceJson("evaluate", WINE, "-m", "LDA", "--permutations", "59", "--report", report);
  expect(auc).toEqual(crossValidate(new LDA(), wine.X, wine.y).auc);
  expect(permutation).toEqual(permutationTest(new LDA(), wine.X, wine.y, { permutations: 59 }));
  expect(readFileSync(report, "utf8")).toMatch(/AUC.*Permutation test.*p = 0.017.*0 of 59 shuffles/);
  expect(subspace("evaluate", WINE, "-m", "LDA", "--permutations", "0")).toMatchObject({ status: 2, stdout: "" });
});

test("compare says that noise is no better than chance", () => {
  const file = write(leaves({ count: 30, times: 1 }));
  const flags = ["--test", write(leaves({ count: 30, times: 1, seed: 2 })), "--report", `${file}.html`];
  const { stdout } = subspace("compare", file, "--methods", "LDA", "--permutations", "3", ...flags);
  expect(stdout).toMatch(/^chance +The model is no better than chance/m);
  expect(stdout).toMatch(/^classes +samples +sensitivity +specificity\n +north/m);
  expect(stdout).toMatch(/^permutations +p = .* of 3 shuffles/m);
  expect(readFileSync(`${file}.html`, "utf8")).toMatch(/Warnings<\/h2><ul><li>The model is no better.*none is drawn/i);
});

test.each([
  ["compare", "--methods", "LDA"],
  ["evaluate", "-m", "LDA"],
  ["tune", "-m", "KNeighborsClassifier", "--grid", "nNeighbors=1,3"],
])("%s tells of identical rows once", (command, ...flags) => {
  const { stdout, stderr } = subspace(command, write(leaves({ error: 0 })), ...flags, "--groups", "none");
  expect(`${stdout}${stderr}`.match(/identical/g)).toHaveLength(1);
});

test("a rare class is a warning, and no note", () => {
  const file = write({ ...leaves({ count: 42, times: 1 }), y: range(42).map((row) => (row < 2 ? "ill" : "well")) });
  const { stdout, stderr } = subspace("evaluate", file, "-m", "LDA");
  expect(stdout).toMatch(/^warning +The classes are very unequal/m);
  expect(stderr).not.toContain("unequal");
});

test("a holdout of every row is told as such, and one from an older model file is still shown", () => {
  const y = range(20).map((row) => row % 2);
  const holdout = scoreHoldout({ y, rows: range(20), predictions: y, folds: 5 });
  const score = { mean: 1, std: 0, folds: [1] };
  const results = [{ method: "LDA", steps: [], description: "", accuracy: score, score }];
  const comparison = { results, chosen: ["LDA", "SVC"], failed: [], skipped: [], splits: 1, candidates: 2 };
  const page = (changes) => renderSections({ comparison: { ...comparison, ...changes } });
  expect(page({ holdout, weights: [0.75, 0.25] })).toMatch(
    /A blend of 2.*LDA \(weight 0.75\).*each of 20 samples was tested once.*Better than chance.*Sensitivity/,
  );
  const { rows, accuracy, interval, balancedAccuracy, macroF1, confusion } = holdout;
  const older = { rows, accuracy, interval, balancedAccuracy, macroF1, confusion };
  expect(page({ holdout: older })).toMatch(/A vote of 2.*on 20 test samples, not used for model selection/);
  expect(page({ holdout: older })).not.toMatch(/chance|undefined|NaN/);
  expect(holdoutRows(older)).toEqual([]);
});
