// A table with one measurement to a row. Read as it stands, each measurement would count as a sample.
import { count, show } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import { isFeatureHeading, isLabelName, isValueName, isVariableName } from "../vocabulary.js";
import { holdsClasses, holdsText } from "./column-content.js";
import { isIndex } from "./describing-columns.js";
import { type Column, type ScannedTable, titleOf } from "./table.js";

const MOST_COLUMNS = 12;
const FEWEST_LEVELS = 3;
const MANY_LEVELS = 10;

/** Whether nearly every pair of values occurs, and none twice. */
function areCrossed(scan: ScannedTable, a: Column, b: Column): boolean {
  const [first, second] = [scan.spell(a), scan.spell(b)];
  const [levels, { rows }] = [second.texts.length, scan.numbers];
  if (Math.min(first.texts.length, levels) < FEWEST_LEVELS || first.texts.length * levels > 1.5 * rows) return false;
  return new Set(first.codes.map((code, row) => code * levels + second.codes[row])).size === rows;
}

export function refuseLongForm(file: DataFile, scan: ScannedTable): void {
  const { columns, hasNames, isTransposed } = scan;
  if (columns.length > MOST_COLUMNS || !hasNames || isTransposed || columns.some(({ kind }) => kind)) return;
  const isKey = (column: Column) => holdsText(scan, column) || holdsClasses(scan, column) || isIndex(scan, column);
  const [value, rival] = columns.filter((column) => !isKey(column));
  if (!value || rival) return;
  const keys = columns.filter((column) => column !== value && !isLabelName(column.name));
  for (const [at, a] of keys.entries()) {
    const b = keys.slice(at + 1).find((other) => holdsText(scan, other) && areCrossed(scan, a, other));
    // One measure at a few sites or visits for each patient is an ordinary table.
    const isVariable = (column: Column) => isFeatureHeading(column.name) || isVariableName(column.name);
    const isLong =
      b &&
      (isValueName(value.name) ||
        [a, b].some(isVariable) ||
        [a, b].every((key) => scan.spell(key).texts.length >= MANY_LEVELS));
    if (!isLong) continue;
    const levels = (column: Column) => count(scan.spell(column).texts.length, "value");
    throw file.error(
      `it is in long form, with one measurement to a row: ${titleOf(a)} has ${levels(a)}, and ${titleOf(b)} has ` +
        `${levels(b)} for each. Give each sample one row, with a pivot table, pandas' pivot or R's ` +
        `pivot_wider(names_from = ${show(b.name)}, values_from = ${show(value.name)}). --ignore none reads it as it stands.`,
    );
  }
}
