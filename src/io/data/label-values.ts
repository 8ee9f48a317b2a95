import { show } from "../../core/errors.js";
import type { Label } from "../../core/labels.js";
import { type DecimalMark, parseNumber } from "./cells.js";
import type { DataFile } from "./data-file.js";

/** Below this many rows, labels that seldom repeat are no sign of anything. */
const ROWS_TO_JUDGE = 10;

/** A whole number as programs print one: 3, +3, 3.0 or 3.000e+00, but not the codes 003 and 3E2. */
const WHOLE_NUMBER = /^[+-]?(?:(?:0|[1-9]\d*)(?:[.,]0*)?|\d[.,]\d+e[+-]\d+)$/i;

function keepsMeaningAsNumber(text: string, decimal: DecimalMark): boolean {
  const value = parseNumber(text, decimal);
  if (Number.isInteger(value)) return Number.isSafeInteger(value) && WHOLE_NUMBER.test(text);
  return !Number.isNaN(value) && String(value) === text.replace(",", ".");
}

/** Numbers if that changes and merges none of the labels, and otherwise the text. */
export function labelsFromText(texts: readonly string[], decimal: DecimalMark): Label[] {
  const labels = texts.map((text) => text.normalize());
  const distinct = [...new Set(labels)];
  // Adding 0 turns -0 into 0.
  const toNumber = (text: string) => parseNumber(text, decimal) + 0;
  const numeric =
    distinct.every((text) => keepsMeaningAsNumber(text, decimal)) &&
    new Set(distinct.map(toNumber)).size === distinct.length;
  return numeric ? labels.map(toNumber) : labels;
}

/** True for numbers that look like measurements and not like classes: they have fractions, or seldom repeat. */
export function looksContinuous(values: readonly number[]): boolean {
  if (values.some(Number.isNaN)) return false;
  const seldomRepeat = values.length >= ROWS_TO_JUDGE && new Set(values).size > values.length / 2;
  return seldomRepeat || !values.every(Number.isInteger);
}

/** Two labels or categories that are probably one, typed in two ways. */
export function findLookalikes(y: readonly Label[]): [string, string] | undefined {
  const seen = new Map<string, string>();
  for (const label of new Set(y)) {
    if (typeof label !== "string") continue;
    const key = label.normalize("NFKC").toLowerCase().replace(/\.0*$/, "");
    const earlier = seen.get(key);
    if (earlier !== undefined) return [earlier, label];
    seen.set(key, label);
  }
  return undefined;
}

/** Notes labels that were read as they stand but may not be what was meant. */
export function noteDoubtfulLabels(file: DataFile, y: readonly Label[], place: string, flag: string): void {
  if (looksContinuous(y.map((label) => Number(String(label).replace(",", "."))))) {
    file.note(`The labels in ${place} look continuous: ${new Set(y).size} values in ${y.length} rows (${flag}).`);
  }
  const lookalikes = findLookalikes(y);
  if (lookalikes) file.note(`The labels ${lookalikes.map(show).join(" and ")} look alike, but count as two classes.`);
}
