import { readFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { fromImageData, LDA, loadOnly, openDataset, PCA, Pipeline, saveWithNotes } from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { iris, randomMatrix } from "../support/data.js";

describe("openDataset", () => {
  const bytes = new Uint8Array(readFileSync(new URL("../data/iris.csv", import.meta.url)));

  test("takes a File, a Blob, a Response, an ArrayBuffer or bytes", async () => {
    for (const source of [
      new File([gzipSync(bytes)], "a.gz"),
      new Blob([bytes]),
      new Response(bytes),
      bytes.buffer,
      bytes,
    ]) {
      expect(await openDataset(source)).toMatchObject({ X: iris.X, y: iris.y });
    }
  });

  test("gives labels the type that the model knows, and fills gaps with its values", async () => {
    const model = new LDA().fit([[0], [1], [5], [6]], ["1", "1", "b", "b"]);
    const saved = { model, notes: { featureNames: ["x"], labelName: "y", fillValues: [3] } };
    const { X, y, notes } = await openDataset(new Blob(["y,x\n1,0.5\n1,\n"]), { for: saved });
    expect([[...X.data], y]).toEqual([
      [0.5, 3],
      ["1", "1"],
    ]);
    expect(notes.join()).toMatch(/imputed/);
  });

  test("names what is wrong", async () => {
    const gone = { name: "a.csv", arrayBuffer: () => Promise.reject(new Error("It has changed.")) };
    await expect(openDataset(gone)).rejects.toMatchObject({
      code: "FILE_ACCESS",
      message: expect.stringMatching(/^a.csv/),
    });
    for (const source of ["iris.csv", undefined, null])
      await expect(openDataset(source)).rejects.toThrow(/takes a File/);
    await expect(openDataset(new File([], "a.csv"), { name: "b.csv" })).rejects.toThrow(/^b.csv: it is empty/);
    await expect(openDataset(bytes, { for: new LDA() })).rejects.toThrow(/loadWithNotes/);
  });
});

test("loadOnly reads a model of the listed classes, and names one that is not listed", () => {
  const model = new Pipeline([new PCA(), new LDA()]).fit(iris.X, iris.y);
  const bytes = saveWithNotes(model, { labelName: "species" });
  expect(loadOnly([LDA, PCA], bytes)).toEqual({ model, notes: { labelName: "species" } });
  expectError(() => loadOnly([LDA], bytes), "UNSUPPORTED", /"PCA". Add that class/);
  for (const list of [bytes, LDA, ["LDA"]])
    expectError(() => loadOnly(list, bytes), "INVALID_INPUT", /list of classes/);
});

describe("fromImageData", () => {
  const line = (...pixels) => ({ width: pixels.length, height: 1, data: Uint8ClampedArray.from(pixels.flat()) });
  const grey = line([10, 10, 10, 255], [30, 30, 30, 255]);
  const red = line([100, 0, 0, 255], [200, 0, 0, 255]);
  const rowsOf = (...args) => fromImageData(...args).X.toArray();

  test("is grey unless an image has colour", () => {
    expect(rowsOf(grey)).toEqual([[10, 30]]);
    expect(fromImageData([grey, red])).toMatchObject({ color: "rgb", imageShape: [1, 2] });
    expect(rowsOf([grey, red])).toEqual([
      [10, 10, 10, 30, 30, 30],
      [100, 0, 0, 200, 0, 0],
    ]);
    expect(rowsOf([grey, red], { size: [1, 1], color: "grey" })).toEqual([[20], [expect.closeTo(0.299 * 150, 4)]]);
  });

  test("names what is wrong", () => {
    const model = new PCA().fit(randomMatrix(5, 4));
    const saved = { model, notes: { imageShape: [2, 2], color: "grey" } };
    expectError(() => fromImageData([]), "INVALID_INPUT", /at least one/);
    for (const image of [
      null,
      { width: 2, height: 1 },
      { ...grey, height: 2 },
      { ...grey, data: new Float32Array(8) },
    ]) {
      expectError(() => fromImageData([grey, image]), "INVALID_INPUT", /Image 1 must be an ImageData/);
    }
    expectError(() => fromImageData([grey, line([0, 0, 0, 0])]), "SHAPE_MISMATCH", /1x2, but image 1 is 1x1/);
    expectError(() => fromImageData(grey, { colour: "rgb" }), "INVALID_OPTION", /Did you mean "color"/);
    expectError(
      () => fromImageData(grey, { for: saved, size: [3, 3] }),
      "INVALID_OPTION",
      /2x2 images. Leave out size/,
    );
    expectError(() => fromImageData(grey, { for: { model, notes: {} } }), "SHAPE_MISMATCH", /model needs 4/);
  });
});
