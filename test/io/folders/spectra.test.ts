import fc from "fast-check";
import { expect, test } from "vitest";
import { readDataset } from "../../../src/node.js";
import { folderOf, pgm } from "../../support/images.js";
import { failure, SEEDED } from "../data/support.js";

const PLAIN = "nm,absorbance\n900.0,0.5\n902.5,0.25\n905.0,1\n";
const VALUES = [0.5, 0.25, 1];

async function read(files, options = {}) {
  const { X, notes, ...rest } = await readDataset(folderOf(files), options);
  return { ...rest, X: X.toArray(), notes: notes.join("\n") };
}
const beside = (content, options = {}) => read({ "a/S1.csv": PLAIN, "b/S2.csv": content }, options);

test("each file is a sample, and the axis names the features", async () => {
  expect(await beside("nm,absorbance\n900.0,1\n902.5,2\n905.0,3\n")).toMatchObject({
    X: [VALUES, [1, 2, 3]],
    y: ["a", "b"],
    ids: ["S1", "S2"],
    featureNames: ["900", "902.5", "905"],
  });
});

test("flat folders and splits are read as for images", async () => {
  const names = ["train/sick_1.txt", "train/sick_2.txt", "train/well_1.txt", "train/well_2.txt", "test/well_3.txt"];
  expect(await read(Object.fromEntries(names.map((name) => [name, PLAIN])))).toMatchObject({
    y: ["sick", "sick", "well", "well"],
    test: { X: { rows: 1, cols: 3 }, y: ["well"], ids: ["well_3"] },
  });
});

test.each(
  Object.entries({
    "no header": "900 0.5\n902.5 0.25\n905 1",
    "decimal commas": "nm;A\r\n900,0;0,5\r\n902,5;0,25\r\n905,0;1\r\n",
    "settings above and below":
      "[Scan]\nNPOINTS,3\n12 scans\n>>>Begin<<<\n900\t0.5\n902.5\t0.25\n905\t1\n>>>End<<<\nGain,2\n",
    "a count of points": "3\n900 0.5\n902.5 0.25\n905 1",
    "the axis reversed": "905,1\n902.5,0.25\n900,0.5",
    "the axis second": "0.5,900\n0.25,902.5\n1,905",
    "the axis rounded": "900,0.5\n903,0.25\n905,1",
    "UTF-16": Buffer.from(`\ufeff${PLAIN}`, "utf16le"),
  }),
)("a file with %s is the same spectrum", async (_, content) => {
  expect((await beside(content)).X).toEqual([VALUES, VALUES]);
});

test("any dialect gives the values that were written", async () => {
  const dialect = fc.constantFrom([",", "."], [";", "."], [";", ","], ["\t", "."], ["\t", ","], [" ", "."], [" ", ","]);
  const values = fc.array(
    fc.integer({ min: -9999, max: 9999 }).map((value) => value / 100),
    { minLength: 3, maxLength: 20 },
  );
  const title = fc.constantFrom("", "Run 7, 2024-01-05\n\n", "# gain: 2\n");
  const property = fc.asyncProperty(
    dialect,
    values,
    title,
    fc.boolean(),
    fc.boolean(),
    async ([delimiter, mark], row, above, header, hasAxis) => {
      const lines = [...(header ? [["x", "y"]] : []), ...row.map((value, at) => [400 + at / 2, value])];
      const text = lines.map((cells) =>
        cells
          .slice(hasAxis ? 0 : 1)
          .map((cell) => String(cell).replace(".", mark))
          .join(delimiter),
      );
      const { X, featureNames } = await read({ "a/1.txt": above + text.join("\n") }, hasAxis ? {} : { decimal: mark });
      expect([X, featureNames?.[1]]).toEqual([[row], hasAxis ? "400.5" : undefined]);
    },
  );
  await fc.assert(property, { ...SEEDED, numRuns: 150 });
});

test("one column is the values alone, and a gap is missing", async () => {
  const { X, featureNames } = await read({ "a/1.txt": "A\n0,5\n0,25\n0,75", "b/2.txt": "NaN\n0.25\n1" });
  expect([X, featureNames]).toEqual([
    [
      [0.5, 0.25, 0.75],
      [Number.NaN, 0.25, 1],
    ],
    undefined,
  ]);
});

test.each([
  ["nm,A\n900,1\n903.5,2\n905,3", /S1\.csv has 902\.5 on line 3, but .*S2\.csv has 903\.5 on line 3/, "SHAPE_MISMATCH"],
  ["900,1\n902.5,2", /S1\.csv has 3 points from 900 to 905, but .*S2\.csv has 2 points/, "SHAPE_MISMATCH"],
  ["1\n2\n3", /S1\.csv has an axis, but .*S2\.csv has none/, "SHAPE_MISMATCH"],
  ["900,1,5\n902.5,2,6\n905,3,7", /S2\.csv: it has 3 columns.*needs two.*--ignore/, undefined],
  ["0.5,9\n0.25,2\n1,5", /S2\.csv: its first column neither rises nor falls/, undefined],
  ["nm,A\n900,1\n902.5,high\n905,3", /S2\.csv.*(high|text)/, undefined],
  ["nm,A\n900,-Inf\n902.5,2\n905,3", /S2\.csv.*Inf/, undefined],
  ["", /S2\.csv: .*no lines of numbers/, undefined],
])("refuses %j", async (content, message, code) => {
  await expect(read({ "a/S1.csv": PLAIN, "a/S2.csv": content })).rejects.toEqual(failure(message, code));
});

test.each([3, "sd"])("passes over the column %s", async (column) => {
  expect((await read({ "a/1.csv": "nm,A,sd\n900,1,5\n902,2,6" }, { ignore: [column] })).X).toEqual([[1, 2]]);
});

test("passes over what is not a spectrum, with a note", async () => {
  const others = {
    "README.txt": "1 2\n3 4",
    "patients.csv": "file,age\nS1,34\nS2,51",
    "key.csv": "id,class\n1,0\n2,1",
    "about.md": "Measured in\n2024\nby us",
    "plot.pgm": pgm([[1]]),
  };
  const { ids, notes } = await read({ "S1.csv": PLAIN, "S2.csv": PLAIN, "S3.csv": PLAIN, ...others }, { label: false });
  expect(ids).toEqual(["S1", "S2", "S3"]);
  for (const name of Object.keys(others)) expect(notes).toContain(name);
});

test("a model's features are found on the axis by value", async () => {
  const forModel = (...featureNames) =>
    read({ "1.csv": PLAIN }, { expect: { features: featureNames.length, featureNames } });
  expect(await forModel("905.0", "902.50", "900.0")).toMatchObject({
    X: [[1, 0.25, 0.5]],
    featureNames: ["905.0", "902.50", "900.0"],
  });
  expect(await forModel("X900", "X905")).toMatchObject({ X: [[0.5, 1]], notes: expect.stringMatching(/1 point that/) });
  expect(await forModel("V1", "V2", "V3")).toMatchObject({ X: [VALUES], notes: expect.stringMatching(/in order/) });
  await expect(forModel("900", "901", "905")).rejects.toEqual(failure(/lacks "901"/, "SHAPE_MISMATCH"));
  await expect(forModel("age", "height", "weight")).rejects.toEqual(failure(/lacks "age"/, "SHAPE_MISMATCH"));
  await expect(forModel("V1", "V2")).rejects.toEqual(failure(/3 points, but the model needs 2/, "SHAPE_MISMATCH"));
});
