// Sets of rows that belong together.
import type { Label } from "../core/labels.js";
import type { Split } from "./splits.js";

/** Each set has at least two rows, in rising order. */
export type RowSets = readonly (readonly number[])[];

/** The rows that share a key. A row without one shares nothing. */
export function setsBy(keys: readonly unknown[]): number[][] {
  const firsts = new Map<unknown, number>();
  const sets = new Map<number, number[]>();
  for (let row = 0; row < keys.length; row++) {
    const key = keys[row];
    if (key === null || key === undefined || key === "") continue;
    const first = firsts.get(key);
    if (first === undefined) firsts.set(key, row);
    else if (sets.get(first)?.push(row) === undefined) sets.set(first, [first, row]);
  }
  return [...sets.values()].sort((a, b) => a[0] - b[0]);
}

/** For each row, the first row to which a chain of overlapping sets links it. */
export function union(rows: number, sets: RowSets): number[] {
  const parents = Array.from({ length: rows }, (_, row) => row);
  const rootOf = (row: number) => {
    let at = row;
    while (parents[at] !== at) at = parents[at] = parents[parents[at]];
    return at;
  };
  for (const set of sets) {
    for (const row of set) {
      const [a, b] = [rootOf(set[0]), rootOf(row)];
      parents[Math.max(a, b)] = Math.min(a, b);
    }
  }
  return parents.map((_, row) => rootOf(row));
}

/** What is left of the sets among the chosen rows. */
export const among = (sets: RowSets, isChosen: (row: number) => boolean): RowSets =>
  sets.map((set) => set.filter(isChosen)).filter((set) => set.length > 1);

/** At most `most` of the numbers below `total`, spread over them with no period that the data could share. */
export function spread(total: number, most: number): number[] {
  if (total <= most) return Array.from({ length: total }, (_, at) => at);
  const step = total / most;
  return Array.from({ length: most }, (_, i) => Math.floor(i * step) + Math.floor(((i * Math.SQRT2) % 1) * (step - 1)));
}

/** How many test rows, over all the splits, are in one set with a training row. */
export function countTwins(sets: RowSets, rows: number, splits: readonly Split[]): number {
  const roots = union(rows, sets);
  let twins = 0;
  for (const { train, test } of splits) {
    const trained = new Set(train.map((row) => roots[row]));
    twins += test.filter((row) => trained.has(roots[row])).length;
  }
  return twins;
}

/** Joins the `given` groups by the sets, except where a `whole` class would then be on one side of every split. */
export function keepTogether(y: readonly Label[], rows: number, given: RowSets, sets: RowSets) {
  const merged = union(rows, [...given, ...sets]);
  const whole = setsBy(y).filter((members) => members.every((row) => merged[row] === merged[members[0]]));
  const parted = new Set(whole.map(([row]) => merged[row]));
  const kept = among(sets, (row) => !parted.has(merged[row]));
  const groups = union(rows, [...given, ...kept]);
  const units = new Set(groups).size;
  const perClass = setsBy(y).map((members) => new Set(members.map((row) => groups[row])).size);
  // The holdout may take one group of a class and a fold the other, which would leave one class to train on.
  const canNest = units >= 3 && !(perClass.length === 2 && Math.min(...perClass) < 3);
  return { groups, units, kept, whole, canNest };
}
