import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { commandLine } from "../../src/cli/report.js";
import { range } from "../support/data.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";

test("evaluate reports on every test row, and spares its input", () => {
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
  expect(
    page
      .split("Held-out samples</h2>")[1]
      .split("</section>")[0]
      .match(/<title>Row \d+/g),
  ).toHaveLength(40);
  expect(page).toContain(
    "with seed 0, run as: subspace evaluate data.csv --method DLSR --folds 4 --report report.html --json",
  );
  expect(page).not.toContain(folder);
  expect(page).toContain("&#60;b&#62;size");
  expect(page).not.toMatch(/<script|<b>size/);

  expect(subspace("evaluate", data, "--method", "LDA", "--report", data).status).toBe(2);
  expect(readFileSync(data, "utf8")).toBe(table);
});

test.each([["compare", "--methods", "LDA"], ["select"]])("%s names the samples of a test file", (command, ...flags) => {
  const folder = scratchFolder();
  const [train, held] = ["known", "new"].map((name) => {
    const isSwapped = (row) => name === "new" && row === 5;
    const lines = range(20).map(
      (row) =>
        `${name}_${row},${5 * (row % 2) + Math.sin(row)},${Math.cos(3 * row)},${"ab"[(row + Number(isSwapped(row))) % 2]}`,
    );
    writeFileSync(join(folder, `${name}.csv`), ["id,u,v,class", ...lines].join("\n"));
    return join(folder, `${name}.csv`);
  });
  expect(subspace(command, train, ...flags, "--test", held, "--report", `${train}.html`).status).toBe(0);
  const [, mistakes] = readFileSync(`${train}.html`, "utf8").split("Misclassified samples");
  expect(mistakes.split("</section>")[0].match(/(known|new)_\d+/g)).toEqual(["new_5"]);
  expect(mistakes).toContain("on 20 test samples that had no part");
});

test("the command is told without folders or passwords", () => {
  const words = [
    `--test=${join(scratchFolder(), "my file.csv")}`,
    "--label",
    "mg/dl",
    "--queue",
    "redis://me:secret@host",
  ];
  expect(commandLine(words)).toBe("subspace '--test=my file.csv' --label mg/dl --queue 'redis://***@host'");
});
