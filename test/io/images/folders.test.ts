import { join, relative } from "node:path";
import { expect, test } from "vitest";
import { readDataset } from "../../../src/node.js";
import { bytesOf, folderOf, pgm } from "../../support/images.js";
import { failure } from "../data/support.js";

const dot = (value) => pgm([[value]]);

test("class folders are read in natural order, and strays are noted", async () => {
  const strays = { README: "", "s2/Thumbs.db": "", "s2/._2.pgm": "", ".cache/1.pgm": "", "cover.pgm": dot(9) };
  const folder = folderOf({ "s10/1.PGM": dot(3), "s2/10.pgm": dot(2), "s2/2.pgm": dot(1), ...strays });
  const { X, files, notes, annotations, warnings, ...rest } = await readDataset(folder);
  expect([annotations, warnings]).toEqual([{}, []]);
  expect([...X.data]).toEqual([1, 2, 3]);
  expect(rest).toEqual({ y: ["s2", "s2", "s10"], imageShape: [1, 1], color: "grey" });
  expect(files.map((file) => relative(folder, file))).toEqual(["s2/2.pgm", "s2/10.pgm", "s10/1.PGM"]);
  for (const name of ["README", "Thumbs.db", "._2.pgm", ".cache", "cover.pgm"]) expect(notes.join()).toContain(name);
});

test("one coloured image makes the set coloured", async () => {
  const folder = folderOf({ "1/a.pgm": dot(5), "2/a.ppm": bytesOf("P6 1 1 255\n", [1, 2, 3]) });
  const { X, y, color } = await readDataset(folder);
  expect([[...X.data], y, color]).toEqual([[5, 5, 5, 1, 2, 3], [1, 2], "rgb"]);
});

test("camera folders give identities and domains", async () => {
  const folder = folderOf({ "cam_a/007_45.pgm": dot(1), "cam_a/008.pgm": dot(2), "cam_b/007/x_1.pgm": dot(3) });
  const expected = { y: ["007", "008", "007"], domains: ["cam_a", "cam_a", "cam_b"] };
  expect(await readDataset(folder)).toMatchObject(expected);
  expect(await readDataset([join(folder, "cam_a"), join(folder, "cam_b")])).toMatchObject(expected);
  const other = folderOf({ "in/1.pgm": dot(1), "out/1.pgm": dot(2) });
  expect((await readDataset(other)).y).toEqual(["in", "out"]);
  expect(await readDataset(other, { layout: "cameras" })).toMatchObject({ y: [1, 1], domains: ["in", "out"] });
});

test("differing sizes need a size", async () => {
  const folder = folderOf({ "a/1.pgm": dot(1), "b/2.pgm": pgm([[2, 4]]) });
  await expect(readDataset(folder)).rejects.toEqual(
    failure(/1\.pgm is 1x1, but .*2\.pgm is 1x2.*--size/, "SHAPE_MISMATCH"),
  );
  expect([...(await readDataset(folder, { size: [1, 1] })).X.data]).toEqual([1, 3]);
  await expect(readDataset(folder, { size: [99999, 99999] })).rejects.toEqual(
    failure(/above the limit.*--size/, "MEMORY_LIMIT"),
  );
});

test("says what is wrong with a folder or an option", async () => {
  const refuses = (files, options, ...wanted) =>
    expect(readDataset(folderOf(files), options)).rejects.toEqual(failure(...wanted));
  await refuses({ "a.txt": "" }, {}, /no images/);
  await refuses({ "1.pgm": dot(1) }, {}, /no class folders/);
  await refuses({ "a/1.pgm": dot(1), "b/2.jpg": "junk" }, {}, /2\.jpg: the image is damaged/);
  await refuses({ "a/1.pgm": dot(1) }, { header: true }, /--header does not apply to images/, "INVALID_OPTION");
  await refuses({ "a/1.pgm": dot(1) }, { size: [0, 1] }, /\[height, width\]/, "INVALID_OPTION");
  await refuses({ "a/1.pgm": dot(1) }, { expect: { features: 4 } }, /model needs 4/, "SHAPE_MISMATCH");
});

test("a table that begins like an image is still a table", async () => {
  for (const header of ["BMI,age,class", "P2\tP3\tclass"]) {
    const row = (...cells) => cells.join(header.includes(",") ? "," : "\t");
    const folder = folderOf({ table: [header, row(1, 2, "a"), row(3, 4, "b")].join("\n") });
    expect((await readDataset(join(folder, "table"))).y).toEqual(["a", "b"]);
  }
});
