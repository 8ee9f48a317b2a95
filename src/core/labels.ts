import { count, SubspaceError, show } from "./errors.js";
import { isList } from "./matrix.js";

export type Label = string | number;

/** Labels as the solvers take them. */
export interface EncodedLabels {
  /** The distinct labels, in order. */
  readonly classes: readonly Label[];
  /** For each row, the position of its label in `classes`. */
  readonly codes: Uint32Array;
}

export function isLabel(value: unknown): value is Label {
  return typeof value === "string" || Number.isFinite(value);
}

/** Checks that `y` holds one label for each row. */
export function checkLabels(y: ArrayLike<Label> | undefined, rows: number, name = "y"): Label[] {
  if (!isList(y)) {
    throw new SubspaceError("INVALID_INPUT", `${name} must be an array with one label for each row, not ${show(y)}.`);
  }
  if (y.length !== rows) {
    throw new SubspaceError(
      "SHAPE_MISMATCH",
      `X has ${count(rows, "row")}, but ${name} has ${count(y.length, "label")}.`,
    );
  }
  // Not Array.from with a function, which is many times slower.
  const labels = Array.from(y);
  const row = labels.findIndex((label) => !isLabel(label));
  if (row < 0) return labels;
  throw new SubspaceError(
    "INVALID_INPUT",
    `${name} has ${show(labels[row])} at row ${row}. A label must be a string or a finite number.`,
  );
}

/** Numerals sort by value and before words, so that 2 and "2" take the same place and label type changes no result. */
function compareLabels(a: Label, b: Label): number {
  const rank = (label: Label) => (label === "" || Number.isNaN(Number(label)) ? Infinity : Number(label));
  if (rank(a) !== rank(b)) return rank(a) < rank(b) ? -1 : 1;
  const [first, second] = [`${typeof a} ${a}`, `${typeof b} ${b}`];
  return first < second ? -1 : 1;
}

export function encodeLabels(y: readonly Label[]): EncodedLabels {
  const classes = [...new Set(y)].sort(compareLabels);
  const positions = new Map(classes.map((label, code) => [label, code]));
  const codes = new Uint32Array(y.length);
  for (let row = 0; row < y.length; row++) codes[row] = positions.get(y[row]) ?? 0;
  return { classes, codes };
}

/** The rows of each class, in the order of `classes`. */
export function rowsByClass({ classes, codes }: EncodedLabels): number[][] {
  const groups = classes.map((): number[] => []);
  for (const [row, code] of codes.entries()) groups[code].push(row);
  return groups;
}

/** The share of predictions that equal the true label. */
export function accuracy(truth: ArrayLike<Label>, predicted: ArrayLike<Label>): number {
  const guesses = checkLabels(predicted, predicted?.length, "predicted");
  const labels = checkLabels(truth, guesses.length);
  if (labels.length === 0) throw new SubspaceError("INVALID_INPUT", "There are no labels to score.");
  const hits = labels.filter((label, row) => label === guesses[row]).length;
  // Labels of the wrong type would otherwise pass for a very poor model.
  const lookalike = hits > 0 ? -1 : labels.findIndex((label, row) => String(label) === String(guesses[row]));
  if (lookalike < 0) return hits / labels.length;
  throw new SubspaceError(
    "INVALID_INPUT",
    `y has ${show(labels[lookalike])} where the model says ${show(guesses[lookalike])}. Give labels the type they had in fit.`,
  );
}
