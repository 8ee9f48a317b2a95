// Sets of rows that belong together.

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
