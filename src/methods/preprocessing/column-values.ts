import type { Matrix } from "../../core/matrix.js";

/** The values of a column that are not missing, in ascending order. */
export function sortedValues({ rows, cols, data }: Matrix, column: number): Float64Array {
  const values = new Float64Array(rows);
  let present = 0;
  for (let at = column; at < data.length; at += cols) {
    // Adding zero turns −0 into 0.
    if (!Number.isNaN(data[at])) values[present++] = data[at] + 0;
  }
  return values.subarray(0, present).sort();
}

/** A warning about columns in which every training value is missing. */
export function emptyColumnsWarning(owner: string, columns: readonly number[], outcome: string): string {
  const listed = `${columns.slice(0, 5).join(", ")}${columns.length > 5 ? ", …" : ""}`;
  return `${owner} found no value at all in column${columns.length > 1 ? "s" : ""} ${listed} (from 0), and ${outcome}.`;
}
