import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Training } from "../../core/training.js";
import { normalize } from "../common-options.js";
import { type Coding, codeRegularization, ridgeCoder, ridgeCoding, ridgeCodingState } from "../representation.js";
import { dictionaryState, RepresentationClassifier } from "./representation-classifier.js";

const declaration = {
  name: "CRC",
  summary: "Collaborative representation: SRC with a ridge in place of the lasso, so that coding is one product.",
  roles: ["classifier"],
  supervised: true,
  options: { regularization: codeRegularization("λ, the weight of the code's squares"), normalize },
  state: { ...dictionaryState, ...ridgeCodingState },
  citation:
    "L. Zhang, M. Yang, X. Feng, Sparse Representation or Collaborative Representation: Which Helps Face " +
    "Recognition?, ICCV, 2011.",
} satisfies Declaration;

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
    const { references, labels } = this.learnDictionary(training);
    return { references, labels, ...ridgeCoder({ references, ...this.options }) };
  }

  protected get coding(): Coding {
    return ridgeCoding(this.state.coder);
  }
}
