import { cpSync, readdirSync, rmSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { PAPERS } from "../../reproduce/papers/index.js";
import { renderTable } from "../../reproduce/table.js";
import { node, scratchFolder } from "../support/processes.js";
import { hasShared, sharedPath } from "../support/shared-data.js";

const reproduce = (...flags) => node(["--import", "tsx", "reproduce/main.ts", ...flags]);

test("each of the 23 papers has a row, and no two rows share a name", () => {
  expect(PAPERS.filter(({ experiments }) => experiments.length > 0)).toHaveLength(23);
  const titles = PAPERS.flatMap(({ name, experiments }) =>
    experiments.map(({ method, protocol }) => `${name} ${method} ${protocol}`.replaceAll(/\W+/g, "-")),
  );
  expect(new Set(titles).size).toBe(titles.length);
});

test("the table counts only rows with the same data, and marks those more than 2 points short", () => {
  const paper = { name: "P", authors: "A" };
  const row = (ours, sameData) => ({
    paper,
    experiment: { method: "P", protocol: "p", published: [90, "Table 1"], sameData },
    outcome: { ours, baseline: [50] },
  });
  const table = renderTable([row([87, 89], true), row([87.9], true), row([10], false)]);
  expect(table).toContain("Of the 2 rows with the same data, 1 are within");
  expect(table).toContain("| P (A) | p | 90.0 (Table 1) | 88.0 ± 1.4 |  | 50.0 | yes |");
  expect(table.match(/\*\*[\d.]+\*\*/g)).toEqual(["**87.9**"]);
});

test.skipIf(!hasShared)("a row without its data fails alone, and a finished row is not run again", () => {
  const [data, results] = [scratchFolder(), scratchFolder()];
  cpSync(sharedPath("data/uci/iris.arff"), join(data, "uci/iris.arff"));
  const run = () => reproduce("--data", data, "--results", results, "--paper", "RLAR");
  const first = run();
  expect(first).toMatchObject({ status: 1, stderr: expect.stringContaining("no such file") });
  expect(first.stdout).toMatch(/Iris.*\| 9\d\.\d ± /);
  expect(readdirSync(results)).toHaveLength(1);
  rmSync(join(data, "uci"), { recursive: true });
  expect(run().stdout).toBe(first.stdout);
});
