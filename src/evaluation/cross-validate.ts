import type { Classifier, FitContext } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import { checkLabels, type Label } from "../core/labels.js";
import { type Rows, Samples } from "../core/views.js";
import { type Scores, summarize } from "./class-scores.js";
import type { Split } from "./splits.js";

export interface Validation extends FitContext {
  readonly splits: readonly Split[];
  /** Called after each split, with the model that was fitted on it. */
  readonly onSplit?: (model: Classifier) => void;
}

/** Fits a fresh clone on each split's training rows alone, and scores it on the test rows. */
export function crossValidate(
  model: Classifier,
  X: Rows,
  y: ArrayLike<Label>,
  { splits, onSplit, ...context }: Validation,
): { accuracy: Scores } {
  const samples = Samples.read(X, "X", model.acceptsMissing).cutInto(context.viewWidths);
  const rows = samples.X;
  const viewWidths = model.takesKernelMatrix ? undefined : samples.viewWidths;
  const labels = checkLabels(y, rows.rows);
  if (splits.length === 0) throw new SubspaceError("INVALID_OPTION", "There are no splits to score on.");
  if (model.takesKernelMatrix && rows.rows !== rows.cols) {
    throw new SubspaceError(
      "SHAPE_MISMATCH",
      `A precomputed kernel must be square, but X is ${rows.rows}×${rows.cols}.`,
    );
  }
  const domains = context.domains && checkLabels(context.domains, rows.rows, "domains");
  const folds = splits.map(({ train, test }) => {
    const columns = model.takesKernelMatrix ? rows.selectColumns(train) : rows;
    const select = (part: readonly number[]) => [columns.selectRows(part), part.map((row) => labels[row])] as const;
    const fitted = model
      .clone()
      .fit(...select(train), { ...context, viewWidths, domains: domains && train.map((row) => domains[row]) });
    const score = fitted.score(...select(test));
    onSplit?.(fitted);
    return score;
  });
  return { accuracy: summarize(folds) };
}
