// Inner products of rows in each representation: all that the blend and the span's coordinates need of a wide matrix.
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { groupBy } from "../../evaluation/trial.js";
import { GradientOrientations } from "../image/gradient-orientations.js";
import type { ImageShape } from "../image/image-shape.js";
import { REPRESENTATION_NAMES, REPRESENTATIONS, type Representation, type Trait } from "./representations.js";

/** Some rows of a matrix, which are read where they lie, and other rows to compare with them. */
export interface RowSource {
  readonly X: Matrix;
  readonly rows: Uint32Array;
  readonly queries?: Matrix;
  readonly imageShape: ImageShape | null;
}

/** Of rows less the training rows' mean. */
export interface Products {
  /** Training rows by training rows, if it was asked for. */
  readonly gram: Matrix;
  /** Queries by training rows, if there are any. */
  readonly cross: Matrix;
  /** Squared; of the training rows, and then of the queries. */
  readonly lengths: Float64Array;
  /** Their products with the origin, and last the origin's own. */
  readonly withOrigin: Float64Array;
}

const representedProducts = operation<
  Omit<RowSource, "imageShape"> & { change: string; scalings: Uint32Array; wantsGram: boolean },
  Record<`${"gram" | "cross"}${number}`, Matrix> & Record<`${"lengths" | "withOrigin"}${number}`, Float64Array>
>("representedProducts");

const describeRows = operation<
  { X: Matrix; rows: Uint32Array },
  { least: number; zeroShare: number; neighborCorrelation: number }
>("describeRows");

/** Ranking costs as much as all else together, so it is left out beyond this many values. */
const MOST_RANKED = 2e6;
const SHORTEST_SPECTRUM = 40;
/** Queries are taken in batches of about this many values, since each batch is copied. */
const VALUES_PER_BATCH = 2 ** 23;

export const allRows = ({ rows }: Matrix): Uint32Array => Uint32Array.from({ length: rows }, (_, row) => row);

export function suitableRepresentations({ X, rows, imageShape }: RowSource): Representation[] {
  const { least, zeroShare, neighborCorrelation } = describeRows({ X, rows });
  const traits: Record<Trait, boolean> = {
    any: true,
    small: rows.length * X.cols <= MOST_RANKED,
    amounts: least >= 0,
    sparseCounts: least >= 0 && zeroShare > 0.5,
    spectra: neighborCorrelation > 0.9 && X.cols >= SHORTEST_SPECTRUM && imageShape === null,
    images: imageShape !== null,
  };
  return REPRESENTATION_NAMES.filter((name) => traits[REPRESENTATIONS[name].suits]);
}

function asOrientations({ X, rows, queries, imageShape }: RowSource) {
  const step = new GradientOrientations({ imageShape: imageShape ?? undefined });
  const Z = step.fitTransform(X.selectRows(rows));
  return { X: Z, rows: allRows(Z), queries: queries && step.transform(queries), change: "none" };
}

/** Those that change the values alike are computed together, and not before they are needed. */
export function* productsOf(
  source: RowSource,
  names: readonly Representation[],
  wantsGram = true,
): Generator<[Representation, Products]> {
  const { X, rows, queries } = source;
  for (const alike of groupBy(names, (name) => REPRESENTATIONS[name].change)) {
    const { change } = REPRESENTATIONS[alike[0]];
    const scalings = Uint32Array.from(alike, (name) => REPRESENTATIONS[name].scaling);
    const values = change === "orientations" ? asOrientations(source) : { X, rows, queries, change };
    const all = representedProducts({ ...values, scalings, wantsGram });
    for (const [k, name] of alike.entries()) {
      const [gram, cross] = [all[`gram${k}`], all[`cross${k}`]];
      yield [name, { gram, cross, lengths: all[`lengths${k}`], withOrigin: all[`withOrigin${k}`] }];
    }
  }
}

/** Stacks what `map` gives for each batch of the queries. A batch is as large as the training rows, which it reads. */
export function inBatches(queries: Matrix, training: Matrix, cols: number, map: (batch: Matrix) => Matrix): Matrix {
  const size = Math.max(training.rows, Math.floor(VALUES_PER_BATCH / (training.cols + training.rows)));
  const result = new Matrix(queries.rows, cols);
  for (let first = 0; first < queries.rows; first += size) {
    const values = queries.data.subarray(first * queries.cols, (first + size) * queries.cols);
    result.data.set(map(new Matrix(values.length / queries.cols, queries.cols, values)).data, first * cols);
  }
  return result;
}
