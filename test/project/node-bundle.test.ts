// Node's own bundle, whose main entry compiles the readers and the workflow only when they are called.
import { readFileSync } from "node:fs";
import { gunzipSync } from "node:zlib";
import { parquetWriteBuffer } from "hyparquet-writer";
import { expect, test } from "vitest";
import * as bundled from "../../dist/bundled/index.js";
import { at } from "../../scripts/lib/shell.js";
import * as source from "../../src/index.js";
import { rowOf, workbook } from "../io/data/xlsx-writer.js";
import { node } from "../support/processes.js";

const CSV = "größe,class\n−1.5,x\n2.5,x\n6.5,y\n8.5,y\n";
const y = ["x", "x", "y", "y"];

test("exports what the source does", () => {
  const outline = (library) =>
    Object.keys(library)
      .sort()
      .map((key) => [key, typeof library[key]]);
  expect(outline(bundled)).toEqual(outline(source));
});

test("shares its classes with the deferred code", async () => {
  const dataset = bundled.parseDataset(Buffer.from(CSV));
  expect(dataset.X).toBeInstanceOf(bundled.Matrix);
  expect([dataset.X.toArray().flat(), dataset.y]).toEqual([[-1.5, 2.5, 6.5, 8.5], y]);
  expect(() => bundled.parseDataset(Buffer.from("a,b\n"))).toThrow(bundled.SubspaceError);
  const trained = await bundled.trainModel(dataset, new bundled.LDA());
  expect(trained.model.predict([[0], [9]])).toEqual(["x", "y"]);
});

test("reaches the libraries that the deferred code loads on demand", async () => {
  const columnData = [
    { name: "a", data: [1.5, 2.5, 6.5, 8.5] },
    { name: "class", data: y },
  ];
  expect((await bundled.openDataset(new Uint8Array(parquetWriteBuffer({ columnData })))).y).toEqual(y);
  const hdf5 = gunzipSync(readFileSync(at("test/data/hdf5/v73.mat.gz")));
  const outcome = (library) => library.openDataset(hdf5).then(({ X }) => X.toArray(), String);
  expect(await outcome(bundled)).toEqual(await outcome(source));
});

test("reads a workbook with the XML parser as the build has shortened it", () => {
  const rows = [["a &amp; b", "<![CDATA[class]]>"], ...y.map((label, row) => [row + 0.5, `&#233;${label}`])];
  const dataset = bundled.parseDataset(workbook(`<!-- a remark -->${rows.map(rowOf).join("")}`));
  expect(dataset).toMatchObject({ featureNames: ["a & b"], labelName: "class", y: ["éx", "éx", "éy", "éy"] });
  expect(() => bundled.parseDataset(workbook("<row><c></row>"))).toThrow(/not well-formed XML/);
});

test("reads a file where code may not be made from strings", () => {
  const program = `import { parseDataset } from "./dist/bundled/index.js";
    console.log(parseDataset(Buffer.from(${JSON.stringify(CSV)})).y.join());`;
  const { stdout } = node(["--disallow-code-generation-from-strings", "--input-type=module", "-e", program]);
  expect(stdout).toBe("x,x,y,y\n");
});
