import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { failure, read, readOrRefuse, SEEDED, withFlips } from "./support.js";
import { byGene, bySample, csv, GENES, IDS, LABELS, named, noise, sheet, transposed, X } from "./tables.js";
import { bookOf, relationships, rowOf, sheetOf, workbook } from "./xlsx-writer.js";

const STUDY = { X, ids: IDS, featureNames: GENES };
const LABELLED = { ...STUDY, y: LABELS };
const SHEET = csv([["sample", "condition"], ...transposed([IDS, LABELS]).toReversed()]);
const withRow = (rows, row, at = 1) => rows.toSpliced(at, 0, row);

describe("samples are taken to be the columns", () => {
  it.each([
    ["a heading of genes", byGene("Gene Symbol"), {}, STUDY, /"Gene Symbol"\) names features/],
    ["an OTU table", [["# Constructed from biom file"], ...byGene("#OTU ID")], {}, STUDY, /names features/],
    ["a sheet", byGene(""), { labels: sheet(SHEET) }, LABELLED, /ids in sheet.csv match its header/],
    ["a list", byGene("x"), { labels: sheet(LABELS.join("\n")) }, LABELLED, /has a label for each/],
    ["a row of labels", withRow(byGene("Sample"), ["Label", ...LABELS]), {}, LABELLED, /line 2 holds their labels/],
    ["one under no corner", withRow(byGene(""), ["tissue", ...LABELS]), {}, LABELLED, /line 2 holds/],
    ["one at the end", [...byGene("id"), ["tissue", ...LABELS]], {}, LABELLED, /line 22 holds/],
    ["one above the ids", [["Class", ...LABELS], ...byGene("Sample")], {}, LABELLED, /header holds/],
    ["a header of labels", byGene("x", LABELS), {}, { X, y: LABELS }, /header holds/],
    ["--label", withRow(byGene("x"), ["dose", ...IDS.map((_, at) => at % 2)]), { label: "dose" }, STUDY, /names a row/],
    ["a model", byGene("x"), { expect: { features: 20, featureNames: GENES } }, STUDY, /model's features/],
  ])("by %s", (_, rows, options, wanted, reason) => {
    expect(read(csv(rows), options)).toMatchObject({ ...wanted, notes: expect.stringMatching(reason) });
  });

  it("by an axis in the first column", () => {
    const spectra = noise(40, 12);
    const rows = [["x", ...IDS], ...spectra.map((row, at) => [600 + 4 * at, ...row])];
    expect(read(csv(rows))).toMatchObject({ X: transposed(spectra), ids: IDS, y: [] });
    expect(read(csv(rows)).featureNames.slice(0, 2)).toEqual(["600", "604"]);
  });

  it("by another sheet of the workbook, but not by one that lists features", () => {
    const book = (rows, name, other) =>
      workbook(rows.map(rowOf).join(""), "", {
        "xl/workbook.xml": bookOf("One").replace("</sheets>", `<sheet name="${name}" r:id="other"/></sheets>`),
        "xl/_rels/workbook.xml.rels": relationships({ worksheet: "one.xml" }).replace(
          "</R",
          '<Relationship Id="other" Type="x/worksheet" Target="two.xml"/></R',
        ),
        "xl/two.xml": sheetOf(other.map(rowOf).join("")),
      });
    const targets = [["Sample", "Phenotype"], ...transposed([IDS, LABELS])];
    const suffixed = IDS.map((id) => `${id}_area`);
    expect(read(book(byGene("x", suffixed), "targets", targets))).toMatchObject({ X, y: LABELS });
    expect(read(book(byGene("x"), "more", targets), { labels: "more" })).toMatchObject(LABELLED);
    const peaks = [["Name", "Mode"], ...GENES.map((gene, at) => [gene, at % 2 ? "pos" : "neg"])];
    expect(read(book(bySample({ SampleID: IDS, Class: LABELS }), "metabolites", peaks))).toMatchObject(LABELLED);
    expect(() => read(book(byGene(), "more", targets), { labels: "less" })).toThrow(/no sheet "less" for --labels/);
  });

  it("but not by a row of units, nor against --samples rows", () => {
    const units = withRow(bySample({ id: IDS }), ["", ...GENES.map((_, at) => (at % 2 ? "mg/L" : "cm"))]);
    expect(() => read(csv(units))).toThrow(failure(/row of units.*--samples columns/));
    expect(read(csv(byGene()), { samples: "rows" }).X).toEqual(transposed(X));
  });

  it("and genes that have classes of their own are read as they lie, with a warning", () => {
    const { X: rows, warnings } = read(csv(bySample({ gene: IDS, class: LABELS })));
    expect([rows, warnings]).toEqual([X, [expect.stringMatching(/--samples columns/)]]);
  });
});

describe("with samples in columns", () => {
  const described = byGene().map((row, at) => {
    const [start, note, call] = at === 0 ? ["Start", "note", "call"] : [100 * at, `gene ${at}`, at % 3 ? "P" : "A"];
    return [row[0], start, ...row.slice(1, 5), call, ...row.slice(5), note];
  });

  it("columns beside or between them describe the features", () => {
    const { featureAnnotations, ...data } = read(csv(described));
    expect(data).toMatchObject(STUDY);
    expect(Object.entries(featureAnnotations).map(([name, values]) => [name, values[2]])).toEqual([
      ["Start", 300],
      ["call", "A"],
      ["note", "gene 3"],
    ]);
  });

  it("--ignore takes a sample or a feature, and --features a range of rows", () => {
    expect(read(csv(byGene()), { ignore: ["S01", "GEN1"] }).X).toEqual(X.slice(1).map((row) => row.slice(1)));
    expect(read(csv(byGene()), { features: "GEN3:GEN5" }).X).toEqual(X.map((row) => row.slice(2, 5)));
  });

  it("a fault is reported at its line", () => {
    const rows = byGene();
    rows[5][3] = "oops";
    expect(() => read(csv(rows))).toThrow(failure(/line 6: the row "GEN5" has "oops"/));
  });

  it("the last gene is never the labels, however few its counts", () => {
    const counts = noise(200, 12, 3).map((row, at) => [`${"abcdefg"[at % 7]}${at}x`, ...row]);
    expect(read(csv([["gene", ...IDS], ...counts]))).toMatchObject({ y: [], whyNoLabels: expect.any(String) });
  });

  it("the names' prefix is offered as the labels", () => {
    const text = csv(
      byGene(
        "gene",
        LABELS.map((label, at) => `${label}_${at}`),
      ),
    );
    expect(read(text).whyNoLabels).toMatch(/--label prefix/);
    expect(read(text, { label: "prefix" }).y).toEqual(LABELS);
  });
});

const GCT = [["#1.2"], [20, 12], ...byGene("Name").map(([name, ...row], at) => [name, at ? 7 : "Description", ...row])];
const GCT3 = [
  ["#1.3"],
  [20, 12, 0, 2],
  ...withRow(withRow(byGene("id"), ["state", ...LABELS]), ["dose", ...noise(1, 12)[0]]),
];
const quoted = (cells) => cells.map((cell) => `"${cell}"`);
const SERIES = [
  ["!Series_title", '"A study"'],
  [],
  ["!Sample_geo_accession", ...quoted(IDS)],
  ["!Sample_characteristics_ch1", ...quoted(LABELS.map((label, at) => (at ? `state: ${label}` : "sex: f")))],
  [
    "!Sample_characteristics_ch1",
    ...quoted(LABELS.map((label, at) => (at ? `sex: ${"fm"[+(at > 5)]}` : `state: ${label}`))),
  ],
  ["!series_matrix_table_begin"],
  ...byGene('"ID_REF"'),
  ["!series_matrix_table_end"],
];
const COUNTS = [
  ["# Program:featureCounts"],
  ...byGene("Geneid").map(([name, ...row], at) => [
    name,
    ...(at ? [1, at, 9 * at, "+", 700] : ["Chr", "Start", "End", "Strand", "Length"]),
    ...row,
  ]),
];
const ORANGE = [
  ["state", ...GENES, "weight", "name"],
  ["d", ...GENES.map(() => "c"), "c", "string"],
  ["class", ...GENES.map(() => ""), "meta", "meta"],
  ...X.map((row, at) => [LABELS[at], ...row, at / 2, IDS[at]]),
];
const ORANGE_SHORT = [["cD#state", ...GENES.map((gene) => `C#${gene}`), "mC#weight", "mS#name"], ...ORANGE.slice(3)];
const FORMATS = [
  ["GCT", GCT, STUDY],
  ["GCT 1.3", GCT3, LABELLED],
  ["a series matrix", SERIES, LABELLED],
  ["featureCounts", COUNTS, STUDY],
  ["Orange", ORANGE, LABELLED],
  ["Orange with one header", ORANGE_SHORT, LABELLED],
];

describe.each(FORMATS)("%s", (_, rows, wanted) => {
  it.each(["\t", ",", ";"])("is read with %j between its fields", (delimiter) => {
    expect(read(csv(rows, delimiter))).toMatchObject(wanted);
  });

  it("gives sound data or a refusal when damaged", () => {
    const isSound = (bytes) => {
      const data = readOrRefuse(bytes);
      return data === undefined || ([0, data.X.length].includes(data.y.length) && !data.X.flat().includes(-Infinity));
    };
    fc.assert(fc.property(withFlips(Buffer.from(csv(rows, "\t"))), isSound), { ...SEEDED, numRuns: 150 });
  });
});

it("a GCT file or a series matrix that is cut short is refused", () => {
  expect(() => read(csv(GCT.slice(0, -1), "\t"))).toThrow(failure(/promises 20 rows, but has 19/));
  expect(() => read(csv(SERIES.slice(0, -2), "\t"))).toThrow(failure(/cut short/));
});

const studies = fc
  .record({ samples: fc.integer({ min: 8, max: 16 }), features: fc.integer({ min: 3, max: 40 }) })
  .chain(({ samples, features }) => {
    const value = fc.oneof(
      { weight: 20, arbitrary: fc.integer({ min: -9999, max: 9999 }).map((n) => (n + 0.5) / 10) },
      fc.constant("NA"),
    );
    const row = fc.array(value, { minLength: features, maxLength: features });
    return fc.record({
      values: fc.array(row, { minLength: samples, maxLength: samples }),
      classes: fc.constantFrom(["sick", "well"], ["é", "b c", "Z"], [0, 1], ["01", "02"]),
      labelName: fc.constantFrom("class", "Label", "Group", "TARGET"),
      isLabelLast: fc.boolean(),
    });
  });
const dialects = fc.record({
  marks: fc.constantFrom([",", "."], ["\t", "."], [";", ","], ["\t", ","], ["|", "."]),
  encoding: fc.constantFrom("utf8", "utf16le", "latin1"),
  title: fc.constantFrom([], ["Results of March"], ["# exported", ""]),
  respell: fc.constantFrom(
    String,
    (text) => text.toLowerCase(),
    (text) => text.toUpperCase(),
  ),
});

function written(rows, { marks: [delimiter, decimal], encoding, title }) {
  const cells = rows.map((row) =>
    row.map((cell) => (typeof cell === "number" ? String(cell).replace(".", decimal) : cell)),
  );
  return Buffer.from([...title, csv(cells, delimiter)].join("\r\n"), encoding);
}

function truthOf({ values, classes }) {
  const y = values.map((_, at) => classes[at % classes.length]);
  const X = values.map((row) => row.map((value) => (value === "NA" ? Number.NaN : value)));
  return { X, y, ids: named("P", y.length), featureNames: named("g", X[0].length) };
}

it("a table and its transpose give the same data set, in any dialect", () => {
  const property = fc.property(studies, dialects, (study, dialect) => {
    const truth = truthOf(study);
    const table = bySample({ Sample: truth.ids, [study.labelName]: truth.y }, study.values, truth.featureNames);
    const rows = study.isLabelLast ? table.map(([id, label, ...rest]) => [id, ...rest, label]) : table;
    expect(read(written(rows, dialect))).toMatchObject(truth);
    expect(read(written(transposed(rows), dialect), { samples: "columns" })).toMatchObject(truth);
    expect(read(written(transposed(rows), dialect))).toMatchObject(truth);
  });
  fc.assert(property, SEEDED);
});

it("a table in columns joins its sheet, whatever the order, case and dialect of each", () => {
  const property = fc.property(studies, dialects, dialects, fc.nat(), (study, forTable, forSheet, shift) => {
    const truth = truthOf(study);
    const rows = transposed(bySample({ "": truth.ids }, study.values, truth.featureNames));
    const lines = truth.ids.map((id, at) => [forSheet.respell(id), at + 0.5, truth.y[at]]);
    const shuffled = lines.map((_, at) => lines[(shift + lines.length - at) % lines.length]);
    const labels = sheet(
      written([["run", "weight", study.labelName].map((name) => forSheet.respell(name)), ...shuffled], forSheet),
    );
    expect(read(written(rows, forTable), { labels })).toMatchObject(truth);
  });
  fc.assert(property, SEEDED);
});
