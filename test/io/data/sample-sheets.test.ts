import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { encodeDataset, Matrix, openDataset, SubspaceError } from "../../../src/index.js";
import { labelsToNpy } from "../../../src/io/data/write/npy.js";
import { readDataset, readViews } from "../../../src/node.js";
import { scratchFolder } from "../../support/processes.js";
import { failure, read, SEEDED, withFlips } from "./support.js";
import { byGene, bySample, csv, IDS, LABELS, named, noise, sheet, transposed, X } from "./tables.js";
import { rowOf, workbook } from "./xlsx-writer.js";

const TABLE = csv(bySample({ id: IDS }));
const PAIRS = transposed([IDS, LABELS]).toReversed();
const BATCHES = IDS.map((_, at) => `b${at % 3}`);
const beside = (content, options = {}, table = TABLE) => read(table, { labels: sheet(content), ...options });
const sheetOf = (columns) => csv([Object.keys(columns), ...transposed(Object.values(columns)).toReversed()]);
const CLS = `12 2 1\n# sick well\n${LABELS.map((_, at) => at % 2).join(" ")}\n`;

describe("labels come from", () => {
  it.each([
    ["a list", LABELS.join("\n")],
    ["a list under a heading", ["tissue", ...LABELS].join("\r\n")],
    ["one line", LABELS.join(",")],
    ["a .cls file", CLS],
    ["a .cls file with names for codes", `12 2 1\n#well sick\n${LABELS.join("\t")}`],
    ["pairs", csv(PAIRS)],
    ["pairs between spaces", csv(PAIRS, " ")],
    ["a sheet under a title", csv([["Study 4, March"], [], ["Sample", "Group"], ...PAIRS])],
    ["one under a title of one cell", csv([["Study"], ["who", "what"], ...PAIRS])],
    ["a sheet with no usual name", csv([["who", "what"], ...PAIRS], ";")],
    ["R's row names", csv([['"dex"'], ...PAIRS], "\t")],
    ["QIIME's metadata", csv([["#SampleID", "site"], ["#q2:types", "categorical"], ...PAIRS], "\t")],
    [
      "a sheet on its side",
      csv([
        ["sample", ...IDS],
        ["group", ...LABELS],
      ]),
    ],
    ["a sheet with a row number", csv([["", "name", "state"], ...PAIRS.map((pair, at) => [at + 1, ...pair])])],
    ["a workbook", workbook([["id", "class"], ...PAIRS].map(rowOf).join(""))],
    ["an .npy file", labelsToNpy(LABELS)],
    ["a JSON list", JSON.stringify(LABELS)],
    ["a JSON object", JSON.stringify(Object.fromEntries(PAIRS))],
  ])("%s", (_, content) => {
    expect(beside(content)).toMatchObject({ X, y: LABELS, ids: IDS });
    expect(beside(content, {}, csv(byGene()))).toMatchObject({ X, y: LABELS, ids: IDS });
  });

  it("a list whose labels have spaces in them", () => {
    const labels = IDS.map((_, at) => `type ${at % 2}`);
    expect(beside(labels.join("\n")).y).toEqual(labels);
  });

  it("a File, for any format", async () => {
    const npy = encodeDataset({ X: Matrix.from(transposed(X)) }, "npy");
    const { X: rows, y } = await openDataset(npy, { labels: new File([LABELS.join("\n")], "labels.txt") });
    expect([rows.toArray(), y]).toEqual([X, LABELS]);
  });

  it("a sheet that is damaged, or else it is refused", () => {
    const property = (bytes) => {
      try {
        const { X, y } = beside(bytes);
        return [0, X.length].includes(y.length);
      } catch (error) {
        return error instanceof SubspaceError;
      }
    };
    for (const text of [CLS, sheetOf({ sample: IDS, group: LABELS })])
      fc.assert(fc.property(withFlips(Buffer.from(text)), property), SEEDED);
  });
});

describe("ids are matched", () => {
  it.each([
    ["in any case", (id) => id.toLowerCase(), String],
    ["as R respells them", (id) => `1-${id}`, (id) => `X1.${id}`],
    ["as paths of files", String, (id) => `/data/run 2/${id}.sorted.bam`],
    ["within longer names", String, (id) => `LFQ intensity ${id}`],
    ["without the zeros that a spreadsheet drops", (id) => Number(id.slice(1)), (id) => `0${id.slice(1)}`],
  ])("%s", (_, inSheet, inData) => {
    const table = csv(byGene("x", IDS.map(inData)));
    expect(beside(sheetOf({ sample: IDS.map(inSheet), group: LABELS }), {}, table)).toMatchObject({ X, y: LABELS });
  });

  it("and what does not match is counted", () => {
    const data = beside(csv([["id", "class"], ...PAIRS.slice(2), ["S99", "sick"]]));
    expect(data).toMatchObject({ X: X.slice(0, 10), y: LABELS.slice(0, 10), ids: IDS.slice(0, 10) });
    expect(data.notes).toMatch(/lacks 2 samples of the data: "S11", "S12"\. The data lacks 1 sample of it: "S99"/);
  });

  it("never by position or by row numbers, if both sides have names", () => {
    const numbers = IDS.map((_, at) => at + 1);
    const other = csv([["no", "sample", "group"], ...transposed([numbers, named("P", 12), LABELS])]);
    for (const table of [TABLE, csv(bySample({ idx: numbers, id: IDS }))])
      expect(() => beside(other, {}, table)).toThrow(failure(/"S01".*"P1".*--id/, "SHAPE_MISMATCH"));
  });

  it("and a sample with two labels is an error", () => {
    expect(() => beside(csv([["id", "class"], ...PAIRS, ["S01", "well"]]))).toThrow(failure(/"S01" twice/));
  });
});

it("a list of another length is an error", () => {
  expect(() => beside(LABELS.slice(2).join("\n"))).toThrow(failure(/12 samples, but .* 10 labels/, "SHAPE_MISMATCH"));
  expect(() => beside(CLS.replace("12", "13"))).toThrow(failure(/promises 13 samples/));
});

it("a .cls file that GenePattern and GSEA would read differently gets a warning", () => {
  const { y, warnings } = beside(`12 2 1\n# well sick\n${LABELS.map((_, at) => 1 - (at % 2)).join(" ")}`);
  expect([y, warnings]).toEqual([LABELS, [expect.stringMatching(/0 was read as well/)]]);
});

describe("among a sheet's columns", () => {
  const donors = IDS.map((_, at) => `d${at >> 1}`);
  const halves = IDS.map((_, at) => (at < 6 ? "f" : "m"));

  it("the labels are not the batch, the sex or the pairs", () => {
    const data = beside(sheetOf({ id: IDS, batch: BATCHES, sex: halves, line: donors, dex: LABELS }));
    expect(data).toMatchObject({ y: LABELS, labelName: "dex", annotations: { batch: BATCHES, line: donors } });
  });

  it("a batch is not the labels even if there is nothing else", () => {
    expect(beside(sheetOf({ id: IDS, batch: BATCHES })).whyNoLabels).toMatch(/"batch" looks like labels.*--label/);
  });

  it("two that could be the labels need --label, and --groups names another", () => {
    const content = sheetOf({ id: IDS, diet: halves, dex: LABELS, line: donors });
    expect(beside(content)).toMatchObject({ y: [], whyNoLabels: expect.stringMatching(/"diet", "dex".*--label/) });
    expect(beside(content, { label: "DEX", groups: "line" })).toMatchObject({ y: LABELS, groups: donors });
    expect(() => beside(content, { label: "dx" })).toThrow(/sheet.csv has 4 columns.*Did you mean "dex"/);
    expect(() => beside(content, { label: "dex", groups: "lin" })).toThrow(/"lin" for --groups/);
  });

  it("a batch that is the class again gets a warning", () => {
    const { warnings } = beside(sheetOf({ id: IDS, group: LABELS, batch: IDS.map((_, at) => at % 2) }));
    expect(warnings).toEqual([expect.stringMatching(/own "batch"/)]);
  });

  it("the table's own labels are no feature, and may still be named", () => {
    const table = csv(bySample({ id: IDS, class: halves }));
    expect(beside(csv(PAIRS), {}, table)).toMatchObject({ X, y: LABELS });
    const grouped = beside(sheetOf({ id: IDS, line: donors }), { label: "class", groups: "line" }, table);
    expect(grouped).toMatchObject({ X, y: halves, groups: donors });
  });
});

function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return (name) => join(folder, name);
}

it("a sheet labels both parts of a folder", async () => {
  const spectrum = (row) => csv(row.map((value, at) => [900 + 2 * at, value]));
  const files = X.map((row, at) => [`data/${at < 8 ? "train" : "test"}/${IDS[at]}.csv`, spectrum(row)]);
  const path = folderOf({ ...Object.fromEntries(files), "sheet.csv": csv(PAIRS) });
  const { X: rows, y, test } = await readDataset(path("data"), { labels: path("sheet.csv") });
  expect([rows.toArray(), y, test.y]).toEqual([X.slice(0, 8), LABELS.slice(0, 8), LABELS.slice(8)]);
  await expect(readDataset(path("data"), { labels: "nowhere.csv" })).rejects.toThrow(/nowhere.csv.*no such file/);
});

describe("views", () => {
  const proteins = noise(12, 3);
  const [header, ...rows] = bySample({ id: IDS }, proteins, named("p", 3));
  const both = X.map((row, at) => [...row, ...proteins[at]]);
  const join = async (second, options = {}, first = bySample({ id: IDS, class: LABELS })) => {
    const path = folderOf({ "a.csv": csv(first), "b.csv": csv(second), "sheet.csv": csv(PAIRS) });
    const data = await readViews([path("a.csv"), path("b.csv")], {
      ...options,
      labels: options.labels && path("sheet.csv"),
    });
    return { ...data, X: data.X.toArray(), notes: data.notes.join("\n") };
  };

  it("are joined by id, whichever way each lies", async () => {
    const joined = { X: both, y: LABELS, ids: IDS, viewWidths: [20, 3] };
    expect(await join([header, ...rows.toReversed()], { label: "class" })).toMatchObject(joined);
    expect(await join([header, ...rows.toReversed()], { labels: true }, byGene())).toMatchObject(joined);
  });

  it("keep the samples that all have", async () => {
    expect(await join([header, ...rows.slice(1)])).toMatchObject({
      X: both.slice(1),
      notes: expect.stringMatching(/lacks: "S01"/),
    });
  });

  it("are paired by position, with a warning, if they share no id", async () => {
    const { X: joined, warnings } = await join(bySample({ id: named("P", 12) }, proteins, named("p", 3)));
    expect([joined, warnings]).toEqual([both, [expect.stringMatching(/share no id/)]]);
  });
});
