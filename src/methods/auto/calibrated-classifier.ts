import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { BaseClassifier } from "../../core/roles.js";
import { largestInRows } from "../../core/rows.js";
import type { Rows } from "../../core/views.js";
import { logOf } from "./evidence.js";

/** A classifier whose probabilities were calibrated on rows that it had not seen. */
export abstract class CalibratedClassifier<D extends Declaration> extends BaseClassifier<D> {
  /** For rows that have been checked. */
  protected abstract probabilities(X: Matrix): Matrix;

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(this.probabilities(X));
  }

  /** The logarithm of `predictProba`. */
  decisionFunction(X: Rows): Matrix {
    return logOf(this.predictProba(X));
  }

  /** A column for each class. If the classes were balanced, it takes them to be equally common. */
  predictProba(X: Rows): Matrix {
    return this.probabilities(this.checkRows(X));
  }
}
