import { Random } from "../../core/random.js";

/** At most `most` of the rows, in their order, and always the same ones. */
export function sampleOf(rows: readonly number[], most: number): readonly number[] {
  if (rows.length <= most) return rows;
  return new Random(0)
    .shuffled(rows)
    .slice(0, most)
    .sort((a, b) => a - b);
}
