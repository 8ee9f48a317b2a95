// Files as their authors saved them, and small ones that stand for each way in which such files go wrong.
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { classSizes } from "../../../src/io/data/label-values.js";
import { readDataset, readImage, readViews } from "../../../src/node.js";
import { scratchFolder, subspace, subspaceJson } from "../../support/processes.js";
import { hasShared, sharedPath } from "../../support/shared-data.js";

const HALVES = { sick: 6, well: 6 };
const PLANTS = { fern: 3, moss: 3 };
const inCases = (name) => sharedPath(`cases/${name}`);
const inField = (name) => sharedPath(`data/field/${name}`);

async function summary(pathOf, name, { labels, ...options } = {}) {
  const { X, y } = await readDataset(pathOf(name), { ...options, labels: labels && pathOf(labels) });
  return [X.rows, X.cols, Object.fromEntries(classSizes(y))];
}

describe.skipIf(!hasShared)("a real file", () => {
  it.each([
    ["all_aml_train.gct", 38, 7129, { ALL: 27, AML: 11 }, { labels: "all_aml_train.cls" }],
    ["airway_scaledcounts.csv", 8, 38_694, { control: 4, treated: 4 }, { labels: "airway_metadata.csv" }],
    ["ST000002_AN000002_clean.csv", 12, 142, { After: 6, Before: 6 }, {}],
    ["phospho.XLSX", 12, 1438, { MSS: 6, PD: 6 }, {}],
    ["MTBLS404.xlsx", 184, 120, { 0: 83, 1: 101 }, {}],
    ["ST000369.xlsx", 80, 181, { 0: 31, 1: 49 }, {}],
    ["ST000369.xlsx", 181, 181, {}, { labelsOptional: true }],
    ["GastricCancer_NMR.xlsx", 140, 149, { GC: 43, BN: 40, HE: 40, QC: 17 }, {}],
    ["GastricCancer_NMR.xlsx", 123, 149, { GC: 43, BN: 40, HE: 40 }, { classes: ["GC", "BN", "HE"] }],
    ["Honey2021.csv", 165, 450, {}, {}],
    ["human_cachexia.csv", 77, 63, { cachexic: 47, control: 30 }, {}],
  ])("%s is %i × %i", async (name, rows, cols, classes, options) => {
    expect(await summary(inField, name, options)).toEqual([rows, cols, classes]);
  });

  it.each([
    ["brown-selected.tab", 186, 79, 3],
    ["10x_pbmc68k_reduced.h5ad", 700, 765, 10],
    ["colorectal_cancer_nmr.csv", 208, 1456, 3],
  ])("%s is %i × %i, in %i classes", async (name, ...shape) => {
    const [rows, cols, classes] = await summary(inField, name);
    expect([rows, cols, Object.keys(classes).length]).toEqual(shape);
  });
});

describe.skipIf(!hasShared)("a small file that once went wrong", () => {
  it.each([
    ["genes-in-rows.csv", 12, 40, HALVES, { labels: "sample-sheet.csv" }],
    ["genes-in-rows-label-row.csv", 12, 40, HALVES],
    ["otu-table.tsv", 12, 60, {}],
    ["spectra-in-columns.csv", 12, 40, {}],
    ["featurecounts.txt", 12, 40, {}],
    ["genes.gct", 12, 40, HALVES, { labels: "genes.cls" }],
    ["series_matrix.txt", 12, 40, HALVES],
    ["label-twice.csv", 40, 8, { 0: 20, 1: 20 }],
    ["numeric-sample-number.csv", 40, 8, { sick: 20, well: 20 }],
    ["date-column.xlsx", 40, 8, { sick: 20, well: 20 }],
    ["spectra-variety-header.csv", 12, 12, HALVES],
    ["spectra-id-header.csv", 12, 12, {}],
    ["group-column-counts.csv", 12, 8, { 0: 6, 1: 6 }],
    ["embedding-in-a-cell.csv", 12, 8, HALVES, { ignore: ["n_tokens"] }],
    ["embeddings.npy", 12, 8, HALVES, { labels: "labels.txt" }],
    ["embeddings-plain.csv", 12, 8, HALVES, { labels: "labels.txt" }],
    ["embeddings.safetensors", 12, 8, HALVES, { labels: "labels.txt" }],
    ["unlabelled-rows.csv", 12, 5, HALVES],
    ["merged-label-cells.xlsx", 12, 5, HALVES],
    ["label-called-NA.csv", 12, 5, { NA: 6, EU: 6 }, { notMissing: ["NA"] }],
    ["some-below-lod.csv", 12, 5, HALVES],
    ["mostly-below-lod.csv", 12, 5, HALVES],
    ["excel-error-cell.csv", 6, 2, { a: 3, b: 3 }],
    ["log-of-zero.csv", 12, 5, HALVES, { missing: ["-Inf"] }],
    ["orange.tab", 12, 4, HALVES],
    ["v73.mat", 12, 40, expect.any(Object)],
    ["cells.h5ad", 12, 40, HALVES],
    ["spectra-folder", 4, 12, { sick: 2, well: 2 }],
    ["images-flat", 6, expect.any(Number), PLANTS],
    ["images-gif-flat", 6, expect.any(Number), { subject01: 3, subject02: 3 }],
    ["images-tiff", 6, expect.any(Number), PLANTS],
    ["images-split", 6, expect.any(Number), PLANTS],
    ["images-flat-split", 6, expect.any(Number), PLANTS],
  ])("%s has its shape and classes", async (name, rows, cols, classes, options = {}) => {
    expect(await summary(inCases, name, options)).toEqual([rows, cols, classes]);
  });

  it.each([
    ["label-twice.csv", /"Diagnosis" maps one to one/],
    ["date-column.xlsx", /"Measured"\), which holds dates/],
    ["gene-names-as-dates.xlsx", /"2021-03-01", "2021-09-02"\. A spreadsheet/],
    ["unlabelled-rows.csv", /Left out 2 samples/],
    ["some-below-lod.csv", /4 values below the limit of detection/],
  ])("%s says what was done", async (name, remark) => {
    const { notes, warnings } = await readDataset(inCases(name));
    expect([...notes, ...warnings].join("\n")).toMatch(remark);
  });

  it.each([
    ["genes-in-rows.csv", /--labels.*--samples/],
    ["otu-table.tsv", /--labels.*--samples/],
    ["featurecounts.txt", /--labels.*--samples/],
    ["label-called-NA.csv", /--not-missing NA/],
    ["log-of-zero.csv", /--missing "-Inf"/],
    ["long-form.csv", /long form/],
    ["images-webp", /WebP.*[Cc]onvert/],
    ["table.rds", /R .*write\.csv/],
    ["table.RData", /R .*write\.csv/],
  ])("%s gets no figure", (name, message) => {
    const { status, stdout, stderr } = subspace("compare", inCases(name));
    expect([status > 0, stdout, stderr]).toEqual([true, "", expect.stringMatching(message)]);
  });

  it.each(["replicates-id-repeats.csv", "replicates-suffix.csv"])("%s keeps its replicates together", (name) => {
    const { accuracy, warnings } = subspaceJson("evaluate", inCases(name), "-m", "KNeighborsClassifier");
    expect(accuracy.mean).toBeLessThan(0.8);
    expect(warnings.join()).toMatch(/together/);
  });

  it("new spectra are matched to the model's wavelengths", () => {
    const model = join(scratchFolder(), "model");
    subspaceJson("fit", inCases("spectra-train.csv"), "-m", "LDA", "-o", model);
    for (const name of ["spectra-new.csv", "spectra-new-short-names.csv", "spectra-new-r-names.csv"])
      expect(subspaceJson("predict", model, inCases(name)).predictions).toEqual(["sick", "well", "sick", "well"]);
  });

  it("views in another order give the same data", async () => {
    const beside = (name) => readViews([inCases("view-rna.csv"), inCases(name)]);
    expect((await beside("view-protein-shuffled.csv")).X).toEqual((await beside("view-protein.csv")).X);
  });

  it("dates are equal in both of Excel's systems", async () => {
    const dates = async (name) => (await readDataset(inCases(name))).annotations.when;
    expect((await dates("date1900.xlsx"))[0]).toBe("2024-01-01");
    expect(await dates("date1904.xlsx")).toEqual(await dates("date1900.xlsx"));
  });

  it("workbooks with odd packages hold one table", async () => {
    const names = ["angle-in-sheet-name", "xml-comment", "dot-slash-target", "renamed-workbook-part"];
    const [first, ...others] = await Promise.all(names.map((name) => readDataset(inCases(`${name}.xlsx`))));
    expect(first.y.length).toBeGreaterThan(1);
    for (const { X, y } of others) expect([X, y]).toEqual([first.X, first.y]);
  });

  it.each([
    ["transparent-rgb.png", [255, 255, 255]],
    ["transparent-grey.png", [255, 255, 255]],
    ["adobe-rgb.jpg", [0, 0, 255]],
  ])("%s starts with the pixel %j", async (name, pixel) => {
    expect([...(await readImage(inCases(name), { color: "rgb" })).pixels.slice(0, 3)]).toEqual(pixel);
  });
});
