// A sample sheet or a list of labels as text. It is mostly words, so the rules for a table of numbers would not do.
import { count } from "../../../core/errors.js";
import { isNumberWithEitherMark } from "../cells.js";
import { declaredDelimiter, MARKS } from "../csv/dialect.js";
import { isSeriesMatrix, readSeriesHeader } from "../csv/geo.js";
import { type CsvRecord, commonest, extentOf, recordsOf } from "../csv/preview.js";
import { type CsvText, SPACES, skipLines } from "../csv/records.js";
import type { DataFile } from "../data-file.js";
import type { SampleSheet } from "../dataset.js";
import { linesOf } from "../lines.js";
import { decodeText } from "../text.js";
import { isConditionName, isIndexName, isLabelName, mayName } from "../vocabulary.js";
import { readCls } from "./cls.js";

/** A header stands within so many lines of the top. */
const TOP = 12;
/** No text holds it, so each line is one field. */
const NO_DELIMITER = "\0";

export const listOf = (name: string, cells: readonly string[]): SampleSheet => ({
  name,
  columns: [{ name: undefined, cells }],
});

const widthOf = (records: readonly CsvRecord[]) => commonest(records.map(({ cells }) => cells.length));
const filledIn = ({ cells }: CsvRecord) => cells.filter((cell) => cell !== "").length;

/** The share of the records that have the usual number of fields, if that is more than one. */
function evenness(records: readonly CsvRecord[]): number {
  const width = widthOf(records);
  const even = records.filter(({ cells, badQuotes }) => cells.length === width && !badQuotes);
  return width > 1 ? even.length / records.length : 0;
}

const namesRows = (records: readonly CsvRecord[]) =>
  new Set(records.map(({ cells }) => cells[0])).size > 0.75 * records.length;

/** Spaces and decimal commas separate only after a row's name: "type 1" and "0,5" are labels. */
function split(csv: CsvText, stated: string | undefined): CsvRecord[] {
  if (stated) return recordsOf(csv, stated);
  const [marked] = MARKS.map((mark) => recordsOf(csv, mark)).sort(
    (a, b) => evenness(b) - evenness(a) || widthOf(b) - widthOf(a),
  );
  const areFractions = marked.length > 1 && marked.every(({ cells }) => isNumberWithEitherMark(cells.join(",")));
  if (evenness(marked) > 0.5 && (!areFractions || namesRows(marked))) return marked;
  const spaced = recordsOf(csv, SPACES);
  return evenness(spaced) > 0.5 && namesRows(spaced) ? spaced : recordsOf(csv, NO_DELIMITER);
}

/** A word or two such as "Sample ID" or "condition", and not a title that has such a word in it. */
const isHeading = (cell: string) =>
  !/\d|\s.*\s/.test(cell) && [isIndexName, mayName, isLabelName, isConditionName].some((is) => is(cell));

/** Where the table starts, below any title, and whether it starts with a header. */
function findTop(records: readonly CsvRecord[], width: number): { start: number; hasHeader: boolean } {
  const isNew = (row: number, column: number) => {
    const [cell, below] = [records[row].cells[column].toLowerCase(), records.slice(row + 1)];
    return below.every(({ cells }) => cells[column]?.toLowerCase() !== cell);
  };
  // The ids may lack a heading, or even a cell for one. A spreadsheet pads a title with empty cells instead.
  const spans = (record: CsvRecord) =>
    filledIn(record) >= width || (filledIn(record) === width - 1 && (width > 2 || record.cells.at(-1) !== ""));
  const isHeader = (record: CsvRecord, row: number) =>
    spans(record) && record.cells.some((cell, column) => isHeading(cell) && isNew(row, column));
  const named = records.slice(0, Math.min(TOP, records.length - 1)).findIndex(isHeader);
  if (named >= 0) return { start: named, hasHeader: true };

  const first = Math.max(records.findIndex(spans), 0);
  const isTitle =
    filledIn(records[first]) < width && records[first + 1]?.cells.every((_, column) => isNew(first + 1, column));
  const start = first + Number(isTitle === true);
  const areNames = records[start].cells.every((cell, column) => !isNumberWithEitherMark(cell) && isNew(start, column));
  // Whether a list has a heading shows only in its length, beside the samples.
  return { start, hasHeader: width > 1 && areNames };
}

/** A sheet with a row of ids and a row for each annotation. */
function isSideways(rows: readonly (readonly string[])[]): boolean {
  const repeats = (cells: readonly string[]) => new Set(cells).size <= cells.length / 2 + 1;
  const hasRowOfLabels = rows.slice(1).some((cells) => repeats(cells) && (rows.length === 2 || isHeading(cells[0])));
  return rows[0].length > Math.max(rows.length, 4) && hasRowOfLabels;
}

export function readTextSheet(file: DataFile, name = file.name): SampleSheet {
  const text = decodeText(file);
  const lines = Array.from(linesOf(text), ({ content }) => content);
  if (lines.length === 0) throw file.error("it is empty.");
  const cls = readCls(file, lines);
  if (cls) return listOf(name, cls);
  const whole = { pieces: () => [text], firstLine: 1 };
  if (isSeriesMatrix(whole)) return { ...readSeriesHeader(file, whole).sheet, name };

  const declared = declaredDelimiter(whole);
  // QIIME's "#q2:types" and other remarks. Its header, "#SampleID", is not one.
  const isRemark = ({ cells }: CsvRecord) => /^#(?!sample ?id$|\d*$|N\/A$)/i.test(cells[0]);
  const records = split(skipLines(whole, declared ? 1 : 0), declared ?? file.options.delimiter).filter(
    (record) => !isRemark(record),
  );
  if (records.length === 0) throw file.error("it has no rows of data.");
  if (records.length === 1) return listOf(name, records[0].cells);

  const { start, hasHeader } = findTop(records, commonest(records.map(extentOf)));
  const table = records.slice(start);
  const width = table.reduce((most, record) => Math.max(most, extentOf(record)), 0);
  const bad = table.find(
    ({ badQuotes, cells }, at) =>
      badQuotes || (hasHeader && at > 0 && cells.length > widthOf(table) && cells.at(-1) !== ""),
  );
  if (bad) {
    const fault = bad.badQuotes
      ? "a quoted field is not closed"
      : `this row has ${count(bad.cells.length, "field")}, more than the others`;
    throw file.errorAt(bad.line, `${fault}. Correct the row.`);
  }
  // R writes no heading above its row names.
  const isShort = hasHeader && table[0].cells.length === width - 1;
  const rows = table.map(({ cells }, at) =>
    Array.from({ length: width }, (_, column) => cells[column - Number(isShort && at === 0)] ?? ""),
  );
  if (isSideways(rows)) return { name, columns: rows.map(([heading, ...cells]) => ({ name: heading, cells })) };
  const body = rows.slice(Number(hasHeader));
  const columns = rows[0].map((heading, column) => ({
    name: hasHeader ? heading : undefined,
    cells: body.map((cells) => cells[column]),
  }));
  return { name, columns: columns.filter(({ name, cells }) => name || cells.some((cell) => cell !== "")) };
}
