import type { Label } from "../../../core/labels.js";
import { escapeFormula } from "../formulas.js";

/** Any separator that a reader might guess at is quoted, not only the one in use. */
const NEEDS_QUOTES = /[",;|\t\r\n]|^\s|\s$|^#|^$/;

function toField(cell: Label): string {
  if (typeof cell === "number") return Number.isNaN(cell) ? "NA" : String(cell);
  const text = escapeFormula(cell);
  return NEEDS_QUOTES.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One record, without its line end. No text in it is a formula to a spreadsheet. */
export function toCsvLine(cells: readonly Label[], delimiter = ","): string {
  return cells.map(toField).join(delimiter);
}
