import { TextEncoder } from "../../../backend/globals.js";
import { count, SubspaceError, show } from "../../../core/errors.js";
import { isLabel, type Label } from "../../../core/labels.js";
import { asMatrix, isList, type Matrix, type MatrixLike } from "../../../core/matrix.js";
import { zipSync } from "../../../vendor/fflate.js";
import { joinBytes } from "../bytes.js";
import type { Categories } from "../dataset.js";
import { isCategories } from "../read-options.js";
import { toCsvLine } from "./csv.js";
import { labelsToNpy, matrixToNpy } from "./npy.js";

export const WRITE_FORMATS = ["csv", "tsv", "json", "npy", "npz"] as const;
export type WriteFormat = (typeof WRITE_FORMATS)[number];

/** What is written of a data set. A `Dataset` will do. */
export interface WritableDataset {
  readonly X: MatrixLike;
  readonly y?: ArrayLike<Label>;
  readonly featureNames?: readonly string[];
  readonly labelName?: string;
  readonly categories?: Categories;
}

interface Checked extends WritableDataset {
  readonly X: Matrix;
  readonly y: readonly Label[] | undefined;
}

/** A zip archive records a time. A fixed one gives the same bytes for the same data. */
const ARCHIVE_TIME = "2000-01-01T00:00:00";

function check(dataset: WritableDataset): Checked {
  const refuse = (problem: string) => new SubspaceError("INVALID_INPUT", `The data cannot be written: ${problem}.`);
  if (Object(dataset).X === undefined) throw refuse(`it must be { X, y? }, but it is ${show(dataset)} without an X`);
  const { y = [], featureNames, labelName } = dataset;
  const X = asMatrix(dataset.X, "X");
  if (X.data.length === 0) throw refuse("X is empty");
  if (!isList(y) || !Array.from(y).every(isLabel)) throw refuse("y must be a list of strings or finite numbers");
  const names = featureNames ?? [];
  if (!Array.isArray(names) || ![...names, labelName ?? ""].every((name) => typeof name === "string")) {
    throw refuse("featureNames must be a list of strings, and labelName a string");
  }
  if (!isCategories(dataset.categories ?? []))
    throw refuse("categories must be a list with a list of strings, or nothing, for each column");
  if (y.length > 0 && y.length !== X.rows) {
    throw new SubspaceError("SHAPE_MISMATCH", `X has ${count(X.rows, "row")}, but y has ${count(y.length, "label")}.`);
  }
  if (featureNames && names.length !== X.cols) {
    throw new SubspaceError("SHAPE_MISMATCH", `X has ${count(X.cols, "column")}, but ${count(names.length, "name")}.`);
  }
  return { ...dataset, X, y: y.length > 0 ? Array.from(y) : undefined };
}

/** A row, with each category as its text. */
function cellsOf({ X, categories }: Checked, row: number): Label[] {
  return Array.from(X.row(row), (value, column) => categories?.[column]?.[value] ?? value);
}

/** Line by line, since the whole may be longer than a string can be. */
function encodeLines(first: string, rows: number, lineOf: (row: number) => string, last = ""): Uint8Array {
  const encoder = new TextEncoder();
  const lines = Array.from({ length: rows }, (_, row) => encoder.encode(`${lineOf(row)}\n`));
  return joinBytes([encoder.encode(`${first}\n`), ...lines, encoder.encode(last)]);
}

function encodeTable(dataset: Checked, delimiter: string): Uint8Array {
  const { X, y, featureNames, labelName = "label" } = dataset;
  const names = featureNames ?? Array.from({ length: X.cols }, (_, column) => `x${column + 1}`);
  const header = toCsvLine(y ? [...names, labelName] : names, delimiter);
  return encodeLines(header, X.rows, (row) => toCsvLine([...cellsOf(dataset, row), ...(y ? [y[row]] : [])], delimiter));
}

function encodeJson(dataset: Checked): Uint8Array {
  const { X, y, featureNames, labelName } = dataset;
  if (X.data.some((value) => Math.abs(value) === Number.POSITIVE_INFINITY)) {
    throw new SubspaceError("INVALID_INPUT", "X has an infinite value, which JSON cannot hold. Write CSV or .npy.");
  }
  const rest = JSON.stringify({ y, featureNames, labelName }).slice(1, -1);
  const lineOf = (row: number) => JSON.stringify(cellsOf(dataset, row)) + (row + 1 < X.rows ? "," : "");
  return encodeLines('{"X":[', X.rows, lineOf, `]${rest && `,${rest}`}}\n`);
}

function encodeNpz({ X, y, featureNames }: Checked): Uint8Array {
  const arrays = {
    "X.npy": matrixToNpy(X),
    ...(y && { "y.npy": labelsToNpy(y) }),
    ...(featureNames && { "feature_names.npy": labelsToNpy(featureNames) }),
  };
  return zipSync(arrays, { level: 0, mtime: ARCHIVE_TIME });
}

/**
 * The bytes of a data file. Numbers keep every digit. An .npy file holds X alone, and the others the labels too.
 *
 * @example
 * const blob = new Blob([encodeDataset({ X: model.transform(X), y }, "csv")]);
 */
export function encodeDataset(dataset: WritableDataset, format: WriteFormat = "csv"): Uint8Array {
  const checked = check(dataset);
  switch (format) {
    case "csv":
      return encodeTable(checked, ",");
    case "tsv":
      return encodeTable(checked, "\t");
    case "json":
      return encodeJson(checked);
    case "npy":
      return matrixToNpy(checked.X);
    case "npz":
      return encodeNpz(checked);
    default:
      throw new SubspaceError(
        "INVALID_OPTION",
        `The format must be one of ${WRITE_FORMATS.join(", ")}, not ${show(format)}.`,
      );
  }
}
