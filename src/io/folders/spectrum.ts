// One spectrum from one text file.
import { TextEncoder } from "../../backend/globals.js";
import { count } from "../../core/errors.js";
import { DataFile } from "../data/data-file.js";
import type { ReadOptions } from "../data/dataset.js";
import { parseFile } from "../data/parse-dataset.js";
import { decodeText } from "../data/text.js";
import { findNumbers, isOneNumberWithComma } from "./spectrum-text.js";

/** Not all, since the ranges of an instrument's detectors may overlap. */
const SHARE_OF_STEPS = 0.9;

export interface Spectrum {
  readonly file: DataFile;
  /** Undefined for a file with one column. */
  readonly axis: number[] | undefined;
  readonly values: number[];
  /** The line of each point, counted from 1. */
  readonly lines: number[];
}

function risesOrFalls(axis: readonly number[]): boolean {
  const steps = axis.slice(1).map((value, at) => Math.sign(value - axis[at]));
  return [1, -1].some((sign) => steps.filter((step) => step === sign).length >= SHARE_OF_STEPS * steps.length);
}

/** "0,708" alone on a line is a value, unless what stands before the commas makes an axis. */
function dialectOf(file: DataFile, rows: readonly string[]): ReadOptions {
  const { delimiter, decimal } = file.options;
  if (delimiter !== undefined || decimal === "." || !rows.every(isOneNumberWithComma)) return { delimiter, decimal };
  const hasComma = (row: string) => row.includes(",");
  const isAxis = rows.every(hasComma) && risesOrFalls(rows.map((row) => Number.parseInt(row, 10)));
  if (!rows.some(hasComma) || (isAxis && decimal === undefined)) return { decimal };
  if (decimal === undefined) file.note("The commas were read as decimal marks (--delimiter ,).");
  return { delimiter: ";", decimal: "," };
}

export function readSpectrum(file: DataFile): Spectrum {
  const { header, ignore = [], missing } = file.options;
  const all = decodeText(file).split("\n");
  const { start, end } = findNumbers(all, file.options);
  if (start < 0)
    throw file.error(
      "it is named like the spectra, but has no lines of numbers alone. A spectrum needs two columns, the axis and " +
        "the values, or the values alone. Correct or remove it.",
    );
  // A header matters only if it is made of numbers, or names a column to pass over.
  const hasHeaderAbove = start > (file.options.skipLines ?? 0);
  const first = header && !hasHeaderAbove ? start + 1 : start;
  const isNamed = first > 0 && ignore.some((column) => !/^(\d+|first|last)$/.test(String(column)));
  const skipLines = isNamed ? first - 1 : first;
  const lines = [...all.keys()].slice(first, end).filter((at) => !/^[\s,;|"]*$/.test(all[at]));
  const rows = lines.map((at) => all[at]);

  // The title becomes empty lines, so that it is not taken for another format, and errors still give the right line.
  const bytes = new TextEncoder().encode("\n".repeat(skipLines) + all.slice(skipLines, end).join("\n"));
  const reading = { label: false, samples: "rows", ignore: ["none", ...ignore], header: isNamed } as const;
  const options = { ...reading, ...dialectOf(file, rows), skipLines, missing };
  const { X, categories } = parseFile(new DataFile(file.name, bytes, options, { notes: file.notes }));
  if (X.cols > 2) {
    throw file.error(
      `it has ${count(X.cols, "column")}, but a spectrum in a folder needs two, the axis and the values, or the values ` +
        "alone. Pass over the others, as with --ignore 3. If it is a table of several samples, name the file itself.",
    );
  }
  if (categories) throw file.error("it has text among its numbers. If that stands for a missing value, add --missing.");
  const columnAt = (col: number) => Array.from({ length: X.rows }, (_, row) => X.get(row, col));
  const columns = Array.from({ length: X.cols }, (_, col) => columnAt(col));
  if (X.cols === 2 && !risesOrFalls(columns[0]) && risesOrFalls(columns[1]) && !columns[0].some(Number.isNaN)) {
    file.note("The second column was taken for the axis, since only it rises or falls.");
    columns.reverse();
  }
  const axis = X.cols === 2 ? columns[0] : undefined;
  const gap = axis?.findIndex(Number.isNaN) ?? -1;
  if (gap >= 0) throw file.errorAt(lines[gap] + 1, "the axis has no value. Fill it in.");
  if (axis && !risesOrFalls(axis)) {
    throw file.error(
      "its first column neither rises nor falls, so it is not an axis. A spectrum needs the axis and then the " +
        "values. Pass over a column with --ignore, or move the file away if it is no spectrum.",
    );
  }
  return { file, axis, values: columns[X.cols - 1], lines: lines.map((at) => at + 1) };
}
