import { checkResult } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, number, type Option, type OptionValues } from "../../core/options.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { matrix, type Rule, type StateValues, vector, where } from "../../core/state.js";
import { asManyAsAsked, nonNegative, positive, sized } from "../../core/state-rules.js";
import { type StoppingRule, solver, type Training } from "../../core/training.js";
import { splitViews, sum } from "../../core/views.js";
import { nComponents, stopping } from "../shared/common-options.js";
import { forEachView, type PerView, perView } from "../shared/per-view.js";
import { BASE_KERNELS, type BaseKernel, type Mixture, mixturesOf } from "./kernel-mixture.js";

/** Only a kernel that the options name for a view has a part in it. */
const mixesForEachView: Rule<Matrix, { kernels: PerView<Mixture> | null }> = (amplitudes, { options, sizes }) =>
  mixturesOf(options.kernels ?? ["linear", "rbf"], sizes.views).some((names, view) =>
    BASE_KERNELS.some((name, k) => amplitudes.get(view, k) > 0 && !names.includes(name)),
  ) && "gives weight to a kernel that the options do not name";

/** What the declarations of SAGP and MKSGP share. */
export const latentModel = {
  roles: ["transformer", "classifier"],
  supervised: true,
  multiView: true,
  state: {
    mean: vector("features"),
    scales: where(vector("views"), positive),
    /** The training rows, centred and scaled. */
    references: matrix("rows", "features"),
    /** Of the encoder's kernels. */
    amplitudes: where(
      matrix("views", "kernels"),
      nonNegative,
      sized("kernels", () => BASE_KERNELS.length),
      mixesForEachView,
    ),
    inverseWidths: where(matrix("views", "kernels"), nonNegative),
    /** K⁻¹X of each encoder, side by side. */
    duals: where(
      matrix("rows", "encoderOutputs"),
      sized<{ encoder?: Encoder }>(
        "encoderOutputs",
        ({ options, sizes }) => sizes.outputs * (options.encoder === "independent" ? sizes.views : 1),
      ),
    ),
    decoderAmplitudes: where(matrix("views", "kernels"), nonNegative),
    embedding: where(matrix("rows", "outputs"), asManyAsAsked()),
  },
} satisfies Partial<Declaration>;

/** Beyond this many features for each row, SAGP has other defaults. */
export const FEATURES_PER_ROW = 20;
export const hasFewRows = (X: Matrix) => X.cols > FEATURES_PER_ROW * X.rows;

export const latentSize = nComponents("one fewer than the classes, or the rank of the data if that is less");

export function latentOptions(maxIter: number) {
  return {
    whiten: boolean({
      default: true,
      doc: "Keep the latent points centred and white. Without it they shrink, and accuracy falls.",
    }),
    noiseFloor: perView(number({ default: 1e-3, min: 0, doc: "The least noise variance of a view's covariances." })),
    ...stopping(maxIter, 1e-5, "the mean gain of the last five iterations, for each value in X,"),
  };
}

type LatentState = StateValues<typeof latentModel.state>;
type Encoder = "shared" | "independent";

type LatentOptions = ReturnType<typeof latentOptions> & {
  readonly nComponents: typeof latentSize;
  readonly kernels: Option<PerView<Mixture> | null>;
};

interface LatentDeclaration extends Declaration {
  readonly options: LatentOptions;
  readonly state: typeof latentModel.state;
}

type LabelTerm = { priorWeight: number | null } & (
  | { prior: "graph"; fewRows: boolean }
  | { prior: "margin"; hingeWeight: number }
);

type Problem = StoppingRule &
  LabelTerm & {
    X: Matrix;
    labels: Uint32Array;
    viewWidths: readonly number[];
    nComponents: number | null;
    encoder: Encoder;
    kernels: readonly Uint32Array[];
    noiseFloor: readonly number[];
    whiten: boolean;
  };

const encodeViews = operation<
  LatentState & {
    views: readonly (Matrix | null)[];
    viewWidths: readonly number[];
    encoder: Encoder;
    rows: number;
    outputs: number;
  },
  { Z: Matrix }
>("encodeViews");

/** The share of each kernel in each covariance: a row for each view, and a column for each of `kernels`. */
export interface KernelWeights {
  readonly kernels: readonly BaseKernel[];
  readonly encoder: Matrix;
  readonly decoder: Matrix;
}

/** One latent point for each training row, with Gaussian processes from it to each view and from the views back. */
export abstract class SharedGaussianProcess<D extends LatentDeclaration> extends BaseTransformingClassifier<D> {
  protected abstract get encoder(): Encoder;

  protected override footprint({ X, viewWidths, classCount }: Training): Footprint {
    const outputs = Math.min(this.#options.nComponents ?? classCount, X.rows);
    const views = viewWidths.length;
    return { doubles: 5 * X.data.length + (views + 9) * X.rows ** 2 + (30 + 2 * views) * X.rows * outputs };
  }

  /** `Learnt` is what the label term adds to the state. */
  protected fitLatentPoints<Learnt>(training: Training, labelTerm: LabelTerm): LatentState & Learnt {
    const { X, labels, viewWidths } = training;
    const { nComponents, whiten, maxIter, tol, noiseFloor } = this.#options;
    return training.iterate(solver<Problem, LatentState & Learnt>("SharedGaussianProcess"), {
      ...{ X, labels, viewWidths, nComponents, whiten, maxIter, tol, ...labelTerm },
      encoder: this.encoder,
      kernels: this.#mixtures(X, viewWidths.length).map((names) =>
        Uint32Array.from(names, (name) => BASE_KERNELS.indexOf(name)),
      ),
      noiseFloor: forEachView(noiseFloor, viewWidths.length, "noiseFloor"),
    });
  }

  protected apply(X: Matrix): Matrix {
    return this.encode(splitViews(X, this.viewWidths), X.rows);
  }

  /** Maps views that have been checked. Only independent encoders can do without some. */
  protected encode(views: readonly (Matrix | null)[], rows: number): Matrix {
    const { viewWidths, encoder } = this;
    const outputs = this.#state.embedding.cols;
    return checkResult(encodeViews({ ...this.#state, views, viewWidths, encoder, rows, outputs }).Z, this.name);
  }

  /** The latent points of the training rows. `transform` gives those rows a smoothed version of them. */
  get embedding(): Matrix {
    return Matrix.from(this.#state.embedding);
  }

  get kernelWeights(): KernelWeights {
    const kernels = [...new Set(this.#mixtures(this.#state.references, this.viewWidths.length).flat())];
    const shares = (amplitudes: Matrix) =>
      Matrix.from(amplitudes.toArray().map((row) => kernels.map((name) => row[BASE_KERNELS.indexOf(name)] / sum(row))));
    return { kernels, encoder: shares(this.#state.amplitudes), decoder: shares(this.#state.decoderAmplitudes) };
  }

  /** Few rows of many features are about equally far apart, so they cannot settle the width of an RBF kernel. */
  #mixtures(X: Matrix, views: number): readonly Mixture[] {
    return mixturesOf(this.#options.kernels ?? [hasFewRows(X) ? "linear" : "rbf"], views);
  }

  get #options() {
    return this.options as OptionValues<LatentOptions>;
  }

  get #state() {
    return this.fitted.state as LatentState;
  }
}
