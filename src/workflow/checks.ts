import { SubspaceError, show } from "../core/errors.js";
import { Matrix } from "../core/matrix.js";
import type { Dataset } from "../io/data/dataset.js";

export function checkDataset<Data extends Pick<Dataset, "X" | "y">>(dataset: Data, caller: string): Data {
  if (dataset?.X instanceof Matrix && Array.isArray(dataset.y) && dataset.X.data.length > 0) return dataset;
  throw new SubspaceError(
    "INVALID_INPUT",
    `${caller} takes a data set such as readDataset and openDataset give: { X, y }, with a Matrix that is not empty.`,
  );
}

/** `user` is what needs the labels, such as "LDA". */
export function requireLabels(
  { y, whyNoLabels, reading }: Pick<Dataset, "y" | "whyNoLabels" | "reading">,
  user: string,
): void {
  if (y.length === 0) {
    if (whyNoLabels !== undefined) throw new SubspaceError("INVALID_DATA_FILE", whyNoLabels);
    if (reading?.skippedLabels)
      throw new SubspaceError("INVALID_OPTION", `${user} needs labels. Leave out --no-label.`);
    throw new SubspaceError(
      "INVALID_OPTION",
      `${user} needs labels. Name their column with --label, or their file with --labels. If each column is a sample, ` +
        "give --samples columns.",
    );
  }
  if (y.some((label) => label !== y[0])) return;
  throw new SubspaceError(
    "DEGENERATE_DATA",
    `${user} needs at least two classes, but every sample is ${show(y[0])}. Check --label, --labels and --classes.`,
  );
}
