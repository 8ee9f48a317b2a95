import type { Declaration } from "../../core/contract.js";
import type { Path, StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, number } from "../../core/options.js";
import { BaseClassifier } from "../../core/roles.js";
import { largestOutputs, project } from "../../core/rows.js";
import { matrix, vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { classWeightOption, weightsOfClasses } from "../shared/class-weight.js";
import { decades } from "../shared/common-options.js";
import { chooseRidge, chosenRidge, ridgeInUse, withAutoRidge } from "../shared/ridge.js";
import { warnIfSwamped } from "../shared/swamping.js";

const declaration = {
  name: "RidgeClassifier",
  summary: "Ridge regression onto ±1 class indicators; the largest output wins.",
  roles: ["classifier"],
  supervised: true,
  options: {
    ridgePenalty: withAutoRidge(
      number({ default: 1, min: 0, grid: decades(-3, 3), doc: "The weight of the squared coefficients." }),
    ),
    fitIntercept: boolean({ default: true, doc: "Learn an offset for each class, free of the penalty." }),
    classWeight: classWeightOption,
  },
  pathOption: "ridgePenalty",
  state: {
    ...chosenRidge,
    mean: vector("features"),
    components: matrix("classes", "features"),
    intercept: vector("classes"),
  },
  citation:
    "A. Hoerl, R. Kennard, Ridge Regression: Biased Estimation for Nonorthogonal Problems, Technometrics, 1970.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

interface Problem {
  readonly X: Matrix;
  readonly labels: Uint32Array;
  readonly fitIntercept: boolean;
  readonly rowWeights?: Float64Array;
}

const ridgeClassifier = operation<Problem & { ridgePenalty: number }, State>("ridgeClassifier");

const ridgeClassifierPath = operation<Problem & Path, { predictions: Matrix }>("ridgeClassifierPath");

/**
 * One least-squares fit for each class against the rest, all from one factorisation.
 *
 * @example new RidgeClassifier({ ridgePenalty: 0.1 }).fit(X, y).predict(X)
 */
export class RidgeClassifier extends BaseClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected learn(training: Training): State {
    const problem = this.#problem(training);
    const { ridgePenalty: given } = this.options;
    if (given !== "auto") {
      warnIfSwamped(training, { option: "ridgePenalty", value: given, remedy: 'set ridgePenalty to "auto"' });
      return ridgeClassifier({ ...problem, ridgePenalty: given });
    }
    const { penalty } = chooseRidge({ ...problem, normalize: false, elsewhere: -1 });
    return { ...ridgeClassifier({ ...problem, ridgePenalty: penalty }), chosenRidge: penalty };
  }

  protected override predictAlong(training: Training, path: Path): Matrix {
    return ridgeClassifierPath({ ...this.#problem(training), ...path }).predictions;
  }

  protected classify(X: Matrix): Uint32Array {
    return largestOutputs(X, this.state);
  }

  /** The regression outputs: a column for each class, also when there are two. */
  decisionFunction(X: Rows): Matrix {
    return project(this.checkRows(X), this.state);
  }

  /** The value in use, also if the option is "auto". */
  get ridgePenalty(): number {
    return ridgeInUse(this.options.ridgePenalty, this.state);
  }

  /** The coefficients, a row for each class. */
  get components(): Matrix {
    return Matrix.from(this.state.components);
  }

  #problem({ X, labels, classes }: Training): Problem {
    const { fitIntercept, classWeight } = this.options;
    if (classWeight === null) return { X, labels, fitIntercept };
    const weights = weightsOfClasses(classWeight, classes, labels);
    return { X, labels, fitIntercept, rowWeights: Float64Array.from(labels, (code) => weights[code]) };
  }
}
