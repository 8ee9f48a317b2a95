// Rows that are copies of one another, and not distinct samples that happen to be equal.
import type { Matrix } from "../core/matrix.js";
import { type RowSets, setsBy, spread } from "./row-sets.js";

/** Distinct samples do not agree by chance in this many values that tell samples apart. */
const ENOUGH_VALUES = 20;
/** Fewer will do if they are measured so finely that this share of a column's values are distinct. */
const FINELY_MEASURED = 0.6;
const FEWEST_FINE_COLUMNS = 4;
const ROWS_SAMPLED = 1000;

export const rowViews = (X: Matrix | undefined) => (X ? Array.from({ length: X.rows }, (_, row) => X.row(row)) : []);

const same = (a: number, b: number) => a === b || (Number.isNaN(a) && Number.isNaN(b));

/** A weighted sum, which equal rows share. */
function fingerprint(row: Float64Array): number {
  let sum = 0;
  for (let j = 0; j < row.length; j++) {
    const value = row[j];
    sum += (Number.isNaN(value) ? Math.E : value) * (1 + (Math.imul(j + 1, 0x9e3779b1) >>> 8) ** 2 / 2 ** 48);
  }
  return sum;
}

/** All the sets of equal rows. */
export function equalRows(rows: readonly Float64Array[]): RowSets {
  const prints = rows.map(fingerprint);
  // Sorting finds the few that repeat much sooner than a map of them all would.
  const repeated = new Set(
    Float64Array.from(prints)
      .sort()
      .filter((print, at, sorted) => at > 0 && print === sorted[at - 1]),
  );
  return setsBy(prints.map((print) => (repeated.has(print) ? print : undefined))).flatMap((candidates) => {
    const first = rows[candidates[0]];
    if (candidates.every((row) => rows[row].every((value, j) => same(value, first[j])))) return [candidates];
    return setsBy(candidates.map((row) => rows[row].join())).map((set) => set.map((at) => candidates[at]));
  });
}

/** For each column, the value that most rows have, or Infinity if there is none (Boyer and Moore's vote). */
function majorityValues(rows: readonly Float64Array[]): Float64Array {
  const cols = rows[0].length;
  const [leaders, votes, totals] = [new Float64Array(cols), new Int32Array(cols), new Int32Array(cols)];
  for (const row of rows) {
    for (let j = 0; j < cols; j++) {
      if (votes[j] === 0) leaders[j] = row[j];
      votes[j] += same(row[j], leaders[j]) ? 1 : -1;
    }
  }
  for (const row of rows) for (let j = 0; j < cols; j++) if (same(row[j], leaders[j])) totals[j]++;
  return leaders.map((value, j) => (2 * totals[j] > rows.length ? value : Infinity));
}

function isFinelyMeasured(rows: readonly Float64Array[]): boolean {
  const columns = spread(rows[0].length, 2 * ENOUGH_VALUES);
  const fine = columns.filter((j) => new Set(rows.map((row) => row[j])).size > FINELY_MEASURED * rows.length);
  return fine.length >= Math.max(FEWEST_FINE_COLUMNS, columns.length / 2);
}

/** Those of the `equal` sets that cannot be coincidences, as they can in a table of few, discrete features. */
export function copiesAmong(rows: readonly Float64Array[], equal: RowSets): RowSets {
  if (equal.length === 0) return [];
  const repeats = new Set(equal.flatMap((set) => set.slice(1)));
  const distinct = rows.filter((_, row) => !repeats.has(row));
  const sample = spread(distinct.length, ROWS_SAMPLED).map((row) => distinct[row]);
  const usual = majorityValues(sample);
  const needed = isFinelyMeasured(sample) ? FEWEST_FINE_COLUMNS : ENOUGH_VALUES;
  // The zeros of sparse rows, and gaps, are no evidence.
  const isTelling = (row: Float64Array) => {
    let found = 0;
    return row.some((value, j) => value !== usual[j] && !Number.isNaN(value) && ++found >= needed);
  };
  return equal.filter(([first]) => isTelling(rows[first]));
}
