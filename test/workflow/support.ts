import { Random } from "../../src/core/random.js";
import { Matrix } from "../../src/index.js";
import { range } from "../support/data.js";

/** Leaves of pure noise, in alternating classes, each measured several times with an error of `error`. */
export function leaves({ count = 16, times = 3, features = 30, error = 0.05, seed = 1 } = {}) {
  const random = new Random(seed);
  const centres = range(count).map(() => range(features).map(() => random.normal()));
  const leafOf = range(count * times).map((row) => Math.floor(row / times));
  const X = Matrix.from(leafOf.map((leaf) => centres[leaf].map((value) => value + error * random.normal())));
  return { X, y: leafOf.map((leaf) => (leaf % 2 ? "south" : "north")), leafOf, notes: [] };
}

export const suffixed = (leaf, row) => `leaf${leaf + 1}_${"abc"[row % 3]}`;

/** `columns` stand before the labels and the features. */
export function csvOf({ X, y }, columns = {}) {
  const header = [...Object.keys(columns), "class", ...range(X.cols).map((at) => `w${at}`)];
  const rows = y.map((label, row) => [...Object.values(columns).map((values) => values[row]), label, ...X.row(row)]);
  return [header, ...rows].join("\n");
}
