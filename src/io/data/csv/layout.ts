import { count, show } from "../../../core/errors.js";
import { isAxis, isMonotone, risesEvenly } from "../axis.js";
import { isNumberWithEitherMark, isWord } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { fold } from "../find-columns.js";
import { countsTheColumns, isIndexName, isLabelName, valueOfName } from "../vocabulary.js";
import { type CsvRecord, commonest, extentOf } from "./preview.js";

const hasNumber = ({ cells }: CsvRecord) => cells.some(isNumberWithEitherMark);
const filledCells = ({ cells }: CsvRecord) => cells.filter((cell) => cell !== "").length;

/** The records that look like data: those with numbers, unless the table is one of words. */
function dataAmong(records: readonly CsvRecord[]): readonly CsvRecord[] {
  const withNumbers = records.filter(hasNumber);
  return withNumbers.length > records.length / 10 ? withNumbers : records;
}

export const usualWidth = (records: readonly CsvRecord[]) => commonest(dataAmong(records).map(extentOf));

/** The last columns may be empty in most rows. Without a header, only the rows that fill them show that they exist. */
export function fullWidth(records: readonly CsvRecord[]): number {
  const length = commonest(records.map(({ cells }) => cells.length));
  return Math.max(...records.filter(({ cells }) => cells.length === length).map(extentOf));
}

/** Drops a title: the lines at the top that are neither a header nor rows with gaps in them. */
export function dropTitle(file: DataFile, records: readonly CsvRecord[], width: number): readonly CsvRecord[] {
  if (file.options.skipLines !== undefined) return records;
  const ofWords = !records.slice(-2).some(hasNumber);
  const longest = Math.max(...records.slice(-Math.ceil(records.length / 2)).map(({ cells }) => cells.length));
  const start = records.findIndex((record, at) => {
    const [{ cells }, next, filled] = [record, records.at(at + 1), filledCells(record)];
    if (isNumberWithEitherMark(cells[0]) || next === undefined) return true;
    const isComment = cells[0].startsWith("#") && (next.cells[0].startsWith("#") || !hasNumber(next)) && !ofWords;
    // A sentence can fall into more pieces than the table has columns.
    const isSentence = filled > longest && next.cells.length <= longest && !hasNumber(next);
    if (isComment || isSentence) return false;
    const isData = cells.length >= width && (ofWords ? filled > width / 2 : hasNumber(record));
    // A header may leave one column unnamed, as pandas does its index.
    const isHeader =
      filled >= Math.max(2, width - 1) && (hasNumber(next) || (width > 3 && filledCells(next) >= width - 1));
    return filled >= width || isData || isHeader;
  });
  if (start <= 0 || (start === records.length - 1 && filledCells(records[start]) < width)) return records;
  file.note(`Passed over ${count(records[start].line - 1, "line")} above the table (--skip-lines).`);
  return records.slice(start);
}

const numbersOf = ({ cells }: CsvRecord) => cells.filter(isNumberWithEitherMark).map(valueOfName);

/** Wavelengths rise or fall steadily, which the spectra below them do not. A row with a label is a sample all the same. */
function isRowOfAxis(record: CsvRecord, below: readonly CsvRecord[]): boolean {
  const recurs = (cell: string, at: number) => isWord(cell) && below.some(({ cells }) => cells[at] === cell);
  const values = numbersOf(record);
  if (below.length === 0 || values.length < filledCells(record) / 2 || record.cells.some(recurs)) return false;
  const isSteady = risesEvenly(values) ? risesEvenly : isMonotone;
  return isAxis(values) && below.filter((other) => isSteady(numbersOf(other))).length <= below.length / 4;
}

function hasNamesOfModel({ options: { expect } }: DataFile, { cells }: CsvRecord): boolean {
  const names = expect?.featureNames ?? [];
  const found = new Set(cells.map(fold));
  return names.length >= 3 && !countsTheColumns(names) && names.every((name) => found.has(fold(name)));
}

/** Instruments write the axis twice: as wavenumbers, and as wavelengths. */
export function dropSecondAxis(file: DataFile, header: CsvRecord, body: readonly CsvRecord[]): readonly CsvRecord[] {
  const [first, ...below] = body;
  if (below.length < 2 || !risesEvenly(numbersOf(first)) || !isRowOfAxis(first, below.slice(1))) return body;
  // Only a long axis can be told from a sample, if the names above it are words.
  if (!isAxis(numbersOf(header)) && numbersOf(first).length < 30) return body;
  file.note(`Passed over line ${first.line}, a second header whose numbers rise or fall steadily.`);
  return below;
}

/** Whether the first record names the columns. A header has words that do not recur below it, above numbers. */
export function hasHeader(file: DataFile, [first, ...below]: readonly CsvRecord[]): boolean {
  if (file.options.header !== undefined) return file.options.header;
  const guess = (isHeader: boolean, remark = "") => {
    const reading = isHeader ? `column names${remark} (--no-header)` : "data, not as column names (--header)";
    file.note(`Line ${first.line} was read as ${reading}.`);
    return isHeader;
  };
  const isNew = (at: number) => isWord(first.cells[at]) && below.every(({ cells }) => cells[at] !== first.cells[at]);
  const places = [...first.cells.keys()];
  const aboveNumbers = places.filter((at) => below.some(({ cells }) => isNumberWithEitherMark(cells[at] ?? "")));
  const words = aboveNumbers.filter(isNew);
  if (!hasNumber(first)) {
    if (words.length > 0 || below.length === 0) return true;
    return guess(places.filter(isNew).length > filledCells(first) * (aboveNumbers.length > 0 ? 1 : 0.5));
  }

  const isUsualName = (cell: string, at: number) =>
    (isLabelName(cell) || isIndexName(cell)) && below.length > 0 && isNew(at);
  // The last cell is free, since labels are often joined on afterwards.
  const isCount = countsTheColumns(first.cells.slice(first.cells[0] === "" ? 1 : 0, -1));
  if (words.length > aboveNumbers.length / 2 || first.cells.some(isUsualName) || isCount) {
    return guess(true, ", though it holds numbers");
  }
  if (hasNamesOfModel(file, first)) return guess(true, ", since they are the model's");
  if (isRowOfAxis(first, below)) return guess(true, ", since its numbers rise or fall steadily");
  if (words.length === 0) return guess(false);
  throw file.errorAt(
    first.line,
    `this could be a header or a row of data, since it has both numbers and ${show(first.cells[words[0]])}. ` +
      `Pass --header or --no-header, or --skip-lines ${first.line} if it is neither.`,
  );
}

/** NumPy starts a header with "#", which is one cell too many if spaces separate them. */
export function dropCommentMark(records: readonly CsvRecord[], width: number): CsvRecord[] {
  const isMarked = ({ cells }: CsvRecord) => cells[0] === "#" && cells.length === width + 1;
  return records.with(0, isMarked(records[0]) ? { ...records[0], cells: records[0].cells.slice(1) } : records[0]);
}

/** R writes no heading at all above its row names. */
export function withRowNames(header: CsvRecord, below: readonly CsvRecord[], width: number): CsvRecord {
  const areNames = new Set(below.map(({ cells }) => cells[0])).size === below.length;
  const hasFraction = below.some(({ cells }) => /^-?\d*[.,]\d+$/.test(cells[0]));
  const isShort = header.cells.length === width - 1 && areNames && !hasFraction;
  return isShort ? { ...header, cells: ["", ...header.cells] } : header;
}
