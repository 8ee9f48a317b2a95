import { describe, expect, it } from "vitest";
import { readDataset } from "../../../src/node.js";
import { failure, fixture, read, SAMPLE } from "./support.js";

const { X, y, names } = SAMPLE;
const open = (name, options?) => read(fixture(`formats/${name}`), options);
const matrix = (x) => open("kinds.npz", { x, label: false }).X;

describe(".npy", () => {
  it("reads a table in big-endian Fortran order, with its labels in a column", () => {
    expect(open("table.npy", { label: "last" })).toMatchObject({ X, y });
    expect(open("table.npy", { expect: { features: 3 } })).toMatchObject({ X, y });
  });

  it.each(["samples.npy", "version3.npy"])("reads %s without labels", (name) => {
    expect(open(name, { label: false })).toMatchObject({ X, y: [] });
    expect(open(name, { expect: { features: 3 } })).toMatchObject({ X, y: [] });
  });

  it("takes the labels from a file of their own", async () => {
    const [samples, labels] = ["samples", "labels"].map((name) => `test/data/formats/${name}.npy`);
    const dataset = await readDataset(samples, { y: labels });
    expect([dataset.X.toArray(), dataset.y]).toEqual([X, names]);
    await expect(readDataset(samples, { y: labels, samples: "columns" })).rejects.toEqual(
      failure(/3 rows, but .*labels.npy has 4 labels/, "SHAPE_MISMATCH"),
    );
  });

  it("asks for the labels where no column looks like them", () => {
    expect(() => open("samples.npy", { samples: "columns", ignore: [2, 3, 4] })).toThrow(failure(/--labels FILE/));
  });

  it("never loads a pickle", () => {
    expect(() => open("pickled.npy")).toThrow(failure(/pickled objects.*astype/));
  });
});

describe(".npz", () => {
  it("finds the samples and the labels by shape, or by name", () => {
    expect(open("positional.npz")).toMatchObject({ X, y, labelName: "arr_1" });
    expect(open("named.npz")).toMatchObject({ X, y: names, featureNames: ["a", "b", "c"] });
  });

  it("orders named features as the model has them", () => {
    expect(open("named.npz", { expect: { features: 3, featureNames: ["c", "a", "b"] } }).X[0]).toEqual([-3, 1.5, 0]);
    expect(() => open("named.npz", { expect: { features: 3, featureNames: ["a", "b", "d"] } })).toThrow(
      failure(/no feature "d"/, "SHAPE_MISMATCH"),
    );
  });

  it.each("i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split(" "))("reads %s in both byte orders", (type) => {
    for (const order of "<>") expect(matrix(order + type).flat()).toEqual([0, 1, 100, 127, 0, 2]);
  });

  it("reads booleans, the extremes of half precision, and Fortran order", () => {
    expect(matrix("<b1").flat()).toEqual([0, 1, 1, 1, 0, 1]);
    expect(matrix("halves").flat()).toEqual([2 ** -24, -65504, 0.333251953125, 2 ** -14]);
    expect(matrix("fortran")).toEqual(X);
  });

  it.each(["stack", "fortran_stack"])("makes a row of each image in %s", (x) => {
    expect(matrix(x)).toEqual([0, 6, 12, 18].map((start) => [0, 1, 2, 3, 4, 5].map((at) => start + at)));
  });

  it.each([
    ["onehot", [1, 0, 1, 2]],
    ["unicode", names],
    ["bytes", names],
  ])("reads labels from %s", (name, labels) => {
    expect(open("kinds.npz", { x: "dense", y: name }).y).toEqual(labels);
  });

  it("says what to do with what it does not read", () => {
    expect(() => matrix("complex")).toThrow(failure(/c16\) is not a two-dimensional matrix of real/));
    expect(() => matrix("records")).toThrow(failure(/plain array/));
    expect(() => open("kinds.npz", { x: "dense", y: "objects" })).toThrow(
      failure(/objects \(4 pickled.*astype\(str\)/),
    );
    expect(() => open("sparse.npz")).toThrow(failure(/SciPy sparse.*toarray/));
  });
});
