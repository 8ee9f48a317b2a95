// Several views of the same samples travel as one matrix, side by side, with the width of each.
import { checkMatrix, checkNotEmpty } from "./checks.js";
import { count, SubspaceError, show } from "./errors.js";
import { isList, Matrix, type MatrixLike } from "./matrix.js";
import { requireMemory } from "./runtime.js";

/** Views that are too large to hold together, and so are computed one at a time, each time that they are asked for. */
export interface LazyViews {
  readonly rows: number;
  readonly viewWidths: readonly number[];
  /** How much each should count, if their source has an opinion. */
  readonly viewWeights?: readonly number[];
  view(index: number): MatrixLike;
}

/** One matrix, or views: matrices with the same rows. A single-view method sees the views' columns joined. */
export type Rows = MatrixLike | readonly MatrixLike[] | LazyViews;

export function sum(values: readonly number[] | Float64Array): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

const isLazy = (rows: Rows): rows is LazyViews => typeof Object(rows).view === "function";

function isViewList(rows: Rows): rows is readonly MatrixLike[] {
  if (!Array.isArray(rows)) return false;
  const [first]: unknown[] = rows;
  return isList(first) ? isList(first[0]) : typeof first === "object" && first !== null && "rows" in first;
}

function checkViewWidths(widths: readonly number[]): readonly number[] {
  if (Array.isArray(widths) && widths.length > 0 && widths.every((width) => Number.isInteger(width) && width > 0))
    return widths;
  throw new SubspaceError("INVALID_OPTION", `viewWidths must be an array of positive integers, not ${show(widths)}.`);
}

/** A user's rows, checked. They may share the user's memory: do not keep them. */
export class Samples implements LazyViews {
  readonly rows: number;
  readonly cols: number;
  readonly viewWidths: readonly number[];
  readonly viewWeights?: readonly number[];
  #joined: Matrix | undefined;
  readonly #view: (index: number) => Matrix;

  private constructor(shape: Omit<LazyViews, "view">, view: (index: number) => Matrix, joined?: Matrix) {
    this.rows = shape.rows;
    this.viewWidths = checkViewWidths(shape.viewWidths);
    this.viewWeights = shape.viewWeights;
    this.cols = sum(this.viewWidths);
    this.#view = view;
    this.#joined = joined;
  }

  static read(source: Rows, name = "X", acceptsMissing = false): Samples {
    return Samples.#read(source, name, (view, place) => checkMatrix(view, place, acceptsMissing));
  }

  /** The same without a look at the values, for rows that a worker will check. */
  static unchecked(source: Rows, name: string): Samples {
    return Samples.#read(source, name, checkNotEmpty);
  }

  static #read(source: Rows, name: string, check: (view: MatrixLike, place: string) => Matrix): Samples {
    if (source instanceof Samples) return source;
    if (isLazy(source)) return new Samples(source, (index) => checkLazyView(source, index));
    if (!isViewList(source)) {
      const X = check(source, name);
      return new Samples({ rows: X.rows, viewWidths: [X.cols] }, () => X, X);
    }
    const views = Array.from(source, (view, index) => check(view, `View ${index}`));
    const [{ rows }] = views;
    const odd = views.findIndex((view) => view.rows !== rows);
    if (odd < 0) return new Samples({ rows, viewWidths: views.map((view) => view.cols) }, (index) => views[index]);
    throw new SubspaceError(
      "SHAPE_MISMATCH",
      `View 0 has ${count(rows, "row")}, but view ${odd} has ${views[odd].rows}. Each needs a row for every sample.`,
    );
  }

  /** One matrix, cut into views of these widths. Samples that came as several views stay as they are. */
  cutInto(viewWidths: readonly number[] | undefined, viewWeights?: readonly number[]): Samples {
    if (viewWidths === undefined || this.viewWidths.length > 1) return this;
    if (sum(checkViewWidths(viewWidths)) !== this.cols) {
      throw new SubspaceError(
        "SHAPE_MISMATCH",
        `viewWidths add up to ${sum(viewWidths)}, but X has ${count(this.cols, "column")}.`,
      );
    }
    if (viewWidths.length === 1) return this;
    const { X } = this;
    const view = (index: number) => columnRange(X, sum(viewWidths.slice(0, index)), viewWidths[index]);
    return new Samples({ rows: this.rows, viewWidths, viewWeights }, view, X);
  }

  view(index: number): Matrix {
    return this.#view(index);
  }

  /** The views side by side. */
  get X(): Matrix {
    this.#joined ??= this.#join();
    return this.#joined;
  }

  #join(): Matrix {
    requireMemory(() => `Joining ${this.rows} rows of ${this.cols} columns`, this.rows * this.cols);
    const joined = new Matrix(this.rows, this.cols);
    let first = 0;
    for (const [index, width] of this.viewWidths.entries()) {
      const view = this.view(index);
      for (let i = 0; i < this.rows; i++) joined.data.set(view.row(i), i * this.cols + first);
      first += width;
    }
    return joined;
  }
}

function checkLazyView(source: LazyViews, index: number): Matrix {
  const view = checkMatrix(source.view(index), `View ${index}`);
  if (view.rows === source.rows && view.cols === source.viewWidths[index]) return view;
  const promised = `${source.rows}×${source.viewWidths[index]}`;
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `View ${index} is ${view.rows}×${view.cols}, but ${promised} was declared.`,
  );
}

export function columnRange(X: Matrix, first: number, width: number): Matrix {
  const range = new Matrix(X.rows, width);
  for (let i = 0; i < X.rows; i++) range.data.set(X.row(i).subarray(first, first + width), i * width);
  return range;
}

export const joinColumns = (views: readonly Matrix[]): Matrix => Samples.read(views).X;

export function splitViews(X: Matrix, viewWidths: readonly number[]): Matrix[] {
  const samples = Samples.read(X).cutInto(viewWidths);
  return viewWidths.map((_, index) => samples.view(index));
}
