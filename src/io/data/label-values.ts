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

/** Warns of labels that were read as they stand but may not be what was meant. */
export function warnOfSuspectLabels(file: DataFile, labels: readonly (Label | null)[], place: string, flag: string) {
  const y = labels.filter((label) => label !== null);
  // Programs look for these two among the notes as well.
  const warn = (text: string) => [file.note(text), file.warn(text)];
  if (looksContinuous(y.map((label) => Number(String(label).replace(",", "."))))) {
    warn(`The labels in ${place} look continuous: ${new Set(y).size} values in ${y.length} rows (${flag}).`);
  }
  const lookalikes = findLookalikes(y);
  if (lookalikes) warn(`The labels ${lookalikes.map(show).join(" and ")} look alike, but count as two classes.`);
}

/** How many samples have each value. */
export function classSizes<Value>(values: readonly (Value | null)[]): Map<Value, number> {
  const sizes = new Map<Value, number>();
  for (const value of values) if (value !== null) sizes.set(value, (sizes.get(value) ?? 0) + 1);
  return sizes;
}

/** Names and measurements are mostly classes of one. */
export function isMostlySingletons(values: readonly (Label | null)[]): boolean {
  const sizes = [...classSizes(values).values()];
  return sizes.filter((size) => size === 1).length > Math.max(2, sizes.length / 2);
}

/** Two or more values, which repeat. */
export function looksLikeClasses(values: readonly (Label | null)[]): boolean {
  const sizes = [...classSizes(values).values()];
  return sizes.length > 1 && sizes.some((size) => size > 1) && !isMostlySingletons(values);
}

/** The values of a column of labels or annotations. A gap is null, unless the user says that it is a class. */
export function valuesFromText(
  { options }: DataFile,
  cells: readonly string[],
  decimal: DecimalMark,
  isGap: (text: string) => boolean,
): (Label | null)[] {
  const kept = [...(options.notMissing ?? []), ...(options.classes ?? [])];
  const texts = [...new Set(cells)].filter((text) => kept.includes(text) || !isGap(text));
  const byText = new Map(labelsFromText(texts, decimal).map((value, at) => [texts[at], value]));
  return cells.map((text) => byText.get(text) ?? null);
}

/** "NA" may be North America. It is a missing label, but not in silence, and not if no two classes would be left. */
export function checkLabelGaps(
  file: DataFile,
  cells: readonly string[],
  y: readonly (Label | null)[],
  place: { readonly title: string; readonly line?: number },
): void {
  const { expect, labelsOptional } = file.options;
  if (expect || !y.includes(null)) return;
  const word = cells.find((text, row) => y[row] === null && /^\p{L}/u.test(text));
  const asClass = word === undefined ? "" : ` If ${show(word)} is a class, pass --not-missing ${word}.`;
  if (classSizes(y).size > 1 || labelsOptional) {
    if (word !== undefined) file.note(`In ${place.title}, ${show(word)} is no label.${asClass}`);
    return;
  }
  const problem = `the label in ${place.title} is missing, and the samples that have one are not of two classes. Fill it in, or see --label and --labels.${asClass}`;
  throw place.line === undefined ? file.error(problem) : file.errorAt(place.line, problem);
}
