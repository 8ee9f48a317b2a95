// Writes the Parquet files in test/data/formats with Apache Arrow's Rust writer, which shares no code with the reader.
// Needs `npm install --no-save apache-arrow parquet-wasm`.
const { writeFileSync } = require("node:fs");
const arrow = require("apache-arrow");
const parquet = require("parquet-wasm");

const rows = [
  [1.5, 0, -3],
  [0, 5, 6],
  [7, 0, 9],
  [0, 0, 12],
];
const table = new arrow.Table({
  embedding: arrow.vectorFromArray(rows, new arrow.List(new arrow.Field("item", new arrow.Float32(), true))),
  count: arrow.vectorFromArray([1n, null, 3n, 40n], new arrow.Int64()),
  ill: arrow.vectorFromArray([true, false, true, false]),
  class: arrow.vectorFromArray(["cat", "émeu", "cat", "ox"]),
});
for (const [codec, version] of Object.entries({ snappy: "V1", gzip: "V1", zstd: "V2", brotli: "V1" })) {
  const settings = new parquet.WriterPropertiesBuilder()
    .setCompression(parquet.Compression[codec.toUpperCase()])
    .setWriterVersion(parquet.WriterVersion[version])
    .build();
  const bytes = parquet.writeParquet(parquet.Table.fromIPCStream(arrow.tableToIPC(table, "stream")), settings);
  writeFileSync(`${__dirname}/formats/${codec}.parquet`, bytes);
}
