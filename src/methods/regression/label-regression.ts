import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import type { Option } from "../../core/options.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { type AffineMap, inMetric, type NeighborMetric, project } from "../../core/rows.js";
import { matrix, optional, type StateValues, vector } from "../../core/state.js";
import { classIndices } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { nearestClasses, nearestClassScores } from "../shared/class-scores.js";
import { warnIfRidgeSwamps } from "../shared/swamping.js";

/** What the declarations of this family share. */
export const labelRegression = {
  roles: ["transformer", "classifier"],
  supervised: true,
  state: {
    mean: vector("features"),
    components: matrix("classes", "features"),
    intercept: optional(vector("classes")),
    /** The training rows' outputs, ready for the metric. */
    references: matrix("rows", "classes"),
    rowClasses: classIndices("rows"),
  },
} satisfies Partial<Declaration>;

export interface Regression extends AffineMap {
  /** The training rows' outputs. */
  readonly embedding: Matrix;
}

interface RegressionDeclaration extends Declaration {
  readonly options: { readonly normalize: Option<boolean>; readonly metric: Option<NeighborMetric> };
  readonly state: typeof labelRegression.state;
}

/** A linear map to one output for each class, followed by the nearest training row in that space. */
export abstract class LabelRegression<D extends RegressionDeclaration> extends BaseTransformingClassifier<D> {
  protected abstract regress(training: Training): Regression;

  protected learn(training: Training): StateOf<D> {
    warnIfRidgeSwamps(training, this.options);
    const { embedding, ...map } = this.regress(training);
    return { ...map, references: inMetric(embedding, this.options.metric), rowClasses: training.labels } as StateOf<D>;
  }

  protected apply(X: Matrix): Matrix {
    return project(X, this.#state, this.options.normalize);
  }

  protected classify(X: Matrix): Uint32Array {
    return nearestClasses(this.#state, inMetric(this.apply(X), this.options.metric));
  }

  /** For each class, from −1 to 1: how much nearer its nearest training row is than that of any other class. */
  decisionFunction(X: Rows): Matrix {
    return nearestClassScores(this.#state, inMetric(this.transform(X), this.options.metric));
  }

  /** The regression weights, a row for each class. */
  get components(): Matrix {
    return Matrix.from(this.#state.components);
  }

  get #state() {
    return this.fitted.state as StateValues<typeof labelRegression.state>;
  }
}
