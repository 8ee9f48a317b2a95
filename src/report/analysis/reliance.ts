// How much a fitted model relies on some columns: how far a row's own class loses its lead when they come from another class.
import type { Classifier } from "../../core/contract.js";
import type { Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { sampleOf } from "../pictures/sample.js";

/** Columns that are swapped together. */
export interface Block {
  readonly columns: readonly number[];
  /** The one whose values are to be spread evenly over the rows that are tried. */
  readonly key: number;
  /** From the other row's values less the row's own, to what is added to the latter. By default they are replaced. */
  readonly change?: (gaps: readonly number[]) => readonly number[];
}

/** Multiplications, if each row that is predicted meets every training row and OVERHEAD more. */
const [WORK, OVERHEAD] = [1.2e10, 300];
const MOST_PREDICTED = 12_000;
/** For each block. */
const [LEAST_ROWS, MOST_ROWS] = [12, 200];
/** Rows to a feature. */
const TALL = 10;
const LEAST_BLOCKS = 16;
const [MOST_CLASSES, MOST_POOLED] = [50, 400];
const VALUES_PER_CALL = 2 ** 23;
/** A method that solves a problem for each row can be far slower than WORK allows for. It gets no more than this. */
const MOST_SECONDS = 20;

export class RelianceMeter {
  /** How many blocks can be afforded. */
  readonly capacity: number;
  readonly #model: Pick<Required<Classifier>, "classes" | "decisionFunction">;
  readonly #X: Matrix;
  /** The rows to draw on, for each class that is used. */
  readonly #pools: readonly { readonly code: number; readonly rows: readonly number[] }[];
  readonly #leads = new Map<number, number>();
  readonly #budget: number;

  constructor(model: Pick<Required<Classifier>, "classes" | "decisionFunction">, X: Matrix, y: readonly Label[]) {
    [this.#model, this.#X] = [model, X];
    const affordable = Math.min(WORK / (X.cols * (Math.min(X.rows, 2000) + OVERHEAD)), MOST_PREDICTED);
    const { classes } = model;
    const codes = sampleOf([...classes.keys()], MOST_CLASSES);
    const pooled = Math.ceil(Math.min(Math.max(affordable / 2, 5 * LEAST_ROWS), MOST_POOLED) / codes.length);
    this.#pools = codes
      .map((code) => ({
        code,
        rows: sampleOf(
          [...y.keys()].filter((row) => y[row] === classes[code]),
          pooled,
        ),
      }))
      .filter(({ rows }) => rows.length > 0);

    const start = performance.now();
    const all = this.#pools.flatMap(({ code, rows }) => rows.map((row) => ({ row, code })));
    const leads = this.#leadsOf(X.selectRows(all.map(({ row }) => row)), all);
    for (const [k, { row }] of all.entries()) this.#leads.set(row, leads[k]);
    const inTime = (1000 * MOST_SECONDS * all.length) / (performance.now() - start);
    this.#budget = Math.min(affordable, 2 ** Math.floor(Math.log2(inTime)));
    this.capacity = Math.max(Math.floor(this.#budget / Math.max(LEAST_ROWS, this.#pools.length)), LEAST_BLOCKS);
  }

  /** The mean fall for each block. Every class counts alike. */
  measure(blocks: readonly Block[]): number[] {
    const X = this.#X;
    const rowsEach = Math.min(Math.max(this.#budget / blocks.length, LEAST_ROWS), MOST_ROWS);
    const perClass = Math.max(Math.floor(rowsEach / this.#pools.length), 1);
    const swaps = blocks.flatMap((block, b) => this.#pairsFor(block, perClass).map((pair) => ({ ...pair, block, b })));
    const falls = blocks.map(() => 0);
    // Each call may read all the training rows, so the calls are few and large.
    const size = Math.max(Math.floor(VALUES_PER_CALL / X.cols), Math.min(X.rows, MOST_POOLED));
    for (let first = 0; first < swaps.length; first += size) {
      const some = swaps.slice(first, first + size);
      const changed = new Matrix(some.length, X.cols);
      for (const [i, { row, donor, block }] of some.entries()) {
        const [values, other] = [changed.row(i), X.row(donor)];
        values.set(X.row(row));
        const changes = block.change?.(block.columns.map((j) => other[j] - values[j] || 0));
        for (const [k, j] of block.columns.entries()) values[j] = changes ? values[j] + changes[k] : other[j];
      }
      for (const [i, lead] of this.#leadsOf(changed, some).entries()) {
        const fall = Number(this.#leads.get(some[i].row)) - lead;
        if (Number.isFinite(fall)) falls[some[i].b] += fall / (perClass * this.#pools.length);
      }
    }
    return falls;
  }

  /** Rows at even quantiles of each class, so that a dozen stand for all far better than a random dozen would. */
  #pairsFor({ key }: Block, perClass: number) {
    // A wide model knows its training rows, and any change to one costs it odds. A donor at the same quantile of its
    // own class brings only what sets the classes apart. Many rows can teach it interactions, which that would miss.
    const isTall = this.#X.rows > TALL * this.#X.cols;
    const keyOf = (row: number) => this.#X.get(row, key) || 0;
    const sorted = this.#pools.map(({ rows }) => rows.toSorted((a, b) => keyOf(a) - keyOf(b)));
    const at = (c: number, step: number) => sorted[c][Math.floor(((step + 0.5) / perClass) * sorted[c].length)];
    return this.#pools.flatMap(({ code }, c) =>
      Array.from({ length: perClass }, (_, step) => {
        const other = (c + 1 + ((7 * c + step) % Math.max(sorted.length - 1, 1))) % sorted.length;
        return { code, row: at(c, step), donor: at(other, isTall ? perClass - 1 - step : step) };
      }),
    );
  }

  /** Each row's own score, less the best of the others. Of log-probabilities, that is the log-odds between the two. */
  #leadsOf(rows: Matrix, owners: readonly { code: number }[]): number[] {
    const scores = this.#model.decisionFunction(rows);
    return owners.map(({ code }, i) => {
      const row = scores.row(i);
      return row[code] - row.reduce((best, score, k) => (k === code ? best : Math.max(best, score)), -Infinity);
    });
  }
}
