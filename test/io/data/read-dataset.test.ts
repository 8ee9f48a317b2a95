import { gzipSync } from "node:zlib";
import { describe, expect, it } from "vitest";
import { parseDataset } from "../../../src/io/data/parse-dataset.js";
import { readDataset } from "../../../src/io/read-dataset.js";
import { failure, fixture, read } from "./support.js";

describe("readDataset", () => {
  it("reads a path or a URL", async () => {
    const iris = await readDataset(new URL("../../data/iris.csv", import.meta.url));
    expect([iris.X.rows, iris.X.cols, iris.labelName, iris.y[149]]).toEqual([150, 4, "species", "virginica"]);
    expect([...iris.X.row(0)]).toEqual([5.1, 3.5, 1.4, 0.2]);
    const wine = await readDataset("test/data/wine.csv");
    expect([wine.X.rows, wine.X.cols, ...new Set(wine.y)]).toEqual([178, 13, 1, 2, 3]);
  });

  it("names a file that is not there", async () => {
    await expect(readDataset("absent.csv")).rejects.toEqual(failure(/absent\.csv/, "FILE_ACCESS"));
  });
});

describe("formats that are not read", () => {
  it.each([
    ["Excel .xls", Buffer.from("d0cf11e0a1b11ae1", "hex")],
    ["bzip2", Buffer.from("BZh91AY&SY")],
    ["R object.*readRDS", gzipSync("X\n\0\0\0\x03\0\x04")],
    ["R workspace.*load", Buffer.from("RDX3\nX\n\0\0\0\x03")],
    ["Feather.*read_feather", Buffer.from("ARROW1\0\0")],
    ["pickle", Buffer.from("8004954b012e", "hex")],
    ["HTML", Buffer.from("<!DOCTYPE html>")],
    ["binary data", Uint8Array.from({ length: 256 }, (_, at) => at)],
  ])("recognises %s", (kind, bytes) => {
    expect(() => read(bytes)).toThrow(failure(new RegExp(`appears to be .*${kind}.*formats read are CSV`)));
  });

  it.each([
    ["a.rds", "BZh91AY&SY", /readRDS/],
    ["a.RData", "\xfd7zXZ\0", /R workspace/],
    ["a.arrow", "\xff\xff\xff\xff\x10\0", /open_stream/],
  ])("recognises %s with the help of its name", (name, start, message) => {
    expect(() => parseDataset(Buffer.from(start, "latin1"), { name })).toThrow(failure(message));
  });

  it("does not take a header for a signature", () => {
    for (const name of ["FEA1", "ARROW1", "RDX2"]) expect(read(`${name},class\n1.5,a\n`).X).toEqual([[1.5]]);
  });
});

describe("options", () => {
  it.each([
    [{ lable: 1 }, /Did you mean "label"/],
    [{ label: 0 }, /counted from 1/],
    [{ skipLines: -1 }, /skipLines must be/],
    [{ encoding: "klingon" }, /not a known encoding/],
    [{ x: "fea" }, /--x does not apply to a CSV file/],
  ])("refuses %j", (options, message) => {
    expect(() => read(fixture("iris.csv"), options)).toThrow(failure(message, "INVALID_OPTION"));
  });
});
