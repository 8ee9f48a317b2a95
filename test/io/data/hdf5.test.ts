import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import fc from "fast-check";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { hasShared, sharedPath } from "../../support/shared-data.js";
import { draftOf, failure, fixture, isReadOrRefused, SAMPLE, SEEDED, withFlips } from "./support.js";

const { X, y, names } = SAMPLE;
const ids = ["s1", "s2", "s3", "s4"];
const featureNames = ["a", "b", "c"];
const bytesOf = (name) => gunzipSync(fixture(`hdf5/${name}.gz`));
const open = (name, options = {}) => draftOf(bytesOf(name), options);

describe("MATLAB v7.3", () => {
  it.each([
    [{}, { X, y, labelName: "y" }],
    [
      { x: "thin", y: "cells" },
      { X, y: names },
    ],
    [
      { x: "single", y: "chars" },
      { X, y: names },
    ],
    [{ x: "mask" }, { X: X.map((row) => row.map((value) => Number(value > 0))) }],
  ])("is read with %j", async (options, expected) => {
    expect(await open("v73.mat", options)).toMatchObject(expected);
  });

  it.each([
    ["waves", /4×3 complex/],
    ["settings", /struct/],
    ["nothing", /0×0/],
  ])("does not take %s for the samples", async (x, message) => {
    await expect(open("v73.mat", { x })).rejects.toEqual(failure(message));
  });
});

describe("plain HDF5", () => {
  it("is read in gzip, past links that loop or lead outside", async () => {
    expect(await draftOf(fixture("hdf5/plain.h5.gz"))).toMatchObject({ X, y, ids, featureNames });
  });

  it.each([
    [{ x: "kinds/half", y: "kinds/names" }, names],
    [{ x: "kinds/big", y: "kinds/signs" }, [-2, -1, -2, -3]],
    [{ x: "kinds/stack" }, y],
  ])("is read with %j", async (options, y) => {
    expect(await open("plain.h5", options)).toMatchObject({ X, y });
  });

  it("has a split in the groups train and test", async () => {
    const draft = await open("split.h5");
    expect([draft.X, draft.y, draft.test.X.toArray(), draft.test.y]).toEqual([X, y, X.slice(2), y.slice(2)]);
  });

  it("gives a matrix of several slabs whole", async () => {
    const { X } = await open("slabs.h5", { label: false });
    expect([X.length, X[0].length]).toEqual([1100, 1000]);
    expect(X.every((row, i) => row.every((value, j) => value === (i % 7) + (j % 5)))).toBe(true);
  });

  it("says how to save what is not read", async () => {
    await expect(open("plain.h5", { x: "kinds/lzf" })).rejects.toEqual(failure(/with lzf.*compression="gzip"/));
    await expect(open("store.h5")).rejects.toEqual(failure(/pandas store.*read_hdf/));
  });
});

describe("AnnData", () => {
  const animal = ["cat", "émeu", null, "ox"];

  it.each(["cells.h5ad", "cells-0.7.h5ad", "cells-0.6.h5ad"])("is read from %s", async (name) => {
    expect(await open(name)).toMatchObject({ X, y: [], ids, featureNames, annotations: { animal } });
  });

  it("has each kind of column as annotations", async () => {
    const { annotations, featureAnnotations } = await open("cells.h5ad");
    expect(Object.entries(annotations)).toEqual([
      ["animal", animal],
      ["dose", [10, 20, 10, 20]],
      ["age", [3, null, 5, 6]],
      ["ill", [1, 0, 1, 0]],
      ["fed", [1, null, 0, 1]],
      ["weight", [1.5, null, 2, 3]],
    ]);
    expect(featureAnnotations).toEqual({ symbol: ["A", "B", "C"] });
  });

  it.each([
    [{ x: "by_row" }, { X, featureNames }],
    [{ x: "layers/by_column" }, { X, featureNames }],
    [{ x: "raw" }, { X: X.map((row) => row.slice(1)), featureNames: ["b", "c"] }],
    [{ x: "X_pca" }, { X: X.map((row) => row.slice(0, 2)), featureNames: undefined }],
    [{ y: "animal" }, { y: animal, labelName: "animal" }],
  ])("is read with %j", async (options, expected) => {
    expect(await open("cells.h5ad", options)).toMatchObject({ ...expected, ids });
  });

  it.each([
    [{ x: "X_pcb" }, /layers\/by_row \(4×3 sparse\).*Did you mean "X_pca"/],
    [{ y: "animals" }, /Did you mean "animal"/],
    [{ samples: "columns" }, /always its rows/],
  ])("refuses %j", async (options, message) => {
    await expect(open("cells.h5ad", options)).rejects.toEqual(failure(message, "INVALID_OPTION"));
  });

  it.skipIf(!hasShared)("is read as scanpy ships it", async () => {
    const { X, annotations } = await draftOf(readFileSync(sharedPath("data/field/10x_pbmc68k_reduced.h5ad")));
    expect([X.length, X[0].length, new Set(annotations.bulk_labels).size]).toEqual([700, 765, 10]);
  });
});

it("refuses a heap of texts on which the library would never end", async () => {
  const file = bytesOf("cells.h5ad");
  const firstObject = file.indexOf("GCOL") + 16;
  await expect(draftOf(file.fill(0, firstObject, firstObject + 16))).rejects.toEqual(failure(/heap of texts/));
});

describe.each(["v73.mat", "plain.h5", "cells.h5ad"])("damaged %s", (name) => {
  const file = bytesOf(name);

  it("is refused in silence when cut short, and spoils no later file", async () => {
    const spies = [vi.spyOn(console, "error"), vi.spyOn(console, "log")];
    onTestFinished(() => void vi.restoreAllMocks());
    for (const end of [130, 600, file.length - 100]) {
      await expect(draftOf(file.subarray(0, end))).rejects.toEqual(failure(/HDF5 file is damaged or cut short/));
    }
    expect(spies.flatMap((spy) => spy.mock.calls)).toEqual([]);
    expect((await draftOf(file)).X).toEqual(X);
  });

  it("is read or refused with flipped bytes", async () => {
    await fc.assert(
      fc.asyncProperty(withFlips(file), (bytes) => isReadOrRefused(bytes)),
      { ...SEEDED, numRuns: 40 },
    );
  });
});
