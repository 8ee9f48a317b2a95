// A sheet is read as the CSV file that Excel would save of it, and so by the same rules for titles and headers.
import { TextEncoder } from "../../../backend/globals.js";
import { show, suggestion } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import { joinBytes } from "../bytes.js";
import { type DataFile, listSome } from "../data-file.js";
import { checkValueCount, countUnpacked } from "../limits.js";
import { toCsvLine } from "../write/csv.js";
import { type Grid, readGrid } from "./cells.js";
import { filledRows } from "./merged-cells.js";
import { openWorkbook, type Sheet, type Workbook } from "./workbook.js";

/** The sheets of a workbook, each as a CSV file that shares the workbook's name, options and notes. */
export interface Sheets {
  /** The names of the visible sheets that have not been read. */
  others(): string[];
  /** The sheet that `--sheet` names, or else the one that looks like the data. */
  readData(): DataFile;
  /** A sheet by its name in any case, or by its position from 1. `flag` is the option that asked for it. */
  read(wanted: string | number, flag: string): DataFile;
}

interface FilledSheet extends Grid {
  readonly sheet: Sheet;
}

const listNames = (sheets: readonly Sheet[]) => listSome(sheets.map(({ name }) => show(name)));

const fill = (file: DataFile, sheet: Sheet, workbook: Workbook) => ({ sheet, ...readGrid(file, sheet, workbook) });

function findSheet(file: DataFile, sheets: readonly Sheet[], wanted: string | number, flag: string): Sheet {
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
    `there is no sheet ${show(wanted)} for ${flag}. It has ${listNames(sheets)}.${hint}`,
    "INVALID_OPTION",
  );
}

/** The first visible sheet that is mostly numbers, which a cover sheet is not, or else the largest. */
function chooseSheet(file: DataFile, workbook: Workbook, sheets: readonly Sheet[]): FilledSheet {
  const areaOf = (grid?: Grid) => (grid ? grid.rows.length * grid.width : 0);
  let chosen: FilledSheet | undefined;
  for (const sheet of sheets.filter(({ hidden }) => !hidden)) {
    const next = fill(file, sheet, workbook);
    const isTable = next.rows.length > 1 && next.numbers >= next.rows.length;
    if (isTable || areaOf(next) > areaOf(chosen)) chosen = next;
    if (isTable) break;
  }
  if (!chosen) throw file.error("it has no visible sheet with data (--sheet).");
  const others = sheets.filter((sheet) => sheet !== chosen.sheet);
  if (others.length > 0)
    file.note(`The sheet ${show(chosen.sheet.name)} was read, and not ${listNames(others)} (--sheet).`);
  return chosen;
}

/** It has a line for each row, so that messages give Excel's row numbers. */
function toCsv(file: DataFile, filled: FilledSheet): DataFile {
  if (filled.rows.length === 0) throw file.error(`the sheet ${show(filled.sheet.name)} is empty.`);
  checkValueCount(file, filled.rows.length, filled.width);
  const onOneLine = (value: Label) => {
    if (typeof value === "number" || value === "") return value;
    // One long shared string can fill any number of cells.
    countUnpacked(file, value.length);
    return value.replace(/[\r\n]+/g, " ");
  };
  const encoder = new TextEncoder();
  const lines: Uint8Array[] = [];
  let next = 1;
  for (const { row, cells } of filledRows(file, filled)) {
    lines.push(encoder.encode(`${"\n".repeat(row - next)}${toCsvLine(cells.map(onOneLine))}\n`));
    next = row + 1;
  }
  return file.holding(joinBytes(lines)).with({ delimiter: ",", encoding: "utf-8" }, "row");
}

export function openSheets(file: DataFile): Sheets {
  const workbook = openWorkbook(file);
  let unread = workbook.sheets;
  const take = (filled: FilledSheet) => {
    unread = unread.filter((sheet) => sheet !== filled.sheet);
    return toCsv(file, filled);
  };
  const read: Sheets["read"] = (wanted, flag) =>
    take(fill(file, findSheet(file, workbook.sheets, wanted, flag), workbook));
  const { sheet } = file.options;
  return {
    others: () => unread.filter(({ hidden }) => !hidden).map(({ name }) => name),
    readData: () => (sheet === undefined ? take(chooseSheet(file, workbook, unread)) : read(sheet, "--sheet")),
    read,
  };
}
