import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { range } from "../support/data.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";

test("evaluate reports on rows that the pictured model has not seen, and spares its input", () => {
  const folder = scratchFolder();
  const [data, report] = ["data.csv", "report.html"].map((name) => join(folder, name));
  const lines = range(40).map(
    (row) => `${row === 3 ? "" : (row % 2) + Math.sin(row)},${"abc"[row % 3]},${row % 2 ? "<script>" : "b"}`,
  );
  const table = ["<b>size,kind,class", ...lines].join("\n");
  writeFileSync(data, table);
  const { accuracy } = subspaceJson("evaluate", data, "--method", "DLSR", "--folds", "4", "--report", report);
  const page = readFileSync(report, "utf8");
  expect(page).toContain(`<b>${(100 * accuracy.mean).toFixed(1)}\u00a0%</b>`);
  expect(page.match(/<title>Row \d+/g)).toHaveLength(10);
  expect(page).toContain("&#60;b&#62;size");
  expect(page).not.toMatch(/<script|<b>size/);

  expect(subspace("evaluate", data, "--method", "LDA", "--report", data).status).toBe(2);
  expect(readFileSync(data, "utf8")).toBe(table);
});
