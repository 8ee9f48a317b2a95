import type { Declaration } from "../../core/contract.js";
import type { Path, StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean } from "../../core/options.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { largestInRows, project } from "../../core/rows.js";
import { matrix, vector, where } from "../../core/state.js";
import { nonNegative } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { nComponents } from "../shared/common-options.js";
import { linearMap } from "../shared/linear-projection.js";

const USUAL_COMPONENTS = 2;

const declaration = {
  name: "PLSDA",
  summary:
    "Partial least squares discriminant analysis: regression on the directions that covary most with the classes.",
  roles: ["transformer", "classifier"],
  supervised: true,
  options: {
    nComponents: { ...nComponents(`${USUAL_COMPONENTS}, or 1 if the data has no more`), grid: [1, 2, 3, 5, 8, 12, 20] },
    scale: boolean({
      default: true,
      grid: [true, false],
      doc: "Scale each column, and each class indicator, to unit variance first.",
    }),
  },
  pathOption: "nComponents",
  state: {
    ...linearMap,
    classLoadings: matrix("classes", "outputs"),
    intercept: vector("classes"),
    vipScores: where(vector("features"), nonNegative),
  },
  citation: "M. Barker, W. Rayens, Partial Least Squares for Discrimination, Journal of Chemometrics, 2003.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const plsDa = operation<{ X: Matrix; labels: Uint32Array; count: number; scale: boolean }, State>("plsDa");

/** The class indicators that the scores predict. They may be those of the leading components only. */
function indicators(scores: Matrix, { classLoadings, intercept }: State): Matrix {
  const components = firstColumns(classLoadings, scores.cols);
  return project(scores, { mean: new Float64Array(scores.cols), components, intercept });
}

const firstColumns = (A: Matrix, count: number) => A.selectColumns([...Array(count).keys()]);

/**
 * PLS regression onto one-hot labels; the largest output wins. `transform` gives the scores of the rows.
 *
 * @example new PLSDA({ nComponents: 3 }).fit(X, y).vipScores
 */
export class PLSDA extends BaseTransformingClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected learn({ X, labels }: Training): State {
    const { nComponents, scale } = this.options;
    const state = plsDa({ X, labels, scale, count: nComponents ?? USUAL_COMPONENTS });
    this.checkAtMost("nComponents", state.components.rows, "the rank of the centred rows");
    return state;
  }

  /** A model with fewer components is the start of one with more. */
  protected override predictAlong({ X, labels }: Training, { queries, values }: Path): Matrix {
    const state = plsDa({ X, labels, scale: this.options.scale, count: Math.max(...values) });
    const scores = project(queries, { mean: state.mean, components: state.components });
    const predictions = new Matrix(values.length, queries.rows);
    for (const [k, count] of values.entries()) {
      if (count > scores.cols) predictions.row(k).fill(-1);
      else predictions.row(k).set(largestInRows(indicators(firstColumns(scores, count), state)));
    }
    return predictions;
  }

  protected apply(X: Matrix): Matrix {
    const { mean, components } = this.state;
    return project(X, { mean, components });
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(indicators(this.apply(X), this.state));
  }

  /** The predicted indicator of each class. They sum to 1, but may lie outside 0 to 1. */
  decisionFunction(X: Rows): Matrix {
    return indicators(this.transform(X), this.state);
  }

  /** The axes, one to a row, in the units of X: the scores are components·(x − mean). */
  get components(): Matrix {
    return Matrix.from(this.state.components);
  }

  get mean(): Float64Array {
    return this.state.mean.slice();
  }

  /** Each feature's variable importance in projection. The squares average 1. */
  get vipScores(): Float64Array {
    return this.state.vipScores.slice();
  }
}
