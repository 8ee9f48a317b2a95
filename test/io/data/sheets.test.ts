import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { DataFile } from "../../../src/io/data/data-file.js";
import { openSheets } from "../../../src/io/data/xlsx/sheets.js";
import { failure, fixture, read, SEEDED } from "./support.js";
import { bookOf, relationships, rowOf, sheetOf, workbook, zipOf } from "./xlsx-writer.js";

const sheetsOf = (bytes) => openSheets(new DataFile("book", bytes, {}));
const textOf = (csv) => Buffer.from(csv.bytes).toString().trimEnd().replaceAll('""', "");
const csvOf = (bytes) => textOf(sheetsOf(bytes).readData());
const TABLE = rowOf(["a", "class"]) + rowOf([1.5, "x"]);

it("lists the visible sheets, and reads any of them", () => {
  const sheets = sheetsOf(fixture("formats/book.xlsx"));
  expect(sheets.others()).toEqual(["About", "R&D <data>", "Formulas"]);
  expect(textOf(sheets.read("OLD", "--labels"))).toMatch(/,x\n.*,y$/);
  expect(() => sheets.read("New", "--labels")).toThrow(failure(/no sheet "New" for --labels/, "INVALID_OPTION"));
});

describe("the package", () => {
  it.each([
    ["xl/workbook2.xml", "xl/_rels/workbook2.xml.rels", "./sheets/a.xml", "xl/sheets/a.xml"],
    ["book.xml", "_rels/book.xml.rels", "A%20b.xml", "a b.xml"],
    ["xl/workbook.xml", "xl/_rels/workbook.xml.rels", "../other/a.xml", "other/a.xml"],
  ])("is followed from %s through %s to %s", (book, list, target, sheet) => {
    const file = zipOf({
      "_rels/.rels": relationships({ officeDocument: `/${book}` }),
      [book]: bookOf("One"),
      [list]: relationships({ worksheet: target }),
      [sheet]: sheetOf(TABLE),
    });
    expect(read(file)).toMatchObject({ X: [[1.5]], y: ["x"] });
  });

  it("may have > in an attribute, and comments", () => {
    const file = workbook(`${TABLE}<!-- ${rowOf([2, "y"])} -->`, "", { "xl/workbook.xml": bookOf("a > b") });
    expect([sheetsOf(file).others(), csvOf(file)]).toEqual([["a > b"], "a,class\n1.5,x"]);
  });

  it.each([sheetOf(TABLE).slice(0, -30), `<!DOCTYPE a [<!ENTITY b "c">]><worksheet>&b;</worksheet>`])(
    "is refused with the sheet %s",
    (xml) => expect(() => read(workbook(Buffer.from(xml)))).toThrow(failure(/xl\/one.xml is not well-formed XML/)),
  );
});

describe("a merged cell", () => {
  const merged = (rows, ...ranges) => {
    const list = `<mergeCells>${ranges.map((range) => `<mergeCell ref="${range}"/>`).join("")}</mergeCells>`;
    return workbook(Buffer.from(sheetOf(rows.map(rowOf).join(""), list)));
  };

  it("holds down its rows, as far as the table goes", () => {
    const rows = ["x", "", "y", ""].map((label, at) => [label, at]);
    expect(csvOf(merged(rows, "A3:A1048576", "A1:A2"))).toBe("x,0\nx,1\ny,2\ny,3");
  });

  it("holds across a row of labels", () => {
    const labels = ["", "x", "", "y", ""];
    expect(csvOf(merged([labels, ["g", 1, 2, 3, 4]], "B1:C1", "D1:E1"))).toBe(",x,x,y,y\ng,1,2,3,4");
  });

  it.each([
    [["Results"], "A1:C1"],
    [["Results", "", "March"], "A1:B1"],
    [["", "Levels"], "B1:C1"],
  ])("stays the title %j", (title, range) => {
    const file = merged([title, ["class", "a", "b"], ["x", 1.5, 2.5], ["y", 3.5, 4.5]], range);
    expect(read(file)).toMatchObject({ featureNames: ["a", "b"], y: ["x", "y"] });
  });
});

describe("a date", () => {
  function shown(days, format, date1904 = 0) {
    const [id, codes] =
      typeof format === "number" ? [format, ""] : [164, `<numFmt numFmtId="164" formatCode='${format}'/>`];
    const styles = `<styleSheet><numFmts>${codes}</numFmts><cellStyleXfs><xf/></cellStyleXfs>
      <cellXfs><xf/><xf numFmtId="${id}"/></cellXfs><dxfs><numFmt numFmtId="${id}" formatCode="0"/></dxfs></styleSheet>`;
    const parts = { "xl/t.xml": styles, "xl/workbook.xml": bookOf("One", `<workbookPr date1904="${date1904}"/>`) };
    return csvOf(workbook(`<row><c s="1"><v>${days}</v></c></row>`, "", parts));
  }

  it.each([
    [44256, 14, "2021-03-01"],
    [44256, "d\\-mmm", "2021-03-01"],
    [44256.5625, "[$-409]m/d/yy h:mm AM/PM;@", "2021-03-01T13:30:00"],
    [0.5625, 20, "13:30:00"],
    [0.5625, "hh:mm:ss.000", "13:30:00"],
    [59, 14, "1900-02-28"],
    [61, 14, "1900-03-01"],
    [-1, 14, "-1"],
    [1e20, 14, "100000000000000000000"],
    [1.5, "[h]:mm", "1.5"],
    [1.5, '0.0 "days"', "1.5"],
    [1.5, "[Red]General", "1.5"],
    [1.5, "0.00E+00", "1.5"],
  ])("of %d days in the format %s is %s", (days, format, text) => expect(shown(days, format)).toBe(text));

  it("is the same in the 1900 and 1904 systems", () => {
    const sameDay = (days) => shown(days, 14, 1) === shown(days + 1462, 14);
    fc.assert(fc.property(fc.nat(60_000), sameDay), { ...SEEDED, numRuns: 50 });
  });
});
