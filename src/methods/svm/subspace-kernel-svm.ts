import type { Declaration } from "../../core/contract.js";
import type { Footprint, StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { boolean, choice, number } from "../../core/options.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { largestInRows, project } from "../../core/rows.js";
import { matrix, scalar, vector } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { decades, nComponents, stopping } from "../shared/common-options.js";
import { applyMixMap, kernelList, mixMap } from "./kernel-mix.js";
import {
  checkKernelOptions,
  citation,
  isPrecomputed,
  learnSubspaceKernel,
  mixFootprint,
  type SubspaceKernelInput,
  subspaceKernelOptions,
} from "./subspace-kernel.js";

const declaration = {
  name: "SubspaceKernelSVM",
  summary: "One-vs-rest SVMs, learnt together with a kernel subspace and a mix of kernels or views.",
  roles: ["transformer", "classifier"],
  supervised: true,
  options: {
    nComponents: nComponents("all that the SVMs use: at most one for each class"),
    ...subspaceKernelOptions,
    cost: number({
      default: 10,
      above: 0,
      grid: decades(-1, 3),
      doc: "C, the price of a row inside the margin, for rows of unit mean square in the feature space.",
    }),
    joint: boolean({
      default: true,
      grid: [true, false],
      doc: "Choose the subspace and the mix for the SVMs. False takes those of HSICSubspaceKernel.",
    }),
    solver: choice(["descent", "alternating"], {
      doc: '"alternating" is the paper\'s loop, which need not converge. It is there for comparison.',
    }),
    ...stopping(20, 1e-4, "the relative change of the objective"),
  },
  state: { ...mixMap, planes: matrix("classes", "outputs"), intercept: vector("classes"), objective: scalar() },
  citation,
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const subspaceSvm = solver<SubspaceKernelInput, State>("SubspaceKernelSvm");

/**
 * `transform` gives the subspace's features, in which the SVMs are linear. With one kernel and all components, the
 * optimum takes no iterations.
 *
 * @example new SubspaceKernelSVM({ kernels: ["rbf", "chi2"] }).fit([shape, histogram], y).predict([shape, histogram])
 */
export class SubspaceKernelSVM extends BaseTransformingClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    checkKernelOptions(this.options);
  }

  override get takesKernelMatrix(): boolean {
    return isPrecomputed(this.options);
  }

  protected override footprint(training: Training): Footprint {
    return mixFootprint(training, this.options, 6);
  }

  protected learn(training: Training): State {
    const state = learnSubspaceKernel(training, subspaceSvm, this.options);
    this.checkAtMost("nComponents", state.components.rows, "the number of directions that the SVMs use");
    return state;
  }

  protected apply(X: Matrix): Matrix {
    return applyMixMap(X, kernelList(this.options), this.fitted.viewWidths, this.state);
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(this.#scores(X));
  }

  /** The output of each class's SVM. */
  decisionFunction(X: Rows): Matrix {
    return this.#scores(this.checkRows(X));
  }

  /** The share of each kernel or view in the mix. They sum to 1. */
  get kernelWeights(): Float64Array {
    return this.state.kernelWeights.slice();
  }

  /** The sum of the fitted SVMs' objectives. */
  get objective(): number {
    return this.state.objective;
  }

  #scores(X: Matrix): Matrix {
    const { planes, intercept } = this.state;
    return project(this.apply(X), { mean: new Float64Array(planes.cols), components: planes, intercept });
  }
}
