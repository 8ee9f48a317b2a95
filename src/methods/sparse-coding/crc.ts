import type { Declaration } from "../../core/contract.js";
import type { Path, StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import type { Training } from "../../core/training.js";
import { normalize } from "../shared/common-options.js";
import { warnIfClassesOppose } from "../shared/opposite-classes.js";
import {
  type Coding,
  codeRegularization,
  type Dictionary,
  ridgeCoder,
  ridgeCoding,
  ridgeCodingState,
} from "../shared/representation.js";
import { chooseRidge, chosenRidge, ridgeInUse, withAutoRidge } from "../shared/ridge.js";
import { dictionaryState, RepresentationClassifier } from "./representation-classifier.js";

const declaration = {
  name: "CRC",
  summary: "Collaborative representation: SRC with a ridge in place of the lasso, so that coding is one product.",
  roles: ["classifier"],
  supervised: true,
  options: { regularization: withAutoRidge(codeRegularization("λ, the weight of the code's squares")), normalize },
  pathOption: "regularization",
  state: { ...chosenRidge, ...dictionaryState, ...ridgeCodingState },
  citation:
    "L. Zhang, M. Yang, X. Feng, Sparse Representation or Collaborative Representation: Which Helps Face " +
    "Recognition?, ICCV, 2011.",
} satisfies Declaration;

const ridgeCodingPath = operation<Dictionary & Path, { predictions: Matrix }>("ridgeCodingPath");

/**
 * A row's code a minimises ‖x − Σ aᵢxᵢ‖² + λ‖a‖². A class's residual is divided by the length of its coefficients.
 *
 * @example new CRC().fit(X, y).predict(queries)
 */
export class CRC extends RepresentationClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: 6 * X.data.length + 5 * Math.min(X.rows, X.cols) ** 2 };
  }

  protected learn(training: Training): StateOf<typeof declaration> {
    warnIfClassesOppose(training);
    const { references, labels } = this.learnDictionary(training);
    const { regularization } = this.options;
    if (regularization !== "auto") return { references, labels, ...ridgeCoder({ references, regularization }) };
    // The sum of a class's coefficients is ridge regression onto that class.
    const choice = chooseRidge({ X: references, labels, fitIntercept: false, normalize: false, elsewhere: 0 });
    const chosenRidge = choice.penalty / choice.squaredLength;
    return { references, labels, chosenRidge, ...ridgeCoder({ references, regularization: chosenRidge }) };
  }

  protected override predictAlong(training: Training, { queries, values }: Path): Matrix {
    return ridgeCodingPath({ ...this.learnDictionary(training), queries: this.scaled(queries), values }).predictions;
  }

  /** The value in use, also if the option is "auto". */
  get regularization(): number {
    return ridgeInUse(this.options.regularization, this.state);
  }

  protected get coding(): Coding {
    return ridgeCoding(this.state.coder);
  }
}
