// Agreement between two partitions of the same rows, whatever their parts are called. Each is 1 when they agree.
import { SubspaceError } from "../core/errors.js";
import { checkLabels, encodeLabels, type Label } from "../core/labels.js";
import { choice, resolveOptions } from "../core/options.js";
import { sum } from "../core/views.js";
import { bestMatchingTotal } from "./assignment.js";

type Partition = ArrayLike<Label>;

/** The sizes of the parts of each partition, and of their intersections that are not empty. */
function crossTabulate(truth: Partition, clusters: Partition) {
  const found = encodeLabels(checkLabels(clusters, clusters?.length, "clusters"));
  const known = encodeLabels(checkLabels(truth, found.codes.length));
  if (found.codes.length === 0) throw new SubspaceError("INVALID_INPUT", "There are no labels to score.");
  const tally = (keys: Iterable<number>) => {
    const sizes = new Map<number, number>();
    for (const key of keys) sizes.set(key, (sizes.get(key) ?? 0) + 1);
    return sizes;
  };
  const width = found.classes.length;
  const cells = tally(Array.from(known.codes, (code, row) => code * width + found.codes[row]));
  const [classSizes, clusterSizes] = [known, found].map(({ codes }) => [...tally(codes).values()]);
  return { rows: found.codes.length, width, cells, classSizes, clusterSizes };
}

/** The share of rows that agree under the best one-to-one matching of clusters to classes. */
export function clusteringAccuracy(truth: Partition, clusters: Partition): number {
  const { rows, width, cells, classSizes } = crossTabulate(truth, clusters);
  const table = classSizes.map((_, i) => Array.from({ length: width }, (_, j) => cells.get(i * width + j) ?? 0));
  return bestMatchingTotal(table) / rows;
}

const AVERAGES = {
  arithmetic: (a: number, b: number) => (a + b) / 2,
  geometric: (a: number, b: number) => Math.sqrt(a * b),
  max: Math.max,
  min: Math.min,
};
type Average = keyof typeof AVERAGES;

/** The mutual information over an average of the two entropies. Many papers take "max". */
export function normalizedMutualInfo(
  truth: Partition,
  clusters: Partition,
  options: { average?: Average } = {},
): number {
  const table = { average: choice(Object.keys(AVERAGES) as Average[], { doc: "" }) };
  const { average } = resolveOptions("normalizedMutualInfo", table, options);
  const { rows, cells, classSizes, clusterSizes } = crossTabulate(truth, clusters);
  const entropy = (sizes: number[]) => sum(sizes.map((size) => (size / rows) * Math.log(rows / size)));
  const [a, b, joint] = [classSizes, clusterSizes, [...cells.values()]].map(entropy);
  if (a === 0 || b === 0) return a === b ? 1 : 0;
  return Math.min(Math.max(a + b - joint, 0) / AVERAGES[average](a, b), 1);
}

/** The share of pairs of rows that the two treat alike, rescaled so that chance gives 0. */
export function adjustedRandIndex(truth: Partition, clusters: Partition): number {
  const { rows, cells, classSizes, clusterSizes } = crossTabulate(truth, clusters);
  const pairs = (sizes: number[]) => sum(sizes.map((size) => (size * (size - 1)) / 2));
  const [a, b, both, all] = [classSizes, clusterSizes, [...cells.values()], [rows]].map(pairs);
  if (a === both && b === both) return 1;
  const byChance = (a * b) / all;
  return (both - byChance) / ((a + b) / 2 - byChance);
}
