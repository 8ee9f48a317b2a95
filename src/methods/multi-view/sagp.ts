import type { Declaration } from "../../core/contract.js";
import { SubspaceError, show } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import { accuracy, type Label } from "../../core/labels.js";
import type { Matrix, MatrixLike } from "../../core/matrix.js";
import { choice, nullable, number } from "../../core/options.js";
import { classIndices } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { nearestClasses, nearestClassScores } from "../shared/class-scores.js";
import { kernelMixture } from "./kernel-mixture.js";
import { checkPartialViews, lacksViews, type PartialViews } from "./partial-views.js";
import {
  FEATURES_PER_ROW,
  hasFewRows,
  latentModel,
  latentOptions,
  latentSize,
  SharedGaussianProcess,
} from "./shared-gaussian-process.js";

const ifFewRows = `with over ${FEATURES_PER_ROW} features for each row`;

const declaration = {
  ...latentModel,
  name: "SAGP",
  summary: "A Gaussian-process auto-encoder: one latent point explains all of a row's views, and lies near its class.",
  readsColumns: true,
  options: {
    nComponents: latentSize,
    encoder: choice(["shared", "independent"], {
      doc: "One encoder for all views, or one for each, so that a query may lack some.",
    }),
    kernels: nullable(
      kernelMixture(["rbf"], [["rbf"], ["linear"], ["linear", "rbf"]], `By default rbf, or linear ${ifFewRows}.`),
    ),
    priorWeight: nullable(
      number({
        min: 0,
        grid: [10, 50, 200, 1000],
        doc: `β, the pull within each class. By default 50, raised to 2 × features / (outputs × views) ${ifFewRows}.`,
      }),
    ),
    ...latentOptions(50),
  },
  state: { ...latentModel.state, rowClasses: classIndices("rows") },
  citation:
    "J. Li, Multi-view Learning for Classification, PhD thesis, The Hong Kong Polytechnic University, 2019, chapter 4.",
} satisfies Declaration;

/**
 * The shared auto-encoder Gaussian process latent variable model. It predicts by the nearest latent point.
 *
 * @example new SAGP({ encoder: "independent" }).fit([images, texts], y).predict([newImages, null])
 */
export class SAGP extends SharedGaussianProcess<typeof declaration> {
  static readonly declaration = declaration;

  protected get encoder() {
    return this.options.encoder;
  }

  protected learn(training: Training): StateOf<typeof declaration> {
    const labelTerm = {
      prior: "graph",
      priorWeight: this.options.priorWeight,
      fewRows: hasFewRows(training.X),
    } as const;
    return { ...this.fitLatentPoints<object>(training, labelTerm), rowClasses: training.labels };
  }

  protected classify(X: Matrix): Uint32Array {
    return nearestClasses(this.#latentPoints, this.apply(X));
  }

  /** With independent encoders, a view may be null here and in the methods that classify. The others are averaged. */
  override transform(X: Rows | PartialViews): Matrix {
    return lacksViews(X) ? this.#encodeSome(X) : super.transform(X);
  }

  override predict(X: Rows | PartialViews): Label[] {
    return Array.from(nearestClasses(this.#latentPoints, this.transform(X)), (code) => this.classes[code]);
  }

  /** For each class, from −1 to 1: how much nearer its nearest latent point is than that of any other class. */
  decisionFunction(X: Rows | PartialViews): Matrix {
    return nearestClassScores(this.#latentPoints, this.transform(X));
  }

  override score(X: Rows | PartialViews, y: ArrayLike<Label>): number {
    return accuracy(y, this.predict(X));
  }

  /** Rows of one view alone in the latent space. It needs independent encoders. */
  transformView(X: MatrixLike, view: number): Matrix {
    const { viewWidths } = this;
    if (Number.isInteger(view) && view in viewWidths) {
      return this.#encodeSome(viewWidths.map((_, index) => (index === view ? X : null)));
    }
    throw new SubspaceError("INVALID_INPUT", `There is no view ${show(view)}: they are 0 to ${viewWidths.length - 1}.`);
  }

  #encodeSome(given: PartialViews): Matrix {
    const { views, rows } = checkPartialViews(given, this.viewWidths);
    if (this.encoder === "independent" || !views.includes(null)) return this.encode(views, rows);
    throw new SubspaceError(
      "INVALID_INPUT",
      `View ${views.indexOf(null)} is missing, but a shared encoder needs every view. Fit with encoder: "independent".`,
    );
  }

  get #latentPoints() {
    return { references: this.state.embedding, rowClasses: this.state.rowClasses };
  }
}
