import { checkResult } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, choice, integer, nullable, number, type OptionValues } from "../../core/options.js";
import { BaseClassifier } from "../../core/roles.js";
import { largestInRows } from "../../core/rows.js";
import { requireMemory } from "../../core/runtime.js";
import { matrix, vector, where } from "../../core/state.js";
import { classIndices, counts, nonNegative, sumsTo } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { type Rows, splitViews, sum } from "../../core/views.js";
import { decades } from "../shared/common-options.js";
import { warnIfClassesOppose } from "../shared/opposite-classes.js";
import { forEachView, perView } from "../shared/per-view.js";
import { warnIfLassoSwamps } from "../shared/swamping.js";

const USUAL_ROUNDS = { alm: 30, exact: 200 };
/** Queries are coded in batches of at least this many, which bounds the memory and still repays each round's set-up. */
const LEAST_BATCH = 512;

const declaration = {
  name: "JSSL",
  summary: "Joint similar and specific learning: sparse coding of each view, with codes that partly agree.",
  roles: ["classifier"],
  supervised: true,
  multiView: true,
  options: {
    sparsityPenalty: number({ default: 0.01, min: 0, grid: decades(-4, -1), doc: "λ, the weight of the L1 norms." }),
    similarity: number({
      default: 0.1,
      min: 0,
      grid: [0, ...decades(-3, 0)],
      doc: "τ, how strongly the similar codes are pulled to their mean over the views.",
    }),
    specificRatio: number({
      default: 1,
      min: 0,
      grid: [1, 2],
      doc: "The specific codes' penalty, as a multiple of λ.",
    }),
    solver: choice(["alm", "exact"], { doc: "The paper's fixed schedule, or an ADMM that reaches the minimum." }),
    maxIter: nullable(
      integer({
        min: 1,
        doc: `The rounds for each query. By default ${USUAL_ROUNDS.alm}, or for "exact" at most ${USUAL_ROUNDS.exact}.`,
      }),
    ),
    innerIter: integer({ default: 2, min: 1, doc: 'For "alm": the steps on the specific codes in each round.' }),
    tol: number({ default: 1e-6, min: 0, doc: 'For "exact": a query stops once its codes move by less than this.' }),
    viewWeights: nullable(
      perView(number({ min: 0, doc: "How much each view's residual counts. By default they count equally." })),
    ),
    normalize: boolean({ default: true, doc: "Scale each row of each view to unit length first." }),
  },
  state: {
    atoms: matrix("rows", "features"),
    rowClasses: classIndices("rows"),
    factors: matrix("directions", "rows"),
    ranks: where(vector("views"), counts, sumsTo("directions")),
    viewWeights: where(
      vector("views"),
      nonNegative,
      (weights) => weights.every((weight) => weight === 0) && "is all zero",
    ),
  },
  citation:
    "J. Li, D. Zhang, Y. Li, J. Wu, B. Zhang, Joint Similar and Specific Learning for Diabetes Mellitus and Impaired " +
    "Glucose Regulation Detection, Information Sciences, 2017.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;
type Input = Omit<OptionValues<typeof declaration.options>, "viewWeights"> & {
  X: Matrix;
  viewWidths: readonly number[];
};

const factorViews = operation<Input, Pick<State, "atoms" | "factors" | "ranks">>("jsslFit");
const encode = operation<Input & State, { similar: Matrix; specific: Matrix }>("jsslEncode");
const classResiduals = operation<Input & State, { residuals: Matrix }>("jsslResiduals");

/**
 * Writes each view of a query as a sparse combination of the training rows, and picks the class whose rows leave the
 * least residual. Fitting is quick; the work is done for each query.
 *
 * @example new JSSL().fit([colour, texture], y).predict([newColour, newTexture])
 */
export class JSSL extends BaseClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X, viewWidths }: Training) {
    const ranks = viewWidths.map((width) => Math.min(width, X.rows));
    return { doubles: 4 * X.data.length + 3 * X.rows * sum(ranks) + 4 * Math.max(...ranks) ** 2 };
  }

  protected learn(training: Training): State {
    const { X, labels, viewWidths, samples } = training;
    const given = this.options.viewWeights ?? samples.viewWeights ?? 1 / viewWidths.length;
    const weights = forEachView(given, viewWidths.length, "viewWeights");
    if (sum(weights) === 0) throw new SubspaceError("INVALID_OPTION", "The viewWeights of JSSL cannot all be zero.");
    warnIfClassesOppose(training);
    warnIfLassoSwamps(training, this.options, viewWidths.length);
    const factored = factorViews({ X, viewWidths, ...this.options });
    return { ...factored, rowClasses: labels, viewWeights: Float64Array.from(weights) };
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(this.#scores(X));
  }

  /** How badly each class's training rows rebuild each row: the squared error, weighted over the views. */
  residuals(X: Rows): Matrix {
    return this.#residuals(this.checkRows(X));
  }

  /** The negated residuals, so that the largest wins. */
  decisionFunction(X: Rows): Matrix {
    return this.#scores(this.checkRows(X));
  }

  /** The two parts of the codes: for each view, a matrix with a column for each training row. */
  encode(X: Rows): { similar: Matrix[]; specific: Matrix[] } {
    const { similar, specific } = encode(this.#input(this.checkRows(X)));
    const widths = this.viewWidths.map(() => this.state.atoms.rows);
    const split = (codes: Matrix) => splitViews(checkResult(codes, this.name), widths);
    return { similar: split(similar), specific: split(specific) };
  }

  #scores(X: Matrix): Matrix {
    const scores = this.#residuals(X);
    for (let i = 0; i < scores.data.length; i++) scores.data[i] *= -1;
    return scores;
  }

  #residuals(X: Matrix): Matrix {
    const all = new Matrix(X.rows, this.classes.length);
    const size = Math.max(LEAST_BATCH, this.state.atoms.rows);
    for (let first = 0; first < X.rows; first += size) {
      const rows = Math.min(size, X.rows - first);
      const batch = new Matrix(rows, X.cols, X.data.subarray(first * X.cols, (first + rows) * X.cols));
      all.data.set(classResiduals(this.#input(batch)).residuals.data, first * all.cols);
    }
    return checkResult(all, this.name);
  }

  #input(X: Matrix): Input & State {
    const { viewWidths, options, state } = this;
    const n = state.atoms.rows;
    const doubles = 3 * n * n + viewWidths.length * n * (2 * n + 10 * X.rows) + 4 * state.factors.data.length;
    requireMemory(() => `Coding against the ${n} training rows of JSSL`, doubles, "Train on fewer rows");
    return { X, viewWidths, ...options, ...state, maxIter: options.maxIter ?? USUAL_ROUNDS[options.solver] };
  }
}
