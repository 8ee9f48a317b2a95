import { checkResult } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import { count } from "../../core/errors.js";
import type { Footprint, StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { number } from "../../core/options.js";
import { BaseClassifier } from "../../core/roles.js";
import { indices, matrix, optional, vector, where } from "../../core/state.js";
import { distinct, nonNegative, presentIf } from "../../core/state-rules.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { withWinnersOnTop } from "../shared/class-scores.js";
import { classSizes, classWeightOption, weightsOfClasses } from "../shared/class-weight.js";
import { decades } from "../shared/common-options.js";
import {
  exactKernelFootprint,
  type KernelFacts,
  kernelGamma,
  kernelOf,
  unlessPrecomputed,
} from "../shared/kernel-map.js";
import { type Kernel, kernel, resolveKernel } from "../shared/kernel-option.js";
import { warnIfSwamped } from "../shared/swamping.js";

/** On standardised data this is scikit-learn's gamma="scale", the width that a cost of 1 suits. */
const RBF_SCALE = 2;
const MOVES = { movesPerStep: 5_000, movesPerPair: 10_000_000 };

const withinKernelMatrix = (support: Uint32Array, facts: KernelFacts) =>
  kernelOf(facts).type === "precomputed" &&
  support.some((row) => row >= facts.sizes.features) &&
  `points beyond the ${facts.sizes.features} columns of the kernel matrix`;

const declaration = {
  name: "SVC",
  summary: "Support vector machines, one for each pair of classes, which vote.",
  roles: ["classifier"],
  supervised: true,
  options: {
    cost: number({ default: 1, above: 0, grid: decades(-1, 3), doc: "C, the price of a row inside the margin." }),
    classWeight: classWeightOption,
    kernel: { ...kernel, doc: `The kernel function. An RBF's gammaScale is ${RBF_SCALE} unless given.` },
    tol: number({
      default: 1e-6,
      min: 1e-12,
      max: 1,
      doc: "Stop once no pair of rows violates the optimality conditions by more than this.",
    }),
  },
  state: {
    gamma: kernelGamma,
    mean: where(
      optional(vector("features")),
      presentIf((facts: KernelFacts) => kernelOf(facts).type === "linear"),
    ),
    // These count training rows, and the model does not keep how many there were.
    support: where({ ...indices("support vectors", "rows"), bound: undefined }, distinct, withinKernelMatrix),
    supportLabels: indices("support vectors", "classes"),
    supportVectors: where(optional(matrix("support vectors", "features")), unlessPrecomputed),
    multipliers: where(matrix("support vectors", "classes"), nonNegative),
    biases: matrix("classes", "classes"),
  },
  citation:
    "C. Cortes, V. Vapnik, Support-Vector Networks, Machine Learning, 1995. R.-E. Fan, P.-H. Chen, C.-J. Lin, " +
    "Working Set Selection Using Second Order Information for Training Support Vector Machines, JMLR, 2005.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const oneVsOneSvm = solver<
  {
    X: Matrix;
    labels: Uint32Array;
    kernel: Kernel;
    costs: Float64Array;
    tol: number;
    wholeGram: boolean;
  } & typeof MOVES,
  Omit<State, "supportLabels" | "supportVectors"> & { unfinished: number }
>("Svc");

const vote = operation<State & { X: Matrix; kernel: Kernel }, { scores: Matrix; winners: Uint32Array }>("oneVsOneVote");

/**
 * The soft-margin classifier of libsvm and scikit-learn. `history` holds the sum of the machines' dual values.
 *
 * @example new SVC({ cost: 10 }).fit(X, y).predict(X)
 */
export class SVC extends BaseClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    const [largest, second] = classSizes(training.classCount, training.labels).sort().reverse();
    const pair = largest + second;
    const copies = this.takesKernelMatrix ? 2 : 1;
    const { doubles, remedy } = exactKernelFootprint(training, this.#usesWholeGram(training.X) ? copies : 0);
    // At worst every column of the largest pair, and the two matrices of a Newton step.
    return { doubles: doubles + pair ** 2 + 2 * Math.min(pair, 2000) ** 2, remedy };
  }

  protected learn(training: Training): State {
    const { X, labels, classCount } = training;
    const { cost, classWeight } = this.options;
    const costs = weightsOfClasses(classWeight, training.classes, labels).map((weight) => weight * cost);
    if (this.#kernel.type === "linear") {
      warnIfSwamped(training, { option: "cost", value: cost, ridge: 1 / cost, remedy: "raise cost" });
    }
    const pairs = (classCount * (classCount - 1)) / 2;
    const { unfinished, ...machines } = training.iterate(oneVsOneSvm, {
      X,
      labels,
      ...this.options,
      costs,
      ...MOVES,
      kernel: this.#kernel,
      wholeGram: this.#usesWholeGram(X),
      maxIter: (pairs * MOVES.movesPerPair) / MOVES.movesPerStep,
    });
    if (unfinished > 0) {
      training.converged = false;
      training.warnings.push(
        `SVC stopped ${count(unfinished, "machine")} at the iteration limit. Standardise the data, or lower cost.`,
      );
    }
    return {
      ...machines,
      supportLabels: machines.support.map((row) => labels[row]),
      supportVectors: this.takesKernelMatrix ? undefined : X.selectRows(machines.support),
    };
  }

  protected classify(X: Matrix): Uint32Array {
    return this.#vote(X).winners;
  }

  /**
   * A column for each class: its votes, plus less than a third that grows with its machines' outputs.
   * The winner of a tied vote is lifted just above the rest. For two classes, the one machine's output in favour of each.
   */
  decisionFunction(X: Rows): Matrix {
    const { scores, winners } = this.#vote(this.checkRows(X));
    return withWinnersOnTop(scores, winners);
  }

  /** The training rows that are support vectors, counted from 0. */
  get support(): number[] {
    return [...this.state.support];
  }

  get #kernel(): Kernel {
    return resolveKernel(this.options.kernel, RBF_SCALE);
  }

  /** With few rows to a feature most become support vectors, and one matrix product beats a column at a time. */
  #usesWholeGram({ rows, cols }: Matrix): boolean {
    return this.takesKernelMatrix || this.#kernel.type === "nonNormalRbf" || rows <= 10 * cols;
  }

  #vote(X: Matrix) {
    const { state } = this;
    const inputs = this.takesKernelMatrix ? X.selectColumns(state.support) : X;
    const result = vote({ ...state, X: inputs, kernel: { ...this.#kernel, gamma: state.gamma } });
    checkResult(result.scores, this.name);
    return result;
  }
}
