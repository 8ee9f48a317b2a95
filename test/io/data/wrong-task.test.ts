// What must not become a feature, a sample or the labels.
import { describe, expect, it } from "vitest";
import { failure, read } from "./support.js";
import { bySample, csv, GENES, IDS, LABELS, named, noise, transposed, X } from "./tables.js";

const CODES = LABELS.map((label) => Number(label === "sick"));
const asking = { y: [], whyNoLabels: expect.stringMatching(/--labels.*--samples/) };
const table = (columns, options = {}) => read(csv(bySample(columns)), options);

describe("a guessed column is not the labels", () => {
  it.each([
    ["if it is a measurement", bySample({ id: IDS })],
    ["if it is one more count", bySample({ id: named("t", 200) }, noise(200, 12, 4), IDS)],
    ["if it describes features", bySample({ id: IDS, strand: CODES.map((code) => "+-"[code]) })],
    ["if it is mostly classes of one, whatever its name", bySample({ label: IDS })],
  ])("%s", (_, rows) => {
    expect(read(csv(rows))).toMatchObject(asking);
    expect(read(csv(rows)).featureNames).not.toContain("label");
  });

  it("but classes in a column that is only named like the others are", () => {
    const rows = X.map((row, at) => [...row, CODES[at]]);
    expect(read(csv([named("V", 21), ...rows]))).toMatchObject({ X, y: CODES, warnings: [] });
  });

  it("and without names, one that is like the others gets a warning", () => {
    expect(read(csv(noise(100, 8, 3))).warnings).toEqual([expect.stringMatching(/like those of its neighbours/)]);
  });

  it("if another is called Group", () => {
    const counts = noise(12, 8, 2);
    expect(read(csv(bySample({ Sample: IDS, Group: CODES }, counts, named("OTU", 8))))).toMatchObject({
      X: counts,
      y: CODES,
    });
  });
});

describe("a column that repeats the labels", () => {
  it.each([
    ["in words", { Class: CODES, Diagnosis: LABELS }],
    ["in numbers", { Class: LABELS, Diagnosis: CODES }],
    ["with a gap", { Class: CODES, Diagnosis: LABELS.with(0, "") }],
  ])("%s is left out, with a warning", (_, columns) => {
    const data = table(columns);
    expect(data).toMatchObject({
      X,
      featureNames: GENES,
      warnings: [expect.stringMatching(/"Diagnosis" maps one to one/)],
    });
    expect(data.reading.columns[1].role).toBe("ignored");
    expect(table(columns, { ignore: ["none"] }).featureNames[0]).toBe("Diagnosis");
  });

  it("stays, with a warning, if it is one of the measurements", () => {
    const { featureNames, warnings } = table({ Class: LABELS, GEN0: CODES });
    expect([featureNames.length, warnings]).toEqual([21, [expect.stringMatching(/"GEN0" alone tells/)]]);
  });

  it("is not seen where luck explains it", () => {
    const counts = noise(8, 3000, 2);
    expect(transposed(counts)).toContainEqual(CODES.slice(0, 8));
    expect(read(csv(bySample({ class: LABELS }, counts, named("g", 3000))))).toMatchObject({ X: counts, warnings: [] });
  });
});

describe("what describes the samples is no feature", () => {
  it.each([
    ["Sample", IDS.map((_, at) => 1000 + 7 * at), "ids"],
    ["sample_id", IDS.map((_, at) => `leaf${at >> 1}`), "ids"],
    ["measured", IDS.map((_, at) => `2021-03-0${1 + (at % 3)}`), "annotations"],
    ["measured", IDS.map((_, at) => `0${1 + (at % 3)}.03.2021`), "annotations"],
    ["Scan date", IDS.map((_, at) => 20210301 + (at % 3)), "annotations"],
    ["Patient", IDS.map((_, at) => 1 + (at >> 2)), "annotations"],
    ["Injection order", IDS.map((_, at) => (5 * at) % 12), "annotations"],
  ])("%s like %j", (name, values, place) => {
    const data = table({ Class: LABELS, [name]: values });
    expect(data).toMatchObject({ X, notes: expect.stringContaining(`Passed over column 2 ("${name}")`) });
    expect(place === "ids" ? data.ids : data.annotations[name]).toEqual(place === "ids" ? values.map(String) : values);
  });

  const [wide, names] = [noise(12, 40), named("M", 40)];
  const sex = IDS.map((_, at) => (at < 5 ? "f" : "m"));
  const ages = noise(1, 12)[0];

  it("nor is text beside a wide block, though in a narrow table it is", () => {
    const text = csv(bySample({ Class: LABELS, Sex: sex }, wide, names));
    expect(read(text)).toMatchObject({ X: wide, annotations: { Sex: sex } });
    expect(read(text, { categorical: ["Sex"] }).featureNames[0]).toBe("Sex");
    expect(table({ Class: LABELS, Sex: sex }).featureNames[0]).toBe("Sex");
  });

  it("and numbers beside a long series get a warning that --features settles", () => {
    const text = csv(bySample({ Class: LABELS, Age: ages }, wide, names));
    expect(read(text).warnings).toEqual([expect.stringMatching(/"Age".*--features "M1:M40"/)]);
    expect(read(text, { features: "M1:M40" })).toMatchObject({ X: wide, annotations: { Age: ages }, warnings: [] });
  });

  it("and --id and --groups name their own", () => {
    expect(table({ key: IDS, site: sex, class: LABELS }, { id: 1, groups: "site" })).toMatchObject({
      X,
      ids: IDS,
      groups: sex,
    });
  });
});

describe("a first row of numbers", () => {
  const axis = GENES.map((_, at) => (900 + 2.5 * at).toFixed(1));
  const model = { expect: { features: 20, featureNames: axis } };

  it("is a header if it rises or falls steadily", () => {
    expect(read(csv(bySample({ Variety: LABELS }, X, axis)))).toMatchObject({ X, y: LABELS, featureNames: axis });
    expect(read(csv([axis.toReversed(), ...X]), { label: false }).X).toEqual(X);
    expect(read(csv([axis, axis.map((nm) => 1e7 / nm), ...X]), { label: false }).X).toEqual(X);
  });

  it("is data if the rows below rise too", () => {
    const rising = X.map((row) => row.toSorted((a, b) => a - b));
    expect(read(csv(rising), { label: false }).X).toEqual(rising);
  });

  it.each([[axis], [axis.map(Number)], [axis.map((name) => `X${Number(name)}`)]])(
    "matches a model by value: %j",
    (names) => {
      const shuffled = [names, X[0]].map((row) => [...row.slice(7), ...row.slice(0, 7)]);
      expect(read(csv(shuffled), model).X).toEqual([X[0]]);
    },
  );

  it("lets --features take an interval", () => {
    expect(read(csv([axis, ...X]), { features: "904:911" }).featureNames).toEqual(["905.0", "907.5", "910.0"]);
  });
});

describe("samples without a label", () => {
  const gappy = { id: IDS, class: LABELS.with(0, "").with(1, "NA") };

  it("are left out, with a note", () => {
    expect(table(gappy)).toMatchObject({
      X: X.slice(2),
      ids: IDS.slice(2),
      notes: expect.stringMatching(/2 samples of 12 without/),
    });
  });

  it("are kept for work that needs no labels", () => {
    expect(table(gappy, { labelsOptional: true })).toMatchObject({ X, y: [] });
  });

  it("may be of a class called NA", () => {
    const regions = { class: LABELS.map((label) => (label === "sick" ? "NA" : "EU")) };
    expect(() => table(regions)).toThrow(failure(/--not-missing NA/));
    expect(table(regions, { notMissing: ["NA"] }).y).toEqual(regions.class);
  });
});

it("--classes keeps some classes", () => {
  const three = { id: IDS, class: LABELS.with(0, "QC") };
  expect(table(three, { classes: ["well", "sick"] })).toMatchObject({ X: X.slice(1), y: LABELS.slice(1) });
  expect(() => table(three, { classes: ["wel"] })).toThrow(failure(/Did you mean "well"/, "INVALID_OPTION"));
});

describe("cells", () => {
  const column = (cells, options = {}) => read(csv(bySample({ class: LABELS, v: cells })), options);
  const values = (cells, options = {}) => column(cells, options).X.map(([value]) => value);
  const ones = IDS.map(() => 1.5);

  it.each(["<LOD", "< LOQ", "<0.05", "n.d.", "ND"])("like %s among numbers are 0, few or many", (cell) => {
    expect(values(ones.with(3, cell))).toEqual(ones.with(3, 0));
    expect(values(IDS.map(() => cell).with(3, 1.5))).toEqual(IDS.map(() => 0).with(3, 1.5));
    expect(column(ones.with(3, cell)).notes).toMatch(/1 value below the limit of detection/);
    expect(values(ones.with(3, cell), { missing: [cell] })[3]).toBeNaN();
    expect(read(csv(transposed(bySample({ id: IDS, class: LABELS, v: ones.with(3, cell) })))).X[3][0]).toBe(0);
  });

  it("like those among words are categories", () => {
    expect(column(IDS.map((_, at) => ["ND", "SD", "MN"][at % 3])).categories[0]).toEqual(["MN", "ND", "SD"]);
  });

  it("with a spreadsheet's error are missing, and with an infinity only if the user says so", () => {
    expect(values(ones.with(0, "#DIV/0!"))[0]).toBeNaN();
    expect(() => column(ones.with(0, "-Inf"))).toThrow(failure(/--missing "-Inf"/));
    expect(values(ones.with(0, "-Inf"), { missing: ["-Inf"] })[0]).toBeNaN();
  });

  it("that hold a list of numbers give a feature for each", () => {
    const lists = (separator) => X.map((row, at) => [LABELS[at], `"[${row.join(separator)}]"`]);
    for (const separator of [", ", " "])
      expect(read(csv([["label", "e"], ...lists(separator)]))).toMatchObject({ X, y: LABELS });
    expect(() => read(csv([["label", "e"], ...lists(" "), ["sick", "[1 2]"]]))).toThrow(failure(/line 14.*20 numbers/));
  });
});

it("names that a spreadsheet made into dates get a note", () => {
  expect(read(csv(bySample({ class: LABELS }, X, GENES.with(3, "2-Sep")))).notes).toMatch(/"2-Sep"\. A spreadsheet/);
});

it("a table in long form is refused", () => {
  const rows = X.flatMap((row, at) => row.map((value, gene) => [IDS[at], LABELS[at], GENES[gene], value]));
  expect(() => read(csv([["sample", "group", "metabolite", "value"], ...rows]))).toThrow(failure(/long form.*pivot/));
});

it("a row of totals gets a warning", () => {
  expect(table({ class: LABELS.with(11, "Total") }).warnings).toEqual([expect.stringMatching(/called "Total"/)]);
});
