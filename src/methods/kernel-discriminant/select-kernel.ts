import type { FitContext } from "../../core/contract.js";
import { SubspaceError, show } from "../../core/errors.js";
import { checkLabels, encodeLabels, type Label } from "../../core/labels.js";
import { nullable, number, type OptionValues, resolveOptions } from "../../core/options.js";
import { requireMemory } from "../../core/runtime.js";
import { Training } from "../../core/training.js";
import { type Rows, Samples } from "../../core/views.js";
import { exactKernelFootprint } from "../shared/kernel-map.js";
import { runSearch, subclassOptions, widthOptions } from "./kernel-search.js";

const OPTIONS = {
  ...subclassOptions,
  nSubclasses: { ...subclassOptions.nSubclasses, default: 1 } as typeof subclassOptions.nSubclasses,
  initialSigma: nullable(number({ above: 0, doc: "Where the search starts. By default, the mean squared distance." })),
  ...widthOptions,
};

export interface SelectedKernel {
  /** Ready for any method's `kernel` option. */
  readonly kernel: { readonly type: "rbf"; readonly gamma: number };
  /** The width in exp(−‖x − z‖² / sigma). */
  readonly sigma: number;
  /** For each class, in the order of the sorted labels. */
  readonly nSubclasses: number[];
  /** Q, the product of the next two. */
  readonly criterion: number;
  /** How alike the covariances of the classes are in feature space, from 0 to ½. */
  readonly similarity: number;
  /** How far apart their means are. */
  readonly separation: number;
  /** False if the search for the width ended at `maxIter`. */
  readonly converged: boolean;
}

/**
 * Chooses an RBF width without cross-validation: the one under which the classes are most alike in covariance and
 * furthest apart. With `nSubclasses: "auto"` it also chooses how many subclasses each class has.
 *
 * @example new KernelPCA({ kernel: selectKernel(X, y).kernel }).fit(X)
 */
export function selectKernel(
  X: Rows,
  y: ArrayLike<Label>,
  options: Partial<OptionValues<typeof OPTIONS>> = {},
  context: FitContext = {},
): SelectedKernel {
  const resolved = resolveOptions("selectKernel", OPTIONS, options);
  const samples = Samples.read(X);
  const labels = encodeLabels(checkLabels(y, samples.X.rows));
  if (labels.classes.length < 2) {
    throw new SubspaceError(
      "DEGENERATE_DATA",
      `selectKernel needs at least two classes, but every label is ${show(labels.classes[0])}.`,
    );
  }
  const training = new Training("selectKernel", samples, labels, context);
  const { doubles } = exactKernelFootprint(training, 4);
  requireMemory(() => `Selecting a kernel for ${samples.X.rows} rows`, doubles, "Select it on a sample of the rows");

  const { sigma, counts, similarity, separation } = runSearch("KernelSelection", training, resolved);
  return {
    kernel: { type: "rbf", gamma: 1 / sigma },
    sigma,
    nSubclasses: [...counts],
    criterion: similarity * separation,
    similarity,
    separation,
    converged: training.converged,
  };
}
