import { join, relative } from "node:path";
import { describe, expect, test } from "vitest";
import { readDataset } from "../../../src/node.js";
import { bytesOf, folderOf, gif, pgm, tiff } from "../../support/images.js";
import { failure } from "../data/support.js";

const dot = (value) => pgm([[value]]);

test("class folders are read in natural order, and strays are noted", async () => {
  const strays = { README: "", "s2/Thumbs.db": "", "s2/._2.pgm": "", ".cache/1.pgm": "", "cover.pgm": dot(9) };
  const folder = folderOf({ "s10/1.PGM": dot(3), "s2/10.pgm": dot(2), "s2/2.pgm": dot(1), ...strays });
  const { X, files, notes, annotations, warnings, ...rest } = await readDataset(folder);
  expect([annotations, warnings]).toEqual([{}, []]);
  expect([...X.data]).toEqual([1, 2, 3]);
  expect(rest).toEqual({ y: ["s2", "s2", "s10"], ids: ["2", "10", "1"], imageShape: [1, 1], color: "grey" });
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

/** Images whose one pixel is their place in the list, from 1. */
const dots = (...names) => folderOf(Object.fromEntries(names.map((name, at) => [name, dot(at + 1)])));
const note = (pattern) => expect.arrayContaining([expect.stringMatching(pattern)]);
const MODEL = { expect: { features: 1 } };

test("images are known by content, and copies of them are not samples", async () => {
  const face = gif({ palette: Array(12).fill(9), frames: [[[0]]] });
  const names = ["subject01.happy", "subject01.sad", "subject02.happy", "subject02.sad"];
  const folder = folderOf({
    ...Object.fromEntries(names.map((name) => [name, face])),
    "subject01.sad.bak": face,
    "Readme.txt": "Faces",
  });
  expect(await readDataset(folder)).toMatchObject({
    ids: names,
    y: ["subject01", "subject01", "subject02", "subject02"],
  });
  expect([...(await readDataset(join(folder, names[0]), MODEL)).X.data]).toEqual([9]);
  const scans = folderOf({
    "a/1.tif": tiff({ width: 1, height: 1, blocks: [[4]] }),
    "b/1": dot(5),
    "b/1.txt": "1 2\n3 4",
  });
  expect(await readDataset(scans)).toMatchObject({ X: { data: Float64Array.of(4, 5) }, ids: ["a/1.tif", "b/1"] });
  const webp = folderOf({ "a/1.pgm": dot(1), "a/photo": "RIFF....WEBPVP8 " });
  await expect(readDataset(webp)).rejects.toEqual(failure(/photo: .*WebP/));
});

test.each([
  ["fern_0 fern_1 moss_0 moss_1", ["fern", "fern", "moss", "moss"]],
  ["cat.0 cat.1 dog1 dog2", ["cat", "cat", "dog", "dog"]],
  ["1_a 1_b 2_a 2_b", [1, 1, 2, 2]],
  ["ill-rep1 ill-rep2 well-rep1 well-rep2", ["ill", "ill", "well", "well"]],
  ["red_fox_1 red_fox_2 red_kite_1 red_kite_2", ["red_fox", "red_fox", "red_kite", "red_kite"]],
])("a flat folder of %s has labels", async (names, y) => {
  const folder = dots(...names.split(" ").map((name) => `${name}.pgm`));
  expect(await readDataset(folder)).toMatchObject({ y, notes: note(/start of each file's name/), warnings: [] });
  expect(await readDataset(folder, { label: false })).toMatchObject({ y: [], notes: [] });
  expect(await readDataset(folder, MODEL)).toMatchObject({ y: [], notes: note(/--label name/) });
  expect((await readDataset(folder, { ...MODEL, label: "name" })).y).toEqual(y);
});

test.each([
  "IMG_001 IMG_002 IMG_003",
  "DSC_1 DSC_2 IMG_1 IMG_2",
  "1 2 3 4",
  "20240101_1 20240101_2 20240102_1 20240102_2",
  "sample1_a sample1_b sample2_a sample2_b",
  "ann_1 ann_2 bo_1 bo_2 cy_1 di_1",
])("a flat folder of %s has none", async (names) => {
  const folder = dots(...names.split(" ").map((name) => `${name}.pgm`));
  await expect(readDataset(folder)).rejects.toEqual(failure(/no class folders.*--labels/));
  expect(await readDataset(folder, { labelsOptional: true })).toMatchObject({ y: [], ids: names.split(" ") });
});

test("names that can be read in two ways give a warning", async () => {
  const names = ["ill_left", "ill_right", "well_left"].flatMap((name) => [`${name}_1.pgm`, `${name}_2.pgm`]);
  expect((await readDataset(dots(...names))).warnings).toEqual([expect.stringMatching(/could be ill, well, but/)]);
});

test.each([
  ["train", "test"],
  ["Training", "TESTING"],
  ["train/train", "val"],
  ["seg_train", "validation_set"],
])("%s and %s are a split", async (train, held) => {
  const folder = dots(`${train}/1/a.pgm`, `${train}/x/a.pgm`, `${held}/1/a.pgm`);
  const dataset = await readDataset(folder);
  expect(dataset).toMatchObject({ y: ["1", "x"], test: { y: ["1"], ids: [`${held}/1/a.pgm`] }, notes: note(/split/) });
  expect([dataset.X.toArray(), dataset.test.X.toArray()]).toEqual([[[1], [2]], [[3]]]);
  const forModel = await readDataset(folder, MODEL);
  expect([forModel.X.toArray(), forModel.test, forModel.notes]).toEqual([
    [[3]],
    undefined,
    note(/test part .* was read/),
  ]);
});

test("the parts of a split share their size and colour", async () => {
  const train = { "train/a/1.pgm": dot(1), "train/b/1.pgm": dot(2) };
  const { X, test: held } = await readDataset(
    folderOf({ ...train, "test/a/1.ppm": bytesOf("P6 1 1 255\n", [1, 2, 3]) }),
  );
  expect([X.cols, [...held.X.data]]).toEqual([3, [1, 2, 3]]);
  await expect(readDataset(folderOf({ ...train, "test/a/1.pgm": pgm([[1, 2]]) }))).rejects.toEqual(
    failure(/--size/, "SHAPE_MISMATCH"),
  );
});

describe("a split of flat folders", () => {
  const train = ["fern.0", "fern.1", "moss.0", "moss.1"].map((name) => `train/${name}.pgm`);

  test.each(["test/0.pgm", "test/unknown/0.pgm"])("leaves out %s, which has no label", async (file) => {
    const folder = dots(...train, file);
    const { y, test: held, notes } = await readDataset(folder);
    expect([y, held, notes]).toEqual([
      ["fern", "fern", "moss", "moss"],
      undefined,
      note(/test, since it has no labels/),
    ]);
    expect((await readDataset(folder, { label: false })).test).toMatchObject({ y: [], ids: ["0"] });
    expect(await readDataset(folder, MODEL)).toMatchObject({ y: [], ids: ["0"] });
  });

  test("tests on the first part that has labels, and names the third", async () => {
    expect(await readDataset(dots(...train, "test/moss.7.pgm", "val/fern.8.pgm"))).toMatchObject({
      test: { y: ["moss"] },
      notes: note(/Passed over .*val, since .*test is the test part/),
    });
    expect((await readDataset(dots(...train, "test/7.pgm", "val/fern.8.pgm"))).test.y).toEqual(["fern"]);
  });
});

test("numbered test files are not taken for numbered classes", async () => {
  expect(
    (await readDataset(dots("train/0/a.pgm", "train/1/b.pgm", "test/0_x.pgm", "test/1_y.pgm"))).test,
  ).toBeUndefined();
});

test("train or test alone among other folders is a class", async () => {
  expect((await readDataset(dots("car/1.pgm", "train/1.pgm"))).y).toEqual(["car", "train"]);
  expect((await readDataset(dots("control/1.pgm", "test/1.pgm"))).y).toEqual(["control", "test"]);
  expect((await readDataset(dots("test/1.pgm", "train/1.pgm"), { layout: "classes" })).y).toEqual(["test", "train"]);
  await expect(readDataset(dots("test/1.pgm", "val/1.pgm"))).rejects.toEqual(failure(/one training part/));
});
