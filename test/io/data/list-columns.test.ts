import { expect, test } from "vitest";
import { listColumns, openDataset } from "../../../src/index.js";
import { relationships, rowOf, sheetOf, workbook } from "./xlsx-writer.js";

const NONE = { sheets: [], columns: [], rows: [], sampleSheet: [] };

test("it lists the columns of a table and a sheet that cannot be joined", async () => {
  const table = new File(["id;a;b\nS1;1;2\nS2;3;4\nS3;5;7\n"], "table.csv");
  const labels = new File(["sample,class\nxa,sick\nxb,well\nxc,sick\n"], "sheet.csv");
  await expect(openDataset(table, { labels })).rejects.toThrow("Make the ids agree");
  expect(await listColumns(table, { labels })).toEqual({
    sheets: [],
    columns: ["id", "a", "b"],
    rows: ["S1", "S2", "S3"],
    sampleSheet: ["sample", "class"],
  });
});

test("it lists the sheets of a workbook, and the columns of those that the options name", async () => {
  const book = workbook(
    [
      ["gene", "S1", "S2"],
      ["g1", 1, 2],
      ["g2", 3, 5],
    ]
      .map(rowOf)
      .join(""),
    "",
    {
      "xl/workbook.xml":
        '<workbook><sheets><sheet name="Counts" r:id="worksheet"/><sheet name="Who" r:id="b/worksheet"/></sheets></workbook>',
      "xl/_rels/workbook.xml.rels": relationships({ worksheet: "/xl/one.xml", "b/worksheet": "/xl/two.xml" }),
      "xl/two.xml": sheetOf(
        [
          ["sample", "class"],
          ["S1", "sick"],
          ["S2", "well"],
        ]
          .map(rowOf)
          .join(""),
      ),
    },
  );
  const sheets = ["Counts", "Who"];
  expect(await listColumns(book, { labels: "Who" })).toEqual({
    sheets,
    columns: ["gene", "S1", "S2"],
    rows: ["g1", "g2"],
    sampleSheet: ["sample", "class"],
  });
  expect(await listColumns(book, { sheet: "Absent" })).toEqual({ ...NONE, sheets });
});

test("a file without columns has empty lists, but a wrong option is an error", async () => {
  expect(await listColumns(new Uint8Array())).toEqual(NONE);
  expect(await listColumns(new Blob(["1,2\n3,4\n"]))).toEqual({ ...NONE, columns: ["", ""], rows: ["1", "3"] });
  await expect(listColumns(new Uint8Array(), { lables: "x" })).rejects.toThrow('no option "lables"');
});
