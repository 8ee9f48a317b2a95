import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import { scalar, vector, where } from "../../core/state.js";
import { nonNegative } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { checkAmounts, negatives, valueRange } from "./amounts.js";

const declaration = {
  name: "TfidfTransformer",
  summary: "Weighs counts by how few rows have them, and scales each row to unit length.",
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {
    termFrequency: choice(["count", "log"], {
      doc: "The count x itself, or log(1 + x / u), where u is the least positive training value.",
    }),
    negatives,
  },
  state: { idf: where(vector("features"), nonNegative), unit: where(scalar(), nonNegative) },
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const inverseFrequencies = operation<{ X: Matrix }, { idf: Float64Array }>("inverseFrequencies");
const weighTerms = operation<State & { X: Matrix }, { Z: Matrix }>("weighTerms");

/**
 * For word counts and other sparse counts. A column that is 0 in every training row is ignored.
 *
 * @example new TfidfTransformer({ negatives: "zero" }).fitTransform(X)
 */
export class TfidfTransformer extends BaseTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint() {
    return { doubles: 0 };
  }

  protected learn({ X }: Training): State {
    const unit = this.options.termFrequency === "log" ? valueRange({ X }).leastPositive : 0;
    return { ...inverseFrequencies({ X: checkAmounts(X, this) }), unit };
  }

  protected apply(X: Matrix): Matrix {
    return weighTerms({ X: checkAmounts(X, this), ...this.state }).Z;
  }
}
