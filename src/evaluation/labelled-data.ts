import type { Estimator, FitContext } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import { checkLabels, type Label } from "../core/labels.js";
import type { Matrix } from "../core/matrix.js";
import { type Rows, Samples } from "../core/views.js";

/** The parts of a fit's context that describe the rows, and so can follow them into a split. */
export type RowContext = Pick<FitContext, "domains" | "groups" | "target" | "viewWidths">;

/** Checked rows that are to be split. */
export interface LabelledData {
  readonly X: Matrix;
  readonly y: readonly Label[];
  readonly domains?: readonly Label[];
  readonly groups?: readonly Label[];
  readonly target?: Matrix;
  readonly viewWidths?: readonly number[];
}

export function readLabelled(model: Estimator, rows: Rows, y: ArrayLike<Label>, context: RowContext): LabelledData {
  const { X, viewWidths } = Samples.read(rows, "X", model.acceptsMissing).cutInto(context.viewWidths);
  if (model.takesKernelMatrix && X.rows !== X.cols) {
    throw new SubspaceError("SHAPE_MISMATCH", `A precomputed kernel must be square, but X is ${X.rows}×${X.cols}.`);
  }
  return {
    X,
    y: checkLabels(y, X.rows),
    domains: context.domains && checkLabels(context.domains, X.rows, "domains"),
    groups: context.groups && checkLabels(context.groups, X.rows, "groups"),
    target: context.target && Samples.read(context.target, "target", model.acceptsMissing).X,
    viewWidths: model.takesKernelMatrix ? undefined : viewWidths,
  };
}

/** The context for some of the rows. */
export function contextOfRows<Context extends RowContext>(context: Context, rows: readonly number[]): Context {
  const theirs = (labels?: ArrayLike<Label>) => labels && rows.map((row) => labels[row]);
  return { ...context, domains: theirs(context.domains), groups: theirs(context.groups) };
}

export const pick = <T>(values: readonly T[], rows: readonly number[]): T[] => rows.map((row) => values[row]);
