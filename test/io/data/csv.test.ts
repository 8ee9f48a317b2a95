import { describe, expect, it } from "vitest";
import { failure, read } from "./support.js";

const X = [
  [5.1, 3],
  [4.9, -0.25],
  [7, 3.2],
  [6.4, 1000],
  [6.3, 3.3],
  [5.8, 2.7],
];
const y = ["rosé", "rosé", "œillet", "œillet", "iris", "iris"];
const ROWS = X.map((row, i) => `${row},${y[i]}`);
const LINES = ["length,width,kind", ...ROWS];
const CLEAN = `${LINES.join("\n")}\n`;

const eachLine = (change: (line: string, at: number) => string) => LINES.map(change).join("\n");
const utf16 = (text: string) => Buffer.from(text, "utf16le");

describe("the same table, saved in other ways", () => {
  it.each([
    ["as it is", CLEAN],
    ["a byte-order mark", `\ufeff${CLEAN}`],
    ["UTF-16 with tabs", utf16(`\ufeff${CLEAN.replaceAll(",", "\t")}`)],
    ["big-endian UTF-16", utf16(`\ufeff${CLEAN}`).swap16()],
    ["UTF-16 without a mark", utf16(CLEAN)],
    ["Windows-1252", Buffer.from(CLEAN.replaceAll("œ", "\x9c"), "latin1")],
    ["separate accents", CLEAN.replace("é", "e\u0301")],
    ["mixed line ends", CLEAN.replace("\n", "\r").replaceAll("é\n", "é\r\n")],
    ["a sep= line", `sep=:\n${CLEAN.replaceAll(",", ":")}`],
    ["semicolons and decimal commas", CLEAN.replaceAll(",", ";").replaceAll(".", ",")],
    ["quotes and spaces", eachLine((line) => `"${line.replaceAll(",", '", "')}"`)],
    ["a title", `Flowers, measured\nExported: 2024\n\n${CLEAN}`],
    ["a padded title", `Flowers,,\n,,\n${CLEAN}`],
    ["blank rows", `\n${LINES.join("\n \n")}\n,,\n`],
    ["trailing empty columns", eachLine((line) => `${line},,`)],
    ["a shuffled pandas index", eachLine((line, at) => `${at ? 90 - at : ""},${line}`)],
    ["row numbers", eachLine((line, at) => `${at || "nr"},${line}`)],
    ["row names", eachLine((line, at) => `${at ? `p${at}` : "plant"},${line}`)],
    ["an id at the end", eachLine((line, at) => `${line},${at ? at * 7 : "ID"}`)],
    ["tabs", CLEAN.replaceAll(",", "\t")],
    ["aligned with spaces", eachLine((line) => `  ${line.replaceAll(",", "    ")} `)],
    ["tabs and spaces mixed", eachLine((line) => line.replace(",", " ").replace(",", "\t"))],
    ["spaces and decimal commas", CLEAN.replaceAll(",", " ").replaceAll(".", ",")],
    ["spaces under a title", `Flowers as measured in 2024\n${CLEAN.replaceAll(",", " ")}`],
    ["NumPy's comments", `# saved by hand\n# ${CLEAN.replaceAll(",", " ")}`],
    ["R's row names", eachLine((line, at) => `${at ? `"${at}",` : ""}${line}`.replaceAll(",", " "))],
    ["a typographic minus", CLEAN.replace("-", "−")],
    ["the labels first", eachLine((line) => line.replace(/(.*),(.*)/, "$2,$1"))],
  ])("%s", (_, content) => {
    expect(read(content)).toMatchObject({ X, y, featureNames: ["length", "width"], labelName: "kind" });
  });

  it("no header", () => {
    const notes = expect.stringMatching(/Line 1 was read as data.*--header/);
    expect(read(ROWS.join("\n"))).toMatchObject({ X, y, featureNames: undefined, labelName: undefined, notes });
  });
});

describe("guesses", () => {
  it("notes each one with its flag", () => {
    const { notes } = read(
      `Title\n${eachLine((line, at) => `${at || "id"},${line}`)
        .replaceAll(",", ";")
        .replaceAll(".", ",")}`,
    );
    expect(notes.match(/--[a-z-]+/g)).toEqual(["--delimiter", "--skip-lines", "--decimal", "--ignore", "--label"]);
  });

  it.each([
    ["a,Target,b\n1,7,2\n3,8,4", [7, 8]],
    ["y,a,b\n7,1,2\n8,3,4", [7, 8]],
    ["x,y,group\n1,2,7\n3,4,8", [7, 8]],
    ["7,1.5,2.5\n8,3.5,4.5", [7, 8]],
    ["0,1,2,0\n1.5,1,1,7\n2.5,1,1,8", [7, 8]],
    ["400,410,class\n1,2,a\n3,4,b", ["a", "b"]],
  ])("finds the labels of %j", (text, labels) => {
    expect(read(text).y).toEqual(labels);
  });

  it.each([
    [
      ["1.0", "2.0"],
      [1, 2],
    ],
    [
      ["+1", "-1"],
      [1, -1],
    ],
    [
      ["1.000e+00", "0.5"],
      [1, 0.5],
    ],
    [
      ["007", "8"],
      ["007", "8"],
    ],
    [
      ["1.1", "1.10"],
      ["1.1", "1.10"],
    ],
    [
      ["1", "1.0"],
      ["1", "1.0"],
    ],
    [
      ["3E2", "1"],
      ["3E2", "1"],
    ],
    [
      ["9007199254740993", "1"],
      ["9007199254740993", "1"],
    ],
  ])("reads the labels %j as %j", (cells, labels) => {
    expect(read(`a,label\n${cells.map((cell) => `5,${cell}\n`).join("")}`).y).toEqual(labels);
  });

  it("keeps spaces within fields that something else separates", () => {
    expect(read("1\ttype 1\n3\ttype 2").y).toEqual(["type 1", "type 2"]);
    expect(read("1, 2, big cat\n3, 4, small cat").y).toEqual(["big cat", "small cat"]);
  });

  it("finds a decimal comma far down", () => {
    expect(read(`a;b\n${"1;x\n".repeat(500)}2,5;y`).X[500]).toEqual([2.5]);
  });

  it("notes labels that look continuous or alike", () => {
    expect(read("a,b\n1.5,2.5\n2.5,3.5").notes).toMatch(/column 2 \("b"\) look continuous/);
    expect(read("a,b\n1,Cat\n2,cat").notes).toMatch(/"Cat" and "cat" look alike/);
  });
});

describe("options", () => {
  const text = "a,3,c\n1,2,3\n4,5,6";

  it.each([
    ["A", [1, 4]],
    ["first", [1, 4]],
    ["last", [3, 6]],
    ["1", [1, 4]],
    ["3", [2, 5]],
    [3, [3, 6]],
    [false as const, []],
  ])("takes label %j", (label, labels) => {
    expect(read(text, { label }).y).toEqual(labels);
  });

  it("overrides each guess", () => {
    expect(read("1 2\n3 4", { delimiter: " ", header: true })).toMatchObject({ X: [[3]], featureNames: ["1"] });
    expect(read("9,9\n1,2\n", { skipLines: 1 }).X).toEqual([[1]]);
    expect(read("a;b\n1,234;x", { decimal: "," }).X).toEqual([[1.234]]);
    expect(read("id,a,b\n7,1,x", { ignore: ["none", "a"] }).X).toEqual([[7]]);
    expect(read(Buffer.from("1,\xea\xee\xf2\xfb", "latin1"), { encoding: "windows-1251" }).y).toEqual(["коты"]);
  });

  it("names the columns when one is not found", () => {
    expect(() => read(CLEAN, { label: "knid" })).toThrow(failure(/"length", "width", "kind"/, "INVALID_OPTION"));
  });
});

describe("for a fitted model", () => {
  const named = { expect: { features: 2, featureNames: ["a", "b"], labelName: "kind" } };

  it("matches columns by name", () => {
    expect(read("kind,B,note,a\nx,2,hi,1", named)).toMatchObject({
      X: [[1, 2]],
      y: ["x"],
      notes: expect.stringMatching(/"note"/),
    });
    expect(read("b,a\n2,1", named)).toMatchObject({ X: [[1, 2]], y: [] });
    expect(read("a,b,kind\n1,2,", named).y).toEqual([]);
    expect(() => read("a,c\n1,2", named)).toThrow(failure(/the model needs: "b"/, "SHAPE_MISMATCH"));
  });

  it("pairs repeated names in order", () => {
    const repeated = { expect: { features: 2, featureNames: ["a", "a"], labelName: "a" } };
    expect(read("a,a,a\n1,2,3", repeated)).toMatchObject({ X: [[1, 2]], y: [3] });
  });

  it("goes by width without names", () => {
    expect(read("1,2", named)).toMatchObject({ X: [[1, 2]], y: [] });
    expect(read("x,1,2", named)).toMatchObject({ X: [[1, 2]], y: ["x"] });
    expect(() => read("5,6,7,8", named)).toThrow(failure(/4 columns.*2 features/, "SHAPE_MISMATCH"));
  });
});

describe("refusals", () => {
  it.each([
    ...["Infinity", "1e999"].map((cell) => [cell, "not a finite number"]),
    ...["tall", "0x1F"].map((cell) => [cell, "not a number"]),
  ])("names the file, line and column of %j", (cell, cause) => {
    const text = `a,b,class\n1,2,"two\nlines"\n\n3,${cell},x\n5,6,x`;
    expect(() => read(text)).toThrow(failure(new RegExp(`^sample, line 5: column 2 \\("b"\\).*${cause}`)));
  });

  it.each([
    ["a,b,c\n1,2,x\n3,y\n5,6,z", /line 3: this row has 2 fields/],
    ["a,b,c\n1,2,x\n3,4,5,y\n5,6,z\n7,8,z", /line 3: this row has 4 fields/],
    ['a,b\n1,"x\n2,y', /line 2: a quoted field is not closed/],
    ["a,b\n1,x\n2,", /line 3: the label in column 2 \("b"\) is missing/],
    ["a;b\n1,234;x", /decimals or thousands.*--decimal/],
    ["a;b\n1,5;x\n2,5;x\n1.234;x", /line 4: .*another decimal mark/],
    ["oops,2,3,x\n4,5,6,y", /--header or --no-header/],
    ["class,a,label\n1,2,3", /column 1 \("class"\), column 3 \("label"\).*--label/],
    ["a,b,c\ncm,cm,\n1,2,x\n3,4,y", /line 2: column 1 \("a"\) has "cm".*row of units/],
    ["kind,remark,a\nx,fine,1.5", /column 1 \("kind"\), column 2 \("remark"\).*--ignore/],
    ["a,b,c\n", /no rows of data/],
    ["1:2:3\n4:5:6", /--delimiter/],
    [Buffer.from("1,\xea\xee\xf2\xfb", "latin1"), /not UTF-8.*--encoding/],
    [Buffer.from("1,ros\xc3\xa9\n2,ros\xe9", "latin1"), /line 2: the text is not UTF-8/],
  ])("refuses %j", (content, message) => {
    expect(() => read(content)).toThrow(failure(message));
  });
});
