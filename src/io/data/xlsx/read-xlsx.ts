import { show, suggestion } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import { joinBytes } from "../bytes.js";
import { readCsv } from "../csv/read-csv.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkValueCount, countUnpacked } from "../limits.js";
import { toCsvLine } from "../write/csv.js";
import { cellsOf } from "./cells.js";
import { openWorkbook, type Sheet, type Workbook } from "./workbook.js";

/** A sheet, and the extent of what it holds. */
interface Survey {
  readonly sheet: Sheet;
  readonly xml: string;
  readonly firstColumn: number;
  readonly width: number;
  readonly rows: number;
  readonly numbers: number;
}

const listNames = (sheets: readonly Sheet[]) => listSome(sheets.map(({ name }) => show(name)));

function survey(file: DataFile, sheet: Sheet, { strings }: Workbook): Survey {
  const xml = sheet.xml();
  let [first, last, lastRow, rows, numbers] = [Number.POSITIVE_INFINITY, -1, 0, 0, 0];
  for (const { row, column, value } of cellsOf(file, xml, strings)) {
    [first, last] = [Math.min(first, column), Math.max(last, column)];
    if (row !== lastRow) rows++;
    lastRow = row;
    if (typeof value === "number") numbers++;
  }
  return { sheet, xml, firstColumn: first, width: Math.max(0, last + 1 - first), rows, numbers };
}

function findSheet(file: DataFile, sheets: readonly Sheet[], wanted: string | number): Sheet {
  const text = String(wanted);
  const sheet =
    sheets.find(({ name }) => typeof wanted === "string" && name.toLowerCase() === text.toLowerCase()) ??
    (/^\d+$/.test(text) ? sheets[Number(text) - 1] : undefined);
  if (sheet) return sheet;
  const hint = suggestion(
    text,
    sheets.map(({ name }) => name),
  );
  throw file.error(
    `there is no sheet ${show(wanted)} for --sheet. It has ${listNames(sheets)}.${hint}`,
    "INVALID_OPTION",
  );
}

/** The sheet that was named, or else the first visible one that is mostly numbers, which a cover sheet is not. */
function chooseSheet(file: DataFile, workbook: Workbook): Survey {
  const { sheets } = workbook;
  if (file.options.sheet !== undefined) return survey(file, findSheet(file, sheets, file.options.sheet), workbook);
  let chosen: Survey | undefined;
  for (const sheet of sheets.filter(({ hidden }) => !hidden)) {
    const next = survey(file, sheet, workbook);
    const isTable = next.rows > 1 && next.numbers >= next.rows;
    if (isTable || next.rows * next.width > (chosen ? chosen.rows * chosen.width : 0)) chosen = next;
    if (isTable) break;
  }
  if (!chosen) throw file.error("it has no visible sheet with data (--sheet).");
  const others = sheets.filter((sheet) => sheet !== chosen.sheet);
  if (others.length > 0)
    file.note(`The sheet ${show(chosen.sheet.name)} was read, and not ${listNames(others)} (--sheet).`);
  return chosen;
}

/** The sheet as CSV, with a line for each row so that messages give Excel's row numbers. */
function toCsv(file: DataFile, { xml, firstColumn, width }: Survey, { strings }: Workbook): Uint8Array {
  const encoder = new TextEncoder();
  const lines: Uint8Array[] = [];
  const cells = new Array<Label>(width).fill("");
  let current = 1;
  const endRow = (next: number) => {
    lines.push(encoder.encode(toCsvLine(cells) + "\n".repeat(next - current)));
    cells.fill("");
    current = next;
  };
  for (const { row, column, value } of cellsOf(file, xml, strings)) {
    if (row > current) endRow(row);
    // One long shared string can fill any number of cells.
    if (typeof value === "string") countUnpacked(file, value.length);
    cells[column - firstColumn] = typeof value === "string" ? value.replace(/[\r\n]+/g, " ") : value;
  }
  endRow(current + 1);
  return joinBytes(lines);
}

/** A sheet is read as the CSV file that Excel would save of it, and so by the same rules for titles and headers. */
export function readXlsx(file: DataFile): Draft {
  const workbook = openWorkbook(file);
  const chosen = chooseSheet(file, workbook);
  if (chosen.rows === 0) throw file.error(`the sheet ${show(chosen.sheet.name)} is empty.`);
  checkValueCount(file, chosen.rows, chosen.width);
  const csv = file.holding(toCsv(file, chosen, workbook)).with({ delimiter: ",", encoding: "utf-8" }, "row");
  const dataset = readCsv(csv);
  Object.assign(file.dialect, { header: csv.dialect.header, skipLines: csv.dialect.skipLines });
  return dataset;
}
