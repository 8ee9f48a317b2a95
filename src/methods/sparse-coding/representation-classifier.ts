import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError } from "../../core/errors.js";
import { Matrix } from "../../core/matrix.js";
import type { Option } from "../../core/options.js";
import { BaseClassifier } from "../../core/roles.js";
import { unitRows } from "../../core/rows.js";
import { requireMemory } from "../../core/runtime.js";
import { matrix, type StateValues } from "../../core/state.js";
import { classIndices } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { bestGroups, type Coding, type Dictionary, negated, residualsOf } from "../shared/representation.js";

export const dictionaryState = { references: matrix("rows", "features"), labels: classIndices("rows") };

export interface RepresentationDeclaration extends Declaration {
  readonly options: { readonly normalize: Option<boolean> };
  readonly state: typeof dictionaryState;
}

/** A classifier that codes a row over all the training rows, and takes the class whose part rebuilds it best. */
export abstract class RepresentationClassifier<D extends RepresentationDeclaration> extends BaseClassifier<D> {
  protected abstract get coding(): Coding;

  protected learnDictionary({ X, labels }: Training): Dictionary {
    if (X.data.every((value) => value === 0)) {
      throw new SubspaceError("DEGENERATE_DATA", "The rows are all zero, so nothing can be rebuilt from them.");
    }
    return { references: this.options.normalize ? unitRows(X) : Matrix.from(X), labels };
  }

  protected classify(X: Matrix): Uint32Array {
    return bestGroups(this.scaled(X), this.#dictionary, this.coding);
  }

  /** Each row's code: a column for each training row. With `normalize`, it relates the rows at unit length. */
  encode(X: Rows): Matrix {
    const rows = this.checkRows(X);
    requireMemory(() => `Encoding ${count(rows.rows, "row")}`, 2 * rows.rows * this.#dictionary.references.rows);
    return this.coding.encode(this.scaled(rows));
  }

  /** How badly each class rebuilds each row: a column for each of `classes`. The least wins. */
  residuals(X: Rows): Matrix {
    return residualsOf(this.scaled(this.checkRows(X)), this.#dictionary, this.coding);
  }

  /** The residuals negated, so that the largest wins. */
  decisionFunction(X: Rows): Matrix {
    return negated(this.residuals(X));
  }

  get #dictionary(): Dictionary {
    return this.fitted.state as StateValues<typeof dictionaryState>;
  }

  protected scaled(X: Matrix): Matrix {
    return this.options.normalize ? unitRows(X) : X;
  }
}
