import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { requireMemory } from "../../core/runtime.js";
import { indices, type Rule, vector, where } from "../../core/state.js";
import { ascending, covers } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { type LazyViews, type Rows, Samples } from "../../core/views.js";
import { checkColumnList, columnList } from "./column-list.js";
import { emptyColumnsWarning, sortedValues } from "./column-values.js";
import { BaseMissingValueTransformer } from "./missing-values.js";

const expandsOnlyColumns: Rule<Uint32Array, { columns: readonly number[] }> = (sources, { options, sizes }) => {
  checkColumnList(options.columns, sizes.features, "The option columns of OneHotEncoder");
  const encoded = new Set(options.columns);
  const isStray = sources.some((column, at) => column === sources[at - 1] && !encoded.has(column));
  return isStray && "repeats a column that is not among the option columns";
};

const declaration = {
  name: "OneHotEncoder",
  summary: "Replaces each column of category codes with a column of 0 and 1 for each category.",
  roles: ["transformer"],
  supervised: false,
  options: { columns: columnList({ doc: "The columns that hold category codes. The others pass through." }) },
  // For each output: the column that it comes from, and the code that it marks, if that column is encoded.
  state: {
    sources: where(indices("outputs", "features"), ascending, covers("features"), expandsOnlyColumns),
    codes: vector("outputs"),
  },
} satisfies Declaration;

/** Where an output column comes from. */
export interface EncodedColumn {
  readonly column: number;
  /** The category that it marks. Absent if the column passes through. */
  readonly code?: number;
}

/**
 * Lets categories, which have no order, be used as features. Each column's indicators take its place, in the order of
 * their codes. A category that was not in the training rows, or is missing (NaN), gives zeros.
 *
 * @example new OneHotEncoder({ columns: [0] }).fitTransform([[2, 0.5], [7, 1.5]]) // [[1, 0, 0.5], [0, 1, 1.5]]
 */
export class OneHotEncoder extends BaseMissingValueTransformer<typeof declaration> {
  static readonly declaration = declaration;

  protected learn(training: Training): StateOf<typeof declaration> {
    const { X } = training;
    checkColumnList(this.options.columns, X.cols, "The option columns of OneHotEncoder");
    const encoded = this.#checkGaps(X);
    const seen = Array.from(encoded, (isEncoded, column) => (isEncoded ? [...new Set(sortedValues(X, column))] : [0]));
    const empty = this.options.columns.filter((column) => seen[column].length === 0);
    for (const column of empty) seen[column] = [0];
    if (empty.length > 0) training.warnings.push(emptyColumnsWarning(this.name, empty, "marks only the code 0"));
    return {
      sources: Uint32Array.from(seen.flatMap((codes, column) => codes.map(() => column))),
      codes: Float64Array.from(seen.flat()),
    };
  }

  protected apply(X: Matrix): Matrix {
    const { sources, codes } = this.state;
    const encoded = this.#checkGaps(X);
    const width = sources.length;
    const task = () => `One-hot encoding ${count(X.rows, "row")} into ${width} columns`;
    requireMemory(task, X.rows * width, "Leave out the columns with the most categories");
    const Z = new Matrix(X.rows, width);
    for (let i = 0; i < X.rows; i++) {
      for (let j = 0; j < width; j++) {
        const value = X.data[i * X.cols + sources[j]];
        Z.data[i * width + j] = encoded[sources[j]] ? Number(value === codes[j]) : value;
      }
    }
    return Z;
  }

  /** The output, cut so that each view of the input is still one view. */
  transformLazily(X: Rows): LazyViews {
    const viewOf = this.viewWidths.flatMap((width, view) => Array<number>(width).fill(view));
    const widths = this.viewWidths.map(() => 0);
    for (const source of this.state.sources) widths[viewOf[source]]++;
    return Samples.read(this.transform(X)).cutInto(widths);
  }

  /** What each column of the output stands for. */
  get outputs(): EncodedColumn[] {
    const { sources, codes } = this.state;
    const encoded = new Set(this.options.columns);
    return Array.from(sources, (column, j) => (encoded.has(column) ? { column, code: codes[j] } : { column }));
  }

  /** Refuses a missing value in a column that passes through. Returns 1 for each column that is encoded. */
  #checkGaps({ cols, data }: Matrix): Uint8Array {
    const encoded = new Uint8Array(cols);
    for (const column of this.options.columns) encoded[column] = 1;
    const at = data.findIndex((value, i) => Number.isNaN(value) && !encoded[i % cols]);
    if (at < 0) return encoded;
    throw new SubspaceError(
      "INVALID_INPUT",
      `X has NaN at row ${Math.floor(at / cols)}, column ${at % cols}, which is not a column of categories. ` +
        "Put an Imputer before the OneHotEncoder, or drop that row.",
    );
  }
}
