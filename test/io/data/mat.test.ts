import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { CLASSES, MatWriter } from "./mat-writer.js";
import {
  failure,
  finiteDoubles,
  fixture,
  limitMemory,
  matrices,
  read,
  readOrRefuse,
  SEEDED,
  withFlips,
} from "./support.js";

const X = [
  [1.5, 0, -3],
  [0, 5, 6],
  [7, 0, 9],
  [0, 0, 12],
];
const y = [2, 1, 2, 3];
const mat = new MatWriter();
const fileOf = (variables: Record<string, number[][]>) =>
  mat.file(Object.entries(variables).map(([name, rows]) => mat.matrix(name, rows)));

describe("files written by SciPy", () => {
  const kinds = fixture("kinds.mat");

  it("reads X and Y", () => {
    expect(read(fixture("plain.mat"))).toMatchObject({ X, y, labelName: "Y", featureNames: undefined });
  });

  it("reads compressed samples in columns, past a struct", () => {
    expect(read(fixture("columns-compressed.mat"))).toMatchObject({
      X,
      y,
      notes: expect.stringMatching(/columns of fea/),
    });
  });

  it.each("int8 uint8 int16 uint16 int32 uint32 int64 uint64 float32 float64".split(" "))("reads %s", (x) => {
    expect(read(kinds, { x, label: false }).X.flat()).toEqual([0, 1, 100, 127, 0, 2]);
  });

  it("reads logical and sparse matrices", () => {
    expect(read(kinds, { x: "bool", label: false }).X.flat()).toEqual([0, 1, 1, 1, 0, 1]);
    expect(read(kinds, { x: "sparse", label: false }).X).toEqual(X);
    expect(read(kinds, { x: "mask", label: false }).X).toEqual(X.map((row) => row.map((value) => Number(value !== 0))));
  });

  it.each([
    ["onehot", y],
    ["signs", y],
    ["chars", ["cat", "émeu", "cat", "ox"]],
    ["cells", ["cat", "émeu", "cat", "ox"]],
  ])("reads labels from %s", (name, labels) => {
    expect(read(kinds, { x: "dense", y: name })).toMatchObject({ X, y: labels });
  });

  it.each(["complex", "cube", "cells"])("refuses %s as samples", (x) => {
    expect(() => read(kinds, { x })).toThrow(failure(/not a two-dimensional matrix of real numbers/));
  });
});

describe("choosing variables", () => {
  it("takes the only plausible pair", () => {
    expect(read(fileOf({ k: [[3]], who: [y], faces: X }))).toMatchObject({ X, y, labelName: "who" });
  });

  it("prefers the usual names", () => {
    expect(read(fileOf({ other: X, fold: [[1, 1, 2, 2]], data: X, labels: [y] })).y).toEqual(y);
  });

  it("lists the variables when it cannot choose", () => {
    const file = fileOf({ train: X, test: X, who: [y] });
    expect(() => read(file)).toThrow(failure(/train \(4×3 numeric\), test .* --x and --y/));
    expect(read(file, { x: "test" })).toMatchObject({ X, y });
    expect(() => read(file, { x: "tset" })).toThrow(failure(/no variable "tset"/, "INVALID_OPTION"));
  });

  it("refuses labels of the wrong length, even where another vector fits", () => {
    expect(() => read(fileOf({ X, Y: [[1, 2]], fold: [y] }))).toThrow(
      failure(/Y \(1×2 numeric\) does not hold one label for each/),
    );
  });

  it("says that a square matrix could lie either way", () => {
    const file = fileOf({
      X: [
        [1, 2],
        [3, 4],
      ],
      Y: [[1, 2]],
    });
    expect(read(file).notes).toMatch(/columns would also fit \(--samples\)/);
    expect(read(file, { samples: "columns" }).X.flat()).toEqual([1, 3, 2, 4]);
  });

  it("orients unlabelled samples by the model's width", () => {
    const file = fileOf({ probe: X });
    expect(read(file, { expect: { features: 3 } })).toMatchObject({ X, y: [] });
    expect(read(file, { expect: { features: 4 } }).X[0]).toEqual([1.5, 0, 7, 0]);
    expect(() => read(fileOf({ X }), { expect: { features: 5 } })).toThrow(failure(/5 features/, "SHAPE_MISMATCH"));
  });

  it("names the place of a value that is not finite", () => {
    const holding = (value) => fileOf({ X: X.with(2, [7, value, 9]), y: [y] });
    expect(() => read(holding(Infinity))).toThrow(failure(/X has Infinity at row 3, column 2/));
    expect(read(holding(Number.NaN)).X[2]).toEqual([7, Number.NaN, 9]);
    expect(read(holding(Number.NaN)).notes).toMatch(/1 missing value in X, the first at row 3, column 2/);
    expect(() => read(fileOf({ X, y: [y.with(1, Infinity)] }))).toThrow(failure(/label 2 of y is Infinity/));
  });
});

describe("MATLAB's own habits", () => {
  it("reads 16-bit characters", () => {
    const labels = mat.array("y", CLASSES.char, [4, 1], mat.numbers("uint16", [0x61, 0x3b2, 0x61, 0x63]));
    expect(read(mat.file([mat.matrix("X", X), labels])).y).toEqual(["a", "β", "a", "c"]);
  });

  it("reads logical sparse entries that are tagged as doubles", () => {
    const parts = [mat.numbers("int32", [1, 0]), mat.numbers("int32", [0, 1, 2]), mat.element(9, Buffer.from([1, 1]))];
    const file = mat.file([mat.array("X", CLASSES.sparse, [2, 2], ...parts)]);
    expect(read(file, { label: false }).X.flat()).toEqual([0, 1, 1, 0]);
  });
});

describe("refusals", () => {
  it("says how to read v7.3, and how to save level 4 again", () => {
    expect(() => read(mat.file([], 0x0200))).toThrow(failure(/v7\.3.*openDataset or readDataset/, "UNSUPPORTED"));
    expect(() => read(fixture("level4.mat"))).toThrow(failure(/level 4.*'-v7'/));
  });

  it.each([
    [[2e9, 2e9], /limit of 8388608 rows or columns/],
    [[1e8, 1], /limit of 8388608 rows/],
    [[9000, 9000], /damaged/],
    [[-4, 3], /damaged/],
  ])("refuses the stated size %j", async (dims, message) => {
    await limitMemory(2e9);
    const file = mat.file([mat.array("X", CLASSES.double, dims, mat.numbers("double", [1]))]);
    expect(() => read(file, { label: false })).toThrow(failure(message));
  });

  it("refuses a decompression bomb, whether or not it states its size", async () => {
    await limitMemory(1e9);
    const zeros = Buffer.alloc(80e6);
    const honest = mat.array("X", CLASSES.double, [1e4, 1e3], mat.element(9, zeros));
    const lying = Buffer.concat([mat.matrix("X", X), zeros]);
    expect(() => read(mat.file([mat.compress(honest)]), { label: false })).toThrow(failure(/would expand to 77 MiB/));
    expect(() => read(mat.file([mat.compress(lying)]), { label: false })).toThrow(failure(/damaged/));
  });
});

describe("properties", () => {
  it("reads back any matrix, in either byte order, compressed or not", () => {
    const stored = fc.oneof(
      fc.tuple(fc.constant("double" as const), matrices(finiteDoubles)),
      fc.tuple(
        fc.constantFrom("int8" as const, "int16" as const, "int32" as const),
        matrices(fc.integer({ min: -128, max: 127 })),
      ),
    );
    fc.assert(
      fc.property(stored, fc.boolean(), fc.boolean(), ([type, rows], bigEndian, compressed) => {
        const writer = new MatWriter(bigEndian);
        const labels = rows.map((_, i) => i - 1);
        const variables = [writer.matrix("X", rows, type), writer.matrix("Y", [labels], "int16")];
        const file = writer.file(variables.map((variable) => (compressed ? writer.compress(variable) : variable)));
        expect(read(file)).toMatchObject({ X: rows, y: labels });
      }),
      SEEDED,
    );
  });

  it.each(["plain.mat", "columns-compressed.mat"])("refuses %s cut short anywhere", (name) => {
    const bytes = fixture(name);
    for (let length = 0; length < bytes.length; length++)
      expect(readOrRefuse(bytes.subarray(0, length))).toBeUndefined();
  });

  it("never gives wrong numbers from a damaged compressed file", () => {
    fc.assert(
      fc.property(withFlips(fixture("columns-compressed.mat")), (bytes) => {
        expect(readOrRefuse(bytes) ?? { X, y }).toMatchObject({ X, y });
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });

  const sparse = [mat.numbers("int32", [3, 0]), mat.numbers("int32", [0, 1, 2]), mat.numbers("double", [5, 6])];
  const cells = ["a", "b", "a", "c"].map((text) =>
    mat.array("", CLASSES.char, [1, 1], mat.element(16, Buffer.from(text))),
  );
  it.each([
    ["dense", fixture("plain.mat")],
    [
      "sparse, with cells",
      mat.file([mat.array("X", CLASSES.sparse, [4, 2], ...sparse), mat.array("Y", 1, [4, 1], ...cells)]),
    ],
  ])("gives sound data or a refusal from a damaged file: %s", (_, file) => {
    expect(read(file).y).toHaveLength(4);
    fc.assert(
      fc.property(withFlips(file), (bytes) => {
        const data = readOrRefuse(bytes);
        return (
          !data || (data.X.length === data.y.length && data.X.flat().every((value) => Math.abs(value) !== Infinity))
        );
      }),
      { ...SEEDED, numRuns: 2000 },
    );
  });
});
