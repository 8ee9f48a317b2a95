import { expect, it } from "vitest";
import { failure, fixture, limitMemory, read, SAMPLE } from "./support.js";
import { rowOf, workbook } from "./xlsx-writer.js";

const book = fixture("formats/book.xlsx");
const header = rowOf(["a", "class"]);

it("passes over a cover sheet, a hidden sheet, a title and a margin", () => {
  const dataset = read(book);
  expect(dataset).toMatchObject({ X: SAMPLE.X, y: SAMPLE.names, featureNames: ["a", "b", "c"], labelName: "animal" });
  expect(dataset.notes).toMatch(/"R&D <data>" was read, and not "About", "Old", "Formulas" \(--sheet\)/);
});

it("takes a sheet by name or by position", () => {
  for (const sheet of ["old", 2, "2"]) expect(read(book, { sheet }).y).toEqual(["x", "y"]);
  expect(() => read(book, { sheet: "Odl" })).toThrow(failure(/Did you mean "Old"/, "INVALID_OPTION"));
});

it("names a formula that has no value", () => {
  expect(() => read(book, { sheet: "Formulas" })).toThrow(failure(/cell A2 has a formula that was never calculated/));
});

it.each([
  ['<c t="inlineStr"><is><r><t>a &amp;</t></r><r><t xml:space="preserve"> b</t></r></is></c>', "a & b"],
  ['<c t="s"><v>1</v></c>', "猫"],
  ["<x:c r='B2' t='str'><x:f>A1</x:f><x:v>=&#233;_x0021_</x:v></x:c>", "=é!"],
  ['<c t="inlineStr"><is><t><![CDATA[<a>, "b"]]></t></is></c>', '<a>, "b"'],
  ['<c t="b"><v>1</v></c>', 1],
])("reads the cell %s", (cell, label) => {
  const strings = "<si><t/></si><si><t>猫</t><rPh><t>ねこ</t></rPh></si>";
  const file = workbook(`${header}<row><c><v>5.0999999999999996</v></c>${cell}</row>`, strings);
  expect(read(file)).toMatchObject({ X: [[5.1]], y: [label] });
});

it("takes an empty cell or an error as a missing value", () => {
  const label = '<c r="B1"><v>1</v></c></row>';
  const file = workbook(`${header}${rowOf([2.5, 1])}<row><c s="1"/>${label}<row><c t="e"><v>#DIV/0!</v></c>${label}`);
  expect(read(file).X.flat()).toEqual([2.5, Number.NaN, Number.NaN]);
});

it("gives Excel's row numbers", () => {
  const file = workbook(`${header}${rowOf([1.5, "x"])}<row r="40"><c><v>2</v></c></row>`);
  expect(() => read(file)).toThrow(failure(/row 40: the label .* is missing/));
});

it("refuses a small file that stands for a huge sheet", async () => {
  await limitMemory(1e9);
  const corners = '<row><c r="A1"><v>1</v></c><c r="XFD1"><v>1</v></c></row>'.repeat(9000);
  expect(() => read(workbook(corners))).toThrow(failure(/the limit is 1 GB/, "MEMORY_LIMIT"));
  const repeats = '<row><c t="s"><v>0</v></c></row>'.repeat(1000);
  expect(() => read(workbook(repeats, `<si><t>${"a".repeat(2 ** 20)}</t></si>`))).toThrow(failure(/The limit is/));
});
