import { checkResult } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { nullable, number, type OptionValues } from "../../core/options.js";
import type { Training } from "../../core/training.js";
import { normalize } from "../shared/common-options.js";
import { warnIfClassesOppose } from "../shared/opposite-classes.js";
import type { Coding } from "../shared/representation.js";
import { warnIfLassoSwamps } from "../shared/swamping.js";
import { dictionaryState, RepresentationClassifier } from "./representation-classifier.js";

const declaration = {
  name: "SRC",
  summary: "Sparse representation: codes a row by the lasso over the training rows; the class that rebuilds it wins.",
  roles: ["classifier"],
  supervised: true,
  options: {
    sparsity: number({
      default: 0.01,
      above: 0,
      below: 1,
      grid: [0.001, 0.003, 0.01, 0.03, 0.1],
      doc: "λ, the weight of the code's absolute values, as a share of the λ that makes that row's code zero.",
    }),
    sparsityPenalty: nullable(number({ above: 0, doc: "λ itself. This overrides `sparsity`." })),
    normalize,
  },
  state: dictionaryState,
  citation:
    "J. Wright, A. Yang, A. Ganesh, S. Sastry, Y. Ma, Robust Face Recognition via Sparse Representation, IEEE " +
    "Transactions on Pattern Analysis and Machine Intelligence, 2009.",
} satisfies Declaration;

const lassoCodes = operation<
  { X: Matrix; references: Matrix } & OptionValues<typeof declaration.options>,
  { codes: Matrix }
>("lassoCodes");

/**
 * A row's code a minimises ½‖x − Σ aᵢxᵢ‖² + λ‖a‖₁. Fitting only keeps the rows; the work is in `predict`.
 *
 * @example new SRC().fit(X, y).residuals(queries)
 */
export class SRC extends RepresentationClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X }: Training) {
    return { doubles: 3 * X.data.length };
  }

  protected learn(training: Training): StateOf<typeof declaration> {
    warnIfClassesOppose(training);
    warnIfLassoSwamps(training, this.options);
    return this.learnDictionary(training);
  }

  protected get coding(): Coding {
    const { references } = this.state;
    const encode = (X: Matrix) => checkResult(lassoCodes({ X, references, ...this.options }).codes, this.name);
    return { encode, regularized: false };
  }
}
