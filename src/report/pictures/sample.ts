import { Random } from "../../core/random.js";

/** At most `most` of the rows, in their order, and always the same ones. */
export function sampleOf(rows: readonly number[], most: number): readonly number[] {
  if (rows.length <= most) return rows;
  return new Random(0)
    .shuffled(rows)
    .slice(0, most)
    .sort((a, b) => a - b);
}

/** From 0 to 1, to set points apart. It depends on nothing but the row's number, and so never on its class. */
export const heightOf = (row: number) => new Random(Math.imul(row + 1, 0x9e3779b1)).uniform();
