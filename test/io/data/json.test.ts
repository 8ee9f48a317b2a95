import { describe, expect, it } from "vitest";
import { failure, fixture, read, SAMPLE } from "./support.js";

const { X, names: y } = SAMPLE;
const featureNames = ["a", "b", "c"];
const columns = [...featureNames, "animal"];
const rows = X.map((row, at) => [...row, y[at]]);
const records = rows.map((row) => Object.fromEntries(columns.map((name, at) => [name, row[at]])));
const byColumn = (wrap) => Object.fromEntries(columns.map((name, at) => [name, wrap(rows.map((row) => row[at]))]));
const lines = (values) => values.map((value) => JSON.stringify(value)).join("\r\n\r\n");

describe("shapes of JSON", () => {
  it.each([
    ["records", records],
    ["wrapped records", { count: 4, data: records }],
    ["rows under a header", [columns, ...rows]],
    ["columns", byColumn((values) => values)],
    ["pandas' default", byColumn((values) => ({ ...values }))],
    ["pandas' index", { ...records }],
    ["pandas' split", { columns, index: [0, 1, 2, 3], data: rows }],
    ["X and y", { X, y, featureNames }],
    ["scikit-learn's names", { data: X, target: y, feature_names: featureNames, target_names: ["x"] }],
    ["records and y", { X: records.map(({ a, b, c }) => ({ a, b, c })), y }],
  ])("reads %s, compact or indented", (_, content) => {
    for (const indent of [0, 2])
      expect(read(JSON.stringify(content, null, indent))).toMatchObject({ X, y, featureNames });
  });

  it.each([
    ["rows", JSON.stringify(rows)],
    ["pairs", JSON.stringify(X.map((row, at) => [row, y[at]]))],
    ["lines of records", lines(records)],
    ["lines of rows", lines(rows)],
    ["lines with a vector", lines(X.map((features, at) => ({ label: y[at], features })))],
    ["a Markdown fence", `\`\`\`json\n${JSON.stringify(records)}\n\`\`\`\n`],
    ["comments", `// Weighed in May\n# by us\n${lines(records)}`],
    ["trailing commas", JSON.stringify(records).replace(/[\]}]/g, ",$&")],
    ["UTF-16", Buffer.from(`\ufeff${JSON.stringify(records)}`, "utf16le")],
  ])("reads %s", (_, content) => {
    expect(read(content)).toMatchObject({ X, y });
  });

  it("reads a single sample for a model", () => {
    const options = { expect: { features: 3, featureNames } };
    for (const text of ['{"c": 3, "b": 2, "a": 1}\n', "[1, 2, 3]"]) expect(read(text, options).X).toEqual([[1, 2, 3]]);
  });

  it("keeps the file's order of keys that are numbers", () => {
    expect(read('{"a": {"9": 1.5, "2": 2.5}, "class": {"9": "x", "2": "y"}}').y).toEqual(["x", "y"]);
    expect(read('[{"700": 1.5, "400": 2.5, "class": "x"}]').featureNames).toEqual(["700", "400"]);
  });

  it("takes null, an absent field and Python's NaN as missing values", () => {
    const text = '[{"a": 1.5, "b": true, "class": "x"}, {"b": null, "class": "y"}]';
    expect(read(text).X.flat()).toEqual([1.5, 1, Number.NaN, Number.NaN]);
    const python = read(fixture("formats/python.txt"));
    expect([python.X[1], python.y[0]]).toEqual([[0, Number.NaN, 6], "NaN!"]);
  });

  it("reads text in X as categories", () => {
    const dataset = read('{"X": [[1.5, "red"], [2.5, "blue"], [3.5, "red"]], "y": [1, 2, 1]}');
    expect([dataset.X.flat(), dataset.y, dataset.categories[1]]).toEqual([
      [1.5, 1, 2.5, 0, 3.5, 1],
      [1, 2, 1],
      ["blue", "red"],
    ]);
  });
});

it.each([
  ['[\n{"a": 1},\n{"a": 2 3}\n]', /line 3: the JSON is damaged/],
  ['{"a": 1}\n{"a": 2}\n{"a"', /line 3: the JSON is damaged/],
  ["[[1, 2], [3]]", /row 2: this row has 1 value, but the table has 2 columns/],
  ['[{"a": 1}, 2]', /row 2: this is 2/],
  ['{"X": [[1, 2], [3]], "y": [1, 2]}', /row 2 of X has 1 value/],
  ['{"a": [1, 2], "b": [1]}', /a has 2 values, but b has 1/],
  ["[]", /no rows/],
  ["{}", /no fields/],
  [`[${'{"a":'.repeat(5000)}1${"}".repeat(5000)}]`, /nested more than 8 deep/],
  [`[${"[],".repeat(2 ** 23 + 1000)}[]]`, /limit .* JSON Lines/],
])("refuses bad JSON %#", (text, message) => {
  expect(() => read(text)).toThrow(failure(message));
});

it("refuses an option that the shape has no use for", () => {
  expect(() => read(JSON.stringify({ X, y }), { ignore: [1] })).toThrow(failure(/--ignore does not/, "INVALID_OPTION"));
  expect(() => read(JSON.stringify(rows), { x: "X" })).toThrow(failure(/--x does not/, "INVALID_OPTION"));
});
