import { count, show } from "../../../core/errors.js";
import { isMissing, isNumberWithEitherMark } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { isIndexName, isLabelName } from "../table/column-names.js";
import { type CsvRecord, extentOf } from "./records.js";

const isWord = (cell: string) => !isMissing(cell) && !isNumberWithEitherMark(cell);
const hasNumber = ({ cells }: CsvRecord) => cells.some(isNumberWithEitherMark);
const filledCells = ({ cells }: CsvRecord) => cells.filter((cell) => cell !== "").length;

/** The commonest width among the records that look like data, and the greater of two that are as common. */
export function usualWidth(records: readonly CsvRecord[]): number {
  const data = records.some(hasNumber) ? records.filter(hasNumber) : records;
  const widths = data.map(extentOf);
  const frequency = (width: number) => widths.filter((other) => other === width).length;
  return widths.toSorted((a, b) => frequency(b) - frequency(a) || b - a)[0];
}

/** Drops a title: the lines at the top that are narrower than the table and are not rows with gaps in them. */
export function dropTitle(file: DataFile, records: readonly CsvRecord[], width: number): readonly CsvRecord[] {
  if (file.options.skipLines !== undefined) return records;
  const start = records.findIndex((record, at) => {
    const isData = isNumberWithEitherMark(record.cells[0]) || (record.cells.length >= width && hasNumber(record));
    // A header may leave one column unnamed, as pandas does its index.
    const next = records.at(at + 1);
    const isHeader = filledCells(record) >= Math.max(2, width - 1) && next !== undefined && hasNumber(next);
    return filledCells(record) >= width || isData || isHeader;
  });
  if (start <= 0) return records;
  file.note(`Passed over ${count(records[start].line - 1, "line")} above the table (--skip-lines).`);
  return records.slice(start);
}

/**
 * True for a row such as 0,1,2,3, which pandas writes for unnamed columns. The last cell is free, since labels are
 * often joined on afterwards. A count from 1 is commoner in real data, so it has to be longer. A long count
 * may have a slip in it.
 */
function numbersTheColumns({ cells }: CsvRecord): boolean {
  const run = cells.slice(cells[0] === "" ? 1 : 0, -1);
  const countsFrom = (start: number) => run.filter((cell, at) => cell !== String(start + at)).length <= run.length / 20;
  return (run.length >= 3 && countsFrom(0)) || (run.length >= 6 && countsFrom(1));
}

/** Whether the first record names the columns. A header has words where the rows below it have numbers. */
export function hasHeader(file: DataFile, [first, ...below]: readonly CsvRecord[]): boolean {
  if (file.options.header !== undefined) return file.options.header;
  if (!hasNumber(first) && first.cells.some(isWord)) return true;

  const aboveNumbers = first.cells.filter((_, at) =>
    below.some(({ cells }) => isNumberWithEitherMark(cells[at] ?? "")),
  );
  const words = aboveNumbers.filter(isWord);
  const isUsualName = (cell: string, at: number) =>
    (isLabelName(cell) || isIndexName(cell)) && below.length > 0 && below.every(({ cells }) => cells[at] !== cell);
  if (words.length > aboveNumbers.length / 2 || first.cells.some(isUsualName) || numbersTheColumns(first)) {
    file.note(`Line ${first.line} was read as column names, though it holds numbers (--no-header).`);
    return true;
  }
  if (words.length > 0) {
    throw file.errorAt(
      first.line,
      `this could be a header or a row of data, since it has both numbers and ${show(words[0])}. Pass --header or --no-header.`,
    );
  }
  file.note(`Line ${first.line} was read as data, not as column names (--header).`);
  return false;
}
