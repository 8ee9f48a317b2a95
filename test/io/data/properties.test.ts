import { gzipSync } from "node:zlib";
import fc from "fast-check";
import { unzipSync } from "fflate";
import { describe, expect, it } from "vitest";
import { encodeDataset } from "../../../src/index.js";
import { finiteDoubles, fixture, matrices, read, readOrRefuse, SAMPLE, SEEDED, withFlips } from "./support.js";
import { rowOf, workbook } from "./xlsx-writer.js";

const labels = fc.stringMatching(/^[=@+a-z][ ,;'"=a-zé]{0,4}[xz]$/);
const datasets = matrices(finiteDoubles).chain((X) =>
  fc.record({ X: fc.constant(X), y: fc.array(labels, { minLength: X.length, maxLength: X.length }) }),
);
const namesFor = (X) => [...X[0].map((_, at) => `f${at}`), "class"];
const rowsOf = ({ X, y }) => X.map((row, at) => [...row, y[at]]);
const recordsOf = (data) =>
  rowsOf(data).map((row) => Object.fromEntries(namesFor(data.X).map((name, at) => [name, row[at]])));

describe("what is written is read back", () => {
  const writers = {
    ...Object.fromEntries(
      ["csv", "tsv", "json", "npz"].map((format) => [format, (data) => encodeDataset(data, format)]),
    ),
    gzip: (data) => gzipSync(encodeDataset(data)),
    records: (data) => JSON.stringify(recordsOf(data)),
    lines: (data) =>
      recordsOf(data)
        .map((record) => JSON.stringify(record))
        .join("\n"),
    xlsx: (data) => workbook([namesFor(data.X), ...rowsOf(data)].map(rowOf).join("")),
  };
  it.each(Object.keys(writers))("%s", (format) => {
    const property = fc.property(datasets, (data) => {
      expect(read(writers[format](data))).toMatchObject({ X: data.X, y: data.y });
    });
    fc.assert(property, { ...SEEDED, numRuns: 150 });
  });

  it("npy and libsvm", () => {
    const property = fc.property(matrices(fc.oneof(finiteDoubles, fc.constant(0))), (X) => {
      expect(read(encodeDataset({ X }, "npy"), { label: false }).X).toEqual(X);
      const entries = (row) => row.map((value, at) => (value === 0 && at > 0 ? "" : `${at + 1}:${value}`)).join(" ");
      expect(read(X.map((row) => `1 ${entries(row)}`).join("\n"), { expect: { features: X[0].length } }).X).toEqual(X);
    });
    fc.assert(property, SEEDED);
  });
});

const sample = { X: SAMPLE.X, y: SAMPLE.names };
const records = recordsOf(sample);
const text = (content) => Buffer.from(content);
const CHECKSUMMED = {
  gzip: gzipSync(encodeDataset(sample)),
  npz: fixture("formats/positional.npz"),
  "compressed npz": fixture("formats/named.npz"),
  xlsx: fixture("formats/book.xlsx"),
};
const WHOLE = {
  npy: encodeDataset({ X: rowsOf(SAMPLE) }, "npy"),
  "JSON with X and y": encodeDataset(sample, "json").subarray(0, -1),
  "JSON records": text(JSON.stringify(records)),
  "JSON columns": text('{"a":{"0":1.5,"1":2},"b":{"0":3,"1":4},"class":{"0":"x","1":"y"}}'),
};
const BY_LINE = {
  "JSON Lines": text(records.map((record) => JSON.stringify(record)).join("\n")),
  libsvm: fixture("formats/from1.libsvm"),
  CSV: encodeDataset(sample),
};
const isSound = (data) =>
  !data || (data.X.length === data.y.length && data.X.flat().every((value) => Math.abs(value) !== Infinity));

describe("a file that is cut short", () => {
  const cuts = (file) => Array.from({ length: file.length }, (_, length) => readOrRefuse(file.subarray(0, length)));

  it.each(Object.entries({ ...CHECKSUMMED, ...WHOLE }))("is refused: %s", (_, file) => {
    expect(read(file).y.length).toBeGreaterThan(1);
    expect(cuts(file).filter(Boolean)).toEqual([]);
  });

  it.each(Object.entries(BY_LINE))("gives sound rows or a refusal: %s", (_, file) => {
    expect(cuts(file).every(isSound)).toBe(true);
  });
});

describe("a file with a few bytes changed", () => {
  const settings = { ...SEEDED, numRuns: 500 };

  it.each(Object.entries(CHECKSUMMED))("never gives wrong data: %s", (_, file) => {
    const { X, y } = read(file);
    const property = fc.property(withFlips(file), (bytes) => {
      expect(readOrRefuse(bytes) ?? { X, y }).toMatchObject({ X, y });
    });
    fc.assert(property, settings);
  });

  it.each(Object.entries({ ...WHOLE, ...BY_LINE }))("gives sound data or a refusal: %s", (_, file) => {
    fc.assert(
      fc.property(withFlips(file), (bytes) => isSound(readOrRefuse(bytes))),
      settings,
    );
  });

  it("gives sound data or a refusal: the XML of a sheet", () => {
    const sheet = unzipSync(CHECKSUMMED.xlsx)["xl/worksheets/sheet3.xml"];
    const strings = new TextDecoder().decode(unzipSync(CHECKSUMMED.xlsx)["xl/sharedStrings.xml"]);
    expect(read(workbook(sheet, strings))).toMatchObject(sample);
    fc.assert(
      fc.property(withFlips(sheet), (bytes) => isSound(readOrRefuse(workbook(bytes, strings)))),
      settings,
    );
  });
});

it("any JSON gives sound data or a refusal", () => {
  const key = fc.constantFrom("X", "y", "data", "columns", "class", "0", "1", "X_test", "featureNames", "__proto__");
  const { value } = fc.letrec((again) => ({
    value: fc.oneof(
      { maxDepth: 4 },
      fc.constantFrom(0, 1, 2.5, "a", "", null, true),
      fc.array(again("value"), { maxLength: 3 }),
      fc.dictionary(key, again("value"), { maxKeys: 3 }),
    ),
  }));
  fc.assert(
    fc.property(value, (content) => isSound(readOrRefuse(JSON.stringify(content)))),
    { ...SEEDED, numRuns: 3000 },
  );
});
