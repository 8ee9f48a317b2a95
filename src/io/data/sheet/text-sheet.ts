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

/** Spaces separate only where the first word names the row: "type 1" and "early onset" are labels. */
function split(csv: CsvText, stated: string | undefined): CsvRecord[] {
  if (stated) return recordsOf(csv, stated);
  const evenIn = (records: readonly CsvRecord[], width = widthOf(records)) =>
    width > 1
      ? records.filter(({ cells, badQuotes }) => cells.length === width && !badQuotes).length / records.length
      : 0;
  const [best] = MARKS.map((mark) => recordsOf(csv, mark)).sort(
    (a, b) => evenIn(b) - evenIn(a) || widthOf(b) - widthOf(a),
  );
  const areFractions = best.every(({ cells }) => cells.length <= 2 && isNumberWithEitherMark(cells.join(",")));
  if (evenIn(best) > 0.5 && !(areFractions && new Set(best.map(({ cells }) => cells[0])).size < best.length / 2))
    return best;
  const spaced = recordsOf(csv, SPACES);
  const areNames = new Set(spaced.map(({ cells }) => cells[0])).size > 0.75 * spaced.length;
  return evenIn(spaced) > 0.5 && areNames ? spaced : recordsOf(csv, NO_DELIMITER);
}

/** Where the table starts, below any title, and whether it starts with a header. */
function findTop(records: readonly CsvRecord[], width: number): { start: number; hasHeader: boolean } {
  const isNew = (at: number, column: number) =>
    records
      .slice(at + 1)
      .every(({ cells }) => cells[column]?.toLowerCase() !== records[at].cells[column].toLowerCase());
  const isHeading = (cell: string) => [isIndexName, mayName, isLabelName, isConditionName].some((is) => is(cell));
  const isFull = (record: CsvRecord) => filledIn(record) >= Math.max(width - 1, Math.min(width, 2));
  const top = records.slice(0, Math.min(TOP, records.length - 1));
  const named = top.findIndex(
    (record, at) =>
      filledIn(record) >= width - 1 &&
      record.cells.some(
        (cell, column) =>
          isHeading(cell) &&
          !/\d|\s.*\s/.test(cell) &&
          isNew(at, column) &&
          (column > 0 || filledIn(record) >= width || record.cells.length < width),
      ),
  );
  if (named >= 0) return { start: named, hasHeader: true };
  const isUnnamedFirst = ({ cells }: CsvRecord) => cells[0] === "" && cells.length === width;
  const start = Math.max(
    records.findIndex((record) => isFull(record) || isUnnamedFirst(record)),
    0,
  );
  const { cells } = records[start];
  // Whether a list has a heading shows only in its length, beside the samples.
  return {
    start,
    hasHeader: width > 1 && cells.every((cell, column) => !isNumberWithEitherMark(cell) && isNew(start, column)),
  };
}

/** A sheet with a row of ids and a row for each annotation. */
function isSideways(rows: readonly (readonly string[])[]): boolean {
  const isHeading = (cell: string) => isLabelName(cell) || isConditionName(cell);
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
