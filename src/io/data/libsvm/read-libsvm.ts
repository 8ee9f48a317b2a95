import { count, show } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import { Matrix } from "../../../core/matrix.js";
import { isMissing, isNumberWithEitherMark, parseNumber } from "../cells.js";
import type { DataFile } from "../data-file.js";
import type { Dataset } from "../dataset.js";
import { labelsFromText, warnOfSuspectLabels } from "../label-values.js";
import { checkValueCount } from "../limits.js";
import { linesOf } from "../lines.js";
import { decodeText } from "../text.js";
import { checkNoCategories } from "../variables/samples.js";

interface Row {
  readonly line: number;
  readonly label: string | undefined;
  readonly entries: readonly string[];
}

const ENTRY = /^(\d{1,15}):([^:]*)$/;

/** Whether the first line with more than a label goes on with index:value pairs. */
export function looksLikeLibsvm(head: string): boolean {
  for (const { entries } of rowsOf(head)) {
    if (entries.length > 0)
      return entries.slice(0, 2).every((entry) => isNumberWithEitherMark(ENTRY.exec(entry)?.[2] ?? ""));
  }
  return false;
}

function* rowsOf(text: string): Generator<Row> {
  for (const { content, line } of linesOf(text)) {
    const tokens = content.split("#", 1)[0].match(/\S+/g);
    if (!tokens) continue;
    const label = ENTRY.test(tokens[0]) ? undefined : tokens.shift();
    yield { line, label, entries: tokens[0]?.startsWith("qid:") ? tokens.slice(1) : tokens };
  }
}

function parseEntries(file: DataFile, { entries, line }: Row): Map<number, number> {
  const values = new Map<number, number>();
  for (const entry of entries) {
    const [, index, text = ""] = ENTRY.exec(entry) ?? [];
    const value = parseNumber(text, ".");
    if (Number.isNaN(value))
      throw file.errorAt(line, `${show(entry)} is not an index and a finite number, as in 3:0.5.`);
    if (values.has(Number(index))) throw file.errorAt(line, `the index ${index} appears twice.`);
    values.set(Number(index), value);
  }
  return values;
}

/** LIBSVM counts features from 1 and scikit-learn from 0, and a file does not say which. */
function chooseFirstIndex(file: DataFile, lowest: number, highest: number): number {
  const { firstIndex, expect } = file.options;
  if (firstIndex !== undefined) {
    if (lowest < firstIndex) throw file.error("it has the index 0, but --first-index is 1.");
    return firstIndex;
  }
  if (expect?.featureNames?.[0] === "0") return 0;
  if (expect && lowest === 0 && highest >= expect.features) {
    throw file.error(
      `its indices run from 0 to ${highest}, but the model takes ${count(expect.features, "feature")}. ` +
        "If the training file counts from 0 too, fit the model again with --first-index 0.",
      "SHAPE_MISMATCH",
    );
  }
  const first = Math.min(lowest, 1);
  file.note(`The features were taken to be counted from ${first} (--first-index).`);
  return first;
}

function readLabels(file: DataFile, rows: readonly Omit<Row, "entries">[]): Label[] {
  const { label, expect, labelsOptional } = file.options;
  if (label !== undefined && label !== false && label !== "first" && Number(label) !== 1) {
    throw file.error("the labels of a libsvm file always come first (--label).", "INVALID_OPTION");
  }
  const texts = rows.map((row) => row.label ?? "");
  if (label === false || ((expect || labelsOptional) && texts.every(isMissing))) return [];
  for (const [at, text] of texts.entries()) {
    if (isMissing(text)) throw file.errorAt(rows[at].line, "the label is missing. Fill it in, or remove the row.");
    if (/[,:]/.test(text)) throw file.errorAt(rows[at].line, `${show(text)} is not a single label.`);
  }
  const y = labelsFromText(texts, ".");
  warnOfSuspectLabels(file, y, "the first field", "--no-label");
  return y;
}

/** Lines of `label index:value ...`, in which a feature that is left out is 0. */
export function readLibsvm(file: DataFile): Dataset {
  checkNoCategories(file);
  const text = decodeText(file);
  const rows: Omit<Row, "entries">[] = [];
  let [lowest, highest] = [Number.POSITIVE_INFINITY, 0];
  for (const row of rowsOf(text)) {
    checkValueCount(file, rows.push({ line: row.line, label: row.label }), 1);
    for (const index of parseEntries(file, row).keys()) {
      lowest = Math.min(lowest, index);
      highest = Math.max(highest, index);
    }
  }
  const first = chooseFirstIndex(file, lowest, highest);
  const width = file.options.expect?.features ?? highest + 1 - first;
  checkValueCount(file, rows.length, width);
  if (rows.length * width === 0) throw file.error("it has no features.");
  if (highest - first >= width) {
    file.note(`Passed over the indices from ${width + first} to ${highest}, which the model does not have.`);
  }

  const X = new Matrix(rows.length, width);
  let at = 0;
  for (const row of rowsOf(text)) {
    const target = X.row(at++);
    for (const [index, value] of parseEntries(file, row)) if (index - first < width) target[index - first] = value;
  }
  // A model keeps its features' names, and so remembers that they were counted from 0.
  const featureNames = first === 0 ? Array.from({ length: width }, (_, index) => String(index)) : undefined;
  return { X, y: readLabels(file, rows), featureNames, labelName: undefined, notes: file.notes };
}
