import { show } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import type { DataFile } from "../data-file.js";
import { damaged, readRichText } from "./workbook.js";
import { attribute, type Tag, tagsOf, unescapeXml } from "./xml.js";

/** A cell that is not empty. Rows count from 1, as Excel shows them, and columns from 0. */
export interface SheetCell {
  readonly row: number;
  readonly column: number;
  readonly value: Label;
}

const MAX_ROWS = 2 ** 20;
const MAX_COLUMNS = 2 ** 14;

const [placeOf, typeOf] = ["r", "t"].map(attribute);

/** 0 for "A7", 26 for "AA7". */
function columnOf(reference: string): number {
  const letters = /^[A-Z]{1,3}/.exec(reference)?.[0] ?? "";
  return [...letters].reduce((column, letter) => 26 * column + letter.charCodeAt(0) - 64, 0) - 1;
}

/** The value of the cell that `cell` opens. The tags are read up to its end. */
function readValue(file: DataFile, cell: Tag, tags: Iterator<Tag>, strings: readonly string[]): Label {
  const type = typeOf(cell) ?? "n";
  if (type === "inlineStr") return readRichText(tags, "/c");
  let stored = "";
  let hasFormula = false;
  for (let next = tags.next(); !next.done && next.value.name !== "/c"; next = tags.next()) {
    if (next.value.name === "v") stored = next.value.text.trim();
    hasFormula ||= next.value.name === "f";
  }
  const place = () => `cell ${placeOf(cell) ?? "without a name"}`;
  if (stored === "") {
    if (!hasFormula || type === "str") return "";
    throw file.error(`${place()} has a formula that was never calculated. Open the workbook, and save it again.`);
  }
  // A result such as #DIV/0! is a missing value.
  if (type === "e") return "#N/A";
  if (type === "str" || type === "d") return unescapeXml(stored);
  const value = type === "s" ? strings[Number(stored)] : Number(stored);
  if (value === undefined || Number.isNaN(value)) throw damaged(file, `${place()} holds ${show(stored)}`);
  return value;
}

/** The cells of a sheet, in order. A row or a cell that does not state its place follows the one before. */
export function* cellsOf(file: DataFile, xml: string, strings: readonly string[]): Generator<SheetCell> {
  const tags = tagsOf(xml);
  let [row, column] = [0, -1];
  for (const tag of tags) {
    if (tag.name === "/sheetData") return;
    if (tag.name === "row") {
      const next = Number(placeOf(tag) ?? row + 1);
      if (!(Number.isInteger(next) && next > row && next <= MAX_ROWS)) throw damaged(file, "its rows are out of order");
      [row, column] = [next, -1];
    } else if (tag.name === "c") {
      const reference = placeOf(tag);
      const next = reference === undefined ? column + 1 : columnOf(reference);
      if (row === 0 || next <= column || next >= MAX_COLUMNS) throw damaged(file, "its cells are out of order");
      column = next;
      const value = readValue(file, tag, tags, strings);
      if (typeof value === "number" || value.trim() !== "") yield { row, column, value };
    }
  }
  throw damaged(file, "a sheet has no end");
}
