import { checkMatrix } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import { SubspaceError, show } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix, MatrixLike } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { number } from "../../core/options.js";
import { project } from "../../core/rows.js";
import { vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import { columnRange, sum } from "../../core/views.js";
import { decades, nComponents } from "../shared/common-options.js";
import { LinearProjection, linearMap } from "../shared/linear-projection.js";
import { forEachView, perView } from "../shared/per-view.js";

const usualComponents = 10;

const declaration = {
  name: "CCA",
  summary: "Regularised canonical correlation analysis: what two or more views have in common.",
  roles: ["transformer"],
  supervised: false,
  multiView: true,
  options: {
    nComponents: nComponents(`${usualComponents}, or all if there are fewer`),
    regularization: perView(
      number({ default: 0.1, min: 0, grid: decades(-3, 1), doc: "A ridge, relative to the view's mean eigenvalue." }),
    ),
  },
  state: { ...linearMap, correlations: vector("outputs") },
  citation:
    "H. Hotelling, Relations Between Two Sets of Variates, Biometrika, 1936. " +
    "H. Vinod, Canonical Ridge and Econometrics of Joint Production, Journal of Econometrics, 1976.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const cca = operation<
  {
    X: Matrix;
    viewWidths: readonly number[];
    regularization: readonly number[];
    nComponents: number | null;
    usualComponents: number;
  },
  State
>("cca");

/**
 * Maps each view into one shared space, without labels. `transform` gives the mean of the views there.
 *
 * @example new CCA({ nComponents: 5 }).fit([images, texts]).transformView(images, 0)
 */
export class CCA extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X, viewWidths }: Training) {
    return { doubles: 5 * X.data.length + 4 * sum(viewWidths.map((width) => Math.min(width, X.rows))) ** 2 };
  }

  protected learn({ X, viewWidths }: Training): State {
    if (viewWidths.length < 2) {
      throw new SubspaceError(
        "DEGENERATE_DATA",
        "CCA needs at least two views: pass an array of matrices, or use --view.",
      );
    }
    const regularization = forEachView(this.options.regularization, viewWidths.length, "regularization");
    return cca({ X, viewWidths, usualComponents, ...this.options, regularization });
  }

  protected override apply(X: Matrix): Matrix {
    const Z = super.apply(X);
    for (let i = 0; i < Z.data.length; i++) Z.data[i] /= this.viewWidths.length;
    return Z;
  }

  /** Rows of one view alone in the shared space, where they can be matched with those of another. */
  transformView(X: MatrixLike, view: number): Matrix {
    const [rows, width] = [checkMatrix(X), this.viewWidths[view]];
    if (width === undefined) {
      throw new SubspaceError(
        "INVALID_INPUT",
        `There is no view ${show(view)}: they are 0 to ${this.viewWidths.length - 1}.`,
      );
    }
    if (rows.cols !== width)
      throw new SubspaceError("SHAPE_MISMATCH", `X has ${rows.cols} columns, but view ${view} has ${width}.`);
    const first = sum(this.viewWidths.slice(0, view));
    const { mean, components } = this.state;
    return project(rows, {
      mean: mean.subarray(first, first + width),
      components: columnRange(components, first, width),
    });
  }

  /** For each output, the mean correlation between two views on the training rows. */
  get correlations(): Float64Array {
    return this.state.correlations.slice();
  }
}
