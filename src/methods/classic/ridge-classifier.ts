import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, number } from "../../core/options.js";
import { BaseClassifier } from "../../core/roles.js";
import { largestInRows, project } from "../../core/rows.js";
import { matrix, vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { decades } from "../common-options.js";

const declaration = {
  name: "RidgeClassifier",
  summary: "Ridge regression onto ±1 class indicators; the largest output wins.",
  roles: ["classifier"],
  supervised: true,
  options: {
    ridgePenalty: number({ default: 1, min: 0, grid: decades(-3, 3), doc: "The weight of the squared coefficients." }),
    fitIntercept: boolean({ default: true, doc: "Learn an offset for each class, free of the penalty." }),
  },
  state: { mean: vector("features"), components: matrix("classes", "features"), intercept: vector("classes") },
  citation:
    "A. Hoerl, R. Kennard, Ridge Regression: Biased Estimation for Nonorthogonal Problems, Technometrics, 1970.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const ridgeClassifier = operation<
  { X: Matrix; labels: Uint32Array; ridgePenalty: number; fitIntercept: boolean },
  State
>("ridgeClassifier");

/**
 * One least-squares fit for each class against the rest, all from one factorisation.
 *
 * @example new RidgeClassifier({ ridgePenalty: 0.1 }).fit(X, y).predict(X)
 */
export class RidgeClassifier extends BaseClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected learn({ X, labels }: Training): State {
    return ridgeClassifier({ X, labels, ...this.options });
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(project(X, this.state));
  }

  /** The regression outputs: a column for each class, also when there are two. */
  decisionFunction(X: Rows): Matrix {
    return project(this.checkRows(X), this.state);
  }

  /** The coefficients, a row for each class. */
  get components(): Matrix {
    return Matrix.from(this.state.components);
  }
}
