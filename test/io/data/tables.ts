// Small studies, written in the ways that people lay them out.
import { Random } from "../../../src/core/random.js";

export const IDS = Array.from({ length: 12 }, (_, at) => `S${String(at + 1).padStart(2, "0")}`);
export const LABELS = IDS.map((_, at) => (at % 2 ? "well" : "sick"));

/** Rows of noise with two decimals, or of whole numbers below `whole`. */
export function noise(rows: number, cols: number, whole = 0): number[][] {
  const random = new Random(rows + cols);
  const draw = () => (whole ? Math.floor(whole * random.uniform()) : Math.round(2000 * random.uniform()) / 100 + 0.005);
  return Array.from({ length: rows }, () => Array.from({ length: cols }, () => Number(draw().toFixed(3))));
}

export const named = (stem: string, length: number) => Array.from({ length }, (_, at) => `${stem}${at + 1}`);
export const transposed = (rows) => rows[0].map((_, column) => rows.map((row) => row[column]));
export const csv = (rows, delimiter = ",") => `${rows.map((row) => row.join(delimiter)).join("\n")}\n`;
export const sheet = (content, name = "sheet.csv") => ({ name, bytes: Buffer.from(content) });

export const X = noise(12, 20);
export const GENES = named("GEN", 20);
/** A row for each gene, under a header with this corner. */
export const byGene = (corner = "gene", ids = IDS) => [
  [corner, ...ids],
  ...transposed(X).map((row, at) => [GENES[at], ...row]),
];
/** A table from its named columns, and then the features. */
export const bySample = (columns, features = X, names = GENES) => [
  [...Object.keys(columns), ...names],
  ...features.map((row, at) => [...Object.values(columns).map((values) => values[at]), ...row]),
];
