import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { at } from "../../scripts/lib/shell.js";
import { CCA, Pipeline, StandardScaler } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { wine } from "../support/data.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";
import { hasShared, sharedPath } from "../support/shared-data.js";

const WINE = at("test/data/wine.csv");
const MODEL = ["-m", "CCA", "--scale", "standard"];
const RANGES = [WINE, "--view", "1-6", "--view", "7-13"];

/** Some columns of the wine table, whose last is the label, as a file. */
function part(first, end, change = (lines) => lines) {
  const path = join(scratchFolder(), `columns-${first}.csv`);
  const lines = readFileSync(WINE, "utf8").trim().split("\n");
  writeFileSync(path, change(lines.map((line) => line.split(",").slice(first, end).join())).join("\n"));
  return path;
}

test("views as files or as ranges give the library's result", () => {
  const files = ["--view", part(0, 6), "--view", part(6, 14)];
  const expected = new Pipeline([new StandardScaler(), new CCA()]).fitTransform(wine.X, undefined, {
    viewWidths: [6, 7],
  });
  for (const source of [files, RANGES]) {
    const model = join(scratchFolder(), "model");
    subspaceJson("fit", ...source, ...MODEL, "-o", model);
    for (const again of [files, RANGES, [WINE]])
      expectClose(subspaceJson("transform", model, ...again).transformed, expected);
  }
  expect(subspaceJson("evaluate", ...files, ...MODEL).accuracy).toEqual(
    subspaceJson("evaluate", ...RANGES, ...MODEL).accuracy,
  );
});

test.skipIf(!hasShared)("views may be variables of one MATLAB file", () => {
  const views = ["I_te", "T_te"].flatMap((name) => ["--view", `${sharedPath("data/Wiki.mat")}:${name}`]);
  expect(subspaceJson("evaluate", ...views, "--y", "L_te", ...MODEL)).toMatchObject({
    rows: 693,
    features: 138,
    classes: 10,
  });
});

test("views that do not go together name both files", () => {
  const stderrWith = (...views) => subspace("evaluate", ...views.flatMap((view) => ["--view", view]), ...MODEL).stderr;
  expect(
    stderrWith(
      part(0, 6, (lines) => lines.slice(0, 101)),
      part(6, 14),
    ),
  ).toMatch(/columns-0.csv has 100 rows, but .*columns-6.csv has 178/);
  const reversed = part(9, 14, ([header, ...rows]) => [header, ...rows.reverse()]);
  expect(stderrWith(part(6, 14), reversed)).toMatch(/columns-6.csv and .*columns-9.csv give row 1 different labels/);
  expect(subspace("evaluate", WINE, "--view", "1-14", ...MODEL)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/1-13/),
  });
});
