import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { load } from "../../src/index.js";
import { expectClose } from "../support/assertions.js";
import { scratchFolder, subspace, subspaceJson } from "../support/processes.js";

function file(...lines) {
  const path = join(scratchFolder(), "table.csv");
  writeFileSync(path, lines.join("\n"));
  return path;
}

/** Only the colour tells the kinds apart. */
const ROWS = Array.from({ length: 30 }, (_, row) => {
  const colour = ["red", "green", "blue"][row % 3];
  return `${row === 4 ? "?" : Math.sin(row) / 10},${colour},${Math.cos(row) / 10},${colour === "green" ? "leaf" : "petal"}`;
});
const HEADER = "size,colour,depth,kind";

function fitted(...args) {
  const model = join(scratchFolder(), "model");
  subspaceJson("fit", ...args, "-o", model);
  return model;
}

test("evaluate imputes and encodes, and says so", () => {
  const { stdout, stderr } = subspace("evaluate", file(HEADER, ...ROWS), "-m", "KNeighborsClassifier");
  expect(stdout).toMatch(/Imputer → OneHotEncoder → KNeighborsClassifier\naccuracy +100.0 %/);
  expect(stderr).toMatch(/imputed.*training rows.*\n.*One-hot encoding.*5 features/);
});

test("a --test file gets the training file's codes, and may alone have gaps", () => {
  const other = file("kind,colour,depth,size", "leaf,green,,0", "petal,red,0,NA");
  const args = [file(HEADER, ...ROWS.slice(6)), "-m", "KNeighborsClassifier", "--test", other];
  expect(subspaceJson("evaluate", ...args).accuracy.mean).toBe(1);
});

test("predict matches columns by name, and names what is missing", () => {
  const model = fitted(file(HEADER, ...ROWS), "-m", "KNeighborsClassifier");
  const names = load(readFileSync(model)).steps.map((step) => step.name);
  expect(names).toEqual(["Imputer", "OneHotEncoder", "KNeighborsClassifier"]);
  const asked = file("depth,note,colour,size", "0,a,red,?", "0,b,green,0");
  expect(subspaceJson("predict", model, asked).predictions).toEqual(["petal", "leaf"]);
  const { status, stderr } = subspace("predict", model, file("depth,color,size", "0,red,0"));
  expect([status, stderr]).toEqual([1, expect.stringMatching(/the model needs: "colour". Did you mean "color"/)]);
});

test("a model of complete rows fills gaps with the training means", () => {
  const model = fitted(file("a,b,kind", "1,10,x", "3,20,y"), "-m", "StandardScaler");
  expect(subspaceJson("transform", model, file("a,b", "?,20", "1,")).transformed.flat()).toEqual([0, 1, -1, 0]);
});

test("select names the category", () => {
  const { features } = subspaceJson("select", file(HEADER, ...ROWS), "-m", "LSPE", "--top", "5");
  expect(features.map(({ index, name }) => `${index} ${name}`).sort()).toEqual([
    "0 size",
    "1 colour=blue",
    "1 colour=green",
    "1 colour=red",
    "2 depth",
  ]);
});

test("views keep their categories, as ranges or as files", () => {
  const cut = (rows, first, end) => file(...[HEADER, ...rows].map((line) => line.split(",").slice(first, end).join()));
  const asRanges = (rows) => [cut(rows, 0, 4), "--view", "1-2", "--view", "3"];
  const asFiles = (rows) => ["--view", cut(rows, 0, 2), "--view", cut(rows, 2, 4), "--categorical", "2"];
  const model = fitted(...asRanges(ROWS), "-m", "CCA");
  expect(load(readFileSync(model)).steps[2].viewWidths).toEqual([4, 1]);
  const whole = subspaceJson("transform", model, file(HEADER, ...ROWS)).transformed;
  // Without the blue rows, the other colours would get lower codes.
  for (const source of [asRanges, asFiles]) {
    expectClose(subspaceJson("transform", model, ...source(ROWS.slice(3, 5))).transformed, whole.slice(3, 5), 1e-12);
  }
});

test("inspect shows how a file was read", () => {
  const path = file("Garden", "id;size;colour;kind", "7;1,5;red;x", "8;;blue;y", "9;2,5;red;x");
  expect(subspaceJson("inspect", path)).toMatchObject({
    format: "CSV",
    encoding: "utf-8",
    delimiter: ";",
    decimal: ",",
    header: true,
    skipLines: 1,
    rows: 3,
    features: 2,
    missing: 1,
    labelName: "kind",
    columns: [{ role: "ignored" }, { missing: 1 }, { type: "text", categories: ["blue", "red"] }, { role: "label" }],
    classCounts: [
      { label: "x", rows: 2 },
      { label: "y", rows: 1 },
    ],
    firstRows: [{ values: [1.5, "red"], label: "x" }, { values: [null, "blue"] }, { values: [2.5, "red"] }],
  });
  const { stdout } = subspace("inspect", path);
  expect(stdout).toMatch(
    /classes +2: x \(2\), y \(1\)\nignored +id\ntext +colour \(blue, red\)\nmissing +1 value: size/,
  );
  expect(stdout).toMatch(/\? +blue +\| +y\n.*- Passed over 1 line/s);
});
