// Several views of the same samples travel as one matrix, side by side, with the width of each.
import { checkMatrix } from "./checks.js";
import { count, SubspaceError, show } from "./errors.js";
import { isList, Matrix, type MatrixLike } from "./matrix.js";

/** One matrix, or an array of views: matrices with the same rows. A single-view method sees the views' columns joined. */
export type Rows = MatrixLike | readonly MatrixLike[];

export interface Samples {
  readonly X: Matrix;
  /** Only if the samples came as views. */
  readonly viewWidths?: readonly number[];
}

export const sum = (values: readonly number[]) => values.reduce((total, value) => total + value, 0);

function isViews(rows: Rows): rows is readonly MatrixLike[] {
  if (!Array.isArray(rows)) return false;
  const [first]: unknown[] = rows;
  return isList(first) ? isList(first[0]) : typeof first === "object" && first !== null && "rows" in first;
}

export function joinColumns(views: readonly Matrix[]): Matrix {
  const joined = new Matrix(views[0].rows, sum(views.map((view) => view.cols)));
  let position = 0;
  for (let i = 0; i < joined.rows; i++) {
    for (const view of views) {
      joined.data.set(view.row(i), position);
      position += view.cols;
    }
  }
  return joined;
}

export function splitViews(X: Matrix, viewWidths: readonly number[]): Matrix[] {
  if (viewWidths.length === 1) return [X];
  return viewWidths.map((width, index) => {
    const first = sum(viewWidths.slice(0, index));
    const view = new Matrix(X.rows, width);
    for (let i = 0; i < X.rows; i++) view.data.set(X.row(i).subarray(first, first + width), i * width);
    return view;
  });
}

/** Reads and checks a user's rows. The result may share their memory: do not keep it. */
export function readSamples(rows: Rows, name = "X"): Samples {
  if (!isViews(rows)) return { X: checkMatrix(rows, name) };
  const views = Array.from(rows, (view, index) => checkMatrix(view, `View ${index}`));
  const odd = views.findIndex((view) => view.rows !== views[0].rows);
  if (odd < 0) return { X: joinColumns(views), viewWidths: views.map((view) => view.cols) };
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `View 0 has ${count(views[0].rows, "row")}, but view ${odd} has ${views[odd].rows}. Each needs a row for every sample.`,
  );
}

export function checkViewWidths(widths: readonly number[] | undefined, cols: number): readonly number[] {
  if (widths === undefined) return [cols];
  if (!Array.isArray(widths) || !widths.every((width) => Number.isInteger(width) && width > 0)) {
    throw new SubspaceError("INVALID_OPTION", `viewWidths must be an array of positive integers, not ${show(widths)}.`);
  }
  if (sum(widths) === cols) return widths;
  throw new SubspaceError("SHAPE_MISMATCH", `viewWidths add up to ${sum(widths)}, but X has ${count(cols, "column")}.`);
}
