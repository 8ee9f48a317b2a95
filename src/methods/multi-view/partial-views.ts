// Queries that lack some of the views that a model was fitted on.
import { checkMatrix } from "../../core/checks.js";
import { count, SubspaceError } from "../../core/errors.js";
import { isList, type Matrix, type MatrixLike } from "../../core/matrix.js";
import type { Rows } from "../../core/views.js";

/** An entry for each view, which is null where that view is missing. */
export type PartialViews = readonly (MatrixLike | null | undefined)[];

const isMissing = (view: unknown) => view === null || view === undefined;

/** A plain matrix with a null among its rows is not taken for views. */
export function lacksViews(X: Rows | PartialViews): X is PartialViews {
  const isRow = (entry: unknown) => isList(entry) && typeof entry[0] === "number";
  return Array.isArray(X) && X.findIndex(isMissing) >= 0 && !X.some(isRow);
}

export function checkPartialViews(
  given: PartialViews,
  viewWidths: readonly number[],
): { views: (Matrix | null)[]; rows: number } {
  const mismatch = (message: string) => new SubspaceError("SHAPE_MISMATCH", message);
  if (given.length !== viewWidths.length) {
    throw mismatch(`X has ${count(given.length, "view")}, not ${viewWidths.length}. Pass null for each missing one.`);
  }
  const views = Array.from(given, (view, index) => (isMissing(view) ? null : checkMatrix(view, `View ${index}`)));
  const first = views.findIndex((view) => view !== null);
  const rows = views[first]?.rows;
  if (rows === undefined) throw new SubspaceError("INVALID_INPUT", "Every view is missing. Pass at least one.");
  for (const [index, view] of views.entries()) {
    if (view === null) continue;
    if (view.cols !== viewWidths[index]) {
      throw mismatch(`X has ${count(view.cols, "column")}, but view ${index} has ${viewWidths[index]}.`);
    }
    if (view.rows !== rows)
      throw mismatch(`View ${first} has ${count(rows, "row")}, but view ${index} has ${view.rows}.`);
  }
  return { views, rows };
}
