import { show } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import type { DataFile } from "../data-file.js";
import { checkValueCount } from "../limits.js";
import { dateOf } from "./dates.js";
import { RichText, unescapeExcel } from "./rich-text.js";
import type { Sheet, Workbook } from "./workbook.js";
import { type Attributes, damaged } from "./xml.js";

/** The cells of a row that are not empty. Rows count from 1, as Excel shows them, and columns from 0. */
export interface SheetRow {
  readonly row: number;
  readonly columns: number[];
  readonly values: Label[];
}

export interface CellRange {
  readonly top: number;
  readonly left: number;
  readonly bottom: number;
  readonly right: number;
}

/** What a sheet holds. */
export interface Grid {
  /** Only those that hold something. */
  readonly rows: readonly SheetRow[];
  readonly merged: readonly CellRange[];
  readonly firstColumn: number;
  readonly width: number;
  /** How many cells are numbers. */
  readonly numbers: number;
}

/** A cell as it is stored. */
interface StoredCell {
  readonly attributes: Attributes;
  text: string;
  hasFormula: boolean;
}

const MAX_ROWS = 2 ** 20;
const MAX_COLUMNS = 2 ** 14;

/** 0 for "A7", 26 for "AA7". */
function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference[at] >= "A" && reference[at] <= "Z"; at++) {
    column = 26 * column + reference.charCodeAt(at) - 64;
  }
  return column - 1;
}

function rangeOf(file: DataFile, reference = ""): CellRange {
  const match = /^([A-Z]+)(\d+)(?::([A-Z]+)(\d+))?$/.exec(reference.replaceAll("$", ""));
  if (!match) throw damaged(file, `${show(reference)} is not a range of cells to merge`);
  const [, left, top, right = left, bottom = top] = match;
  return { top: Number(top), left: columnOf(left), bottom: Number(bottom), right: columnOf(right) };
}

function cellValue(file: DataFile, { attributes, text, hasFormula }: StoredCell, workbook: Workbook): Label {
  const { t: type = "n", s: style = 0, r: place = "without a name" } = attributes;
  if (type === "inlineStr") return text;
  if (text === "") {
    if (!hasFormula || type === "str") return "";
    throw file.error(`cell ${place} has a formula that was never calculated. Open the workbook, and save it again.`);
  }
  // A result such as #DIV/0! is a missing value.
  if (type === "e") return "#N/A";
  if (type === "str") return unescapeExcel(text);
  if (type === "d") return text.replace(/(T00:00:00)?(\.0+)?Z?$/, "");
  const value = type === "s" ? workbook.strings[Number(text)] : Number(text);
  if (value === undefined || Number.isNaN(value)) throw damaged(file, `cell ${place} holds ${show(text)}`);
  const format = type === "n" && workbook.dateFormats[Number(style)];
  return format ? dateOf(Number(value), format, workbook.from1904) : value;
}

/** A row or a cell that does not state its place follows the one before. */
export function readGrid(file: DataFile, sheet: Sheet, workbook: Workbook): Grid {
  const rows: SheetRow[] = [];
  const merged: CellRange[] = [];
  const rich = new RichText();
  let current: SheetRow = { row: 0, columns: [], values: [] };
  let cell: StoredCell | undefined;
  let [column, first, last, numbers] = [-1, MAX_COLUMNS, -1, 0];
  let place: "before" | "inside" | "after" = "before";

  const startRow = ({ r }: Attributes) => {
    const row = Number(r ?? current.row + 1);
    if (!(Number.isInteger(row) && row > current.row && row <= MAX_ROWS)) {
      throw damaged(file, "its rows are out of order");
    }
    [current, column] = [{ row, columns: [], values: [] }, -1];
  };
  const startCell = (attributes: Attributes) => {
    const next = attributes.r === undefined ? column + 1 : columnOf(attributes.r);
    if (current.row === 0 || next <= column || next >= MAX_COLUMNS) throw damaged(file, "its cells are out of order");
    column = next;
    cell = { attributes, text: "", hasFormula: false };
  };
  const addValue = (value: Label) => {
    if (typeof value === "number") numbers++;
    else if (value.trim() === "") return;
    first = Math.min(first, column);
    last = Math.max(last, column);
    current.columns.push(column);
    if (current.values.push(value) === 1) checkValueCount(file, rows.push(current), last + 1 - first);
  };

  sheet.visit({
    open(name, attributes) {
      if (cell) rich.open(name);
      else if (name === "sheetData") place = "inside";
      else if (name === "c" && place === "inside") startCell(attributes);
      else if (name === "row" && place === "inside") startRow(attributes);
      else if (name === "mergeCell") merged.push(rangeOf(file, attributes.ref));
    },
    close(name, text) {
      if (name === "sheetData") place = "after";
      if (!cell) return;
      if (name === "c") {
        addValue(cellValue(file, cell, workbook));
        cell = undefined;
      } else if (name === "v") cell.text = text.trim();
      else if (name === "is") cell.text = rich.take();
      else if (name === "f") cell.hasFormula = true;
      else rich.close(name, text);
    },
  });
  if (place === "before") throw damaged(file, `the sheet ${show(sheet.name)} has no list of cells`);
  return { rows, merged, firstColumn: first, width: Math.max(0, last + 1 - first), numbers };
}
