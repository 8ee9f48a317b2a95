import fc from "fast-check";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, it } from "vitest";
import {
  draftOf,
  failure,
  finiteDoubles,
  fixture,
  isReadOrRefused,
  matrices,
  SAMPLE,
  SEEDED,
  withFlips,
} from "./support.js";

const parquet = (columnData, settings = {}) => new Uint8Array(parquetWriteBuffer({ columnData, ...settings }));
const level = { name: "level", data: [1.5, 2.5] };
const CODECS = ["snappy", "gzip", "zstd"];

it.each(CODECS)("reads lists, int64 and booleans that Arrow wrote with %s", async (codec) => {
  expect(await draftOf(fixture(`formats/${codec}.parquet`))).toMatchObject({
    X: [
      [1.5, 0, -3, 1, 1],
      [0, 5, 6, Number.NaN, 0],
      [7, 0, 9, 3, 1],
      [0, 0, 12, 40, 0],
    ],
    y: SAMPLE.names,
    featureNames: ["embedding.0", "embedding.1", "embedding.2", "count", "ill"],
  });
});

it("names a codec that it lacks", async () => {
  await expect(draftOf(fixture("formats/brotli.parquet"))).rejects.toEqual(failure(/BROTLI.*compression="snappy"/));
});

it.each([
  ["TIMESTAMP", [new Date("2021-03-01"), new Date("2021-03-01T13:30Z")], ["2021-03-01", "2021-03-01T13:30:00"]],
  ["INT64", [2n ** 60n, 2n ** 60n + 1n], ["1152921504606846976", "1152921504606846977"]],
  ["BYTE_ARRAY", [Buffer.from("é"), Buffer.from("b")], ["é", "b"]],
])("gives %s as text", async (type, data, y) => {
  expect((await draftOf(parquet([level, { name: "class", type, data }]), { label: "class" })).y).toEqual(y);
});

it.each([
  ["__index_level_0__", ""],
  ["sample_id", "sample_id"],
])("puts the pandas index %s first", async (name, shown) => {
  const kvMetadata = [{ key: "pandas", value: JSON.stringify({ index_columns: [name] }) }];
  const file = parquet([level, { name: "class", data: ["a", "b"] }, { name, data: ["p1", "p2"] }], { kvMetadata });
  const { X, reading } = await draftOf(file);
  expect([X, reading.columns.map(({ name }) => name)]).toEqual([
    [[1.5], [2.5]],
    [shown, "level", "class"],
  ]);
});

it("passes over pictures", async () => {
  const image = { name: "image", type: "BYTE_ARRAY", data: [Uint8Array.of(0x89, 0x50), Uint8Array.of(0xff, 0xd8)] };
  const { featureNames, notes } = await draftOf(parquet([level, image]), { label: false });
  expect([featureNames, notes]).toEqual([["level"], expect.stringMatching(/binary data in "image"/)]);
});

it("gives back any matrix, in row groups of any size", async () => {
  const roundTrip = async (X, rowGroupSize) => {
    const columns = X[0].map((_, at) => ({ name: `f${at}`, type: "DOUBLE", data: X.map((row) => row[at]) }));
    expect((await draftOf(parquet(columns, { rowGroupSize }), { label: false, ignore: ["none"] })).X).toEqual(X);
  };
  await fc.assert(fc.asyncProperty(matrices(finiteDoubles), fc.integer({ min: 1, max: 4 }), roundTrip), SEEDED);
});

it.each(CODECS)("refuses %s that is cut short, and reads or refuses it with flipped bytes", async (codec) => {
  const file = fixture(`formats/${codec}.parquet`);
  for (let end = 5; end < file.length; end += 7) {
    await expect(draftOf(file.subarray(0, end))).rejects.toEqual(failure(/damaged or cut short/));
  }
  await fc.assert(
    fc.asyncProperty(withFlips(file), (bytes) => isReadOrRefused(bytes)),
    SEEDED,
  );
});
