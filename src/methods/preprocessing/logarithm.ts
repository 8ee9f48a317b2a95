// The logarithm that LogTransformer and CenteredLogRatio share.
import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { number, orAuto } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import { scalar, where } from "../../core/state.js";
import { nonNegative, positive } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { checkAmounts, negatives, valueRange } from "./amounts.js";

export const logarithm = {
  roles: ["transformer"],
  supervised: false,
  keepsColumns: true,
  options: {
    pseudocount: orAuto(
      number({
        above: 0,
        doc: 'Added to every value. "auto" adds half the least positive training value, or nothing if none is 0.',
      }),
    ),
    negatives,
  },
  state: { pseudocount: where(scalar(), nonNegative), floor: where(scalar(), positive) },
} satisfies Partial<Declaration>;

type Logarithmic = typeof logarithm & Pick<Declaration, "name" | "summary">;
type State = StateOf<Logarithmic>;

const takeLogs = operation<State & { X: Matrix }, { Z: Matrix }>("takeLogs");

export abstract class Logarithm extends BaseTransformer<Logarithmic> {
  protected override footprint() {
    return { doubles: 0 };
  }

  protected learn({ X }: Training): State {
    const { pseudocount, leastPositive } = valueRange({ X: checkAmounts(X, this) });
    const given = this.options.pseudocount;
    return given === "auto" ? { pseudocount, floor: leastPositive / 2 } : { pseudocount: given, floor: given };
  }

  protected apply(X: Matrix): Matrix {
    return takeLogs({ X: checkAmounts(X, this), ...this.state }).Z;
  }

  /** The value in use, also if the option is "auto". */
  get pseudocount(): number {
    return this.state.pseudocount;
  }
}
