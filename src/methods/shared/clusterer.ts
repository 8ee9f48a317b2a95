// What every method that ends in k-means shares.
import { integer, type OptionValues } from "../../core/options.js";
import { Random } from "../../core/random.js";
import { indices, type Rule, where } from "../../core/state.js";
import { seed } from "./common-options.js";

export const clusterOptions = {
  nClusters: integer({ min: 1, doc: "The number of clusters to find." }),
  nInit: integer({ default: 10, min: 1, max: 10_000, doc: "How many times k-means is started; the best is kept." }),
  seed,
};

/** Clusters are numbered from 0 without a gap, and there may be fewer than were asked for. */
const numbered: Rule<Uint32Array, { nClusters: number }> = (labels, { options, sizes }) => {
  const found = new Set(labels).size;
  if (labels.some((label) => label >= found)) return "skips a cluster";
  const most = Math.min(options.nClusters, sizes.clusters ?? Infinity);
  return found > most && `has ${found} clusters where there are at most ${most}`;
};

export const clusterLabels = { labels: where(indices("rows", "rows"), numbered) };

/** What the C++ KMeans takes. */
export interface KMeansStarts {
  readonly nClusters: number;
  readonly nInit: number;
  /** For each start and each centre, a uniform number for each candidate. */
  readonly draws: Float64Array;
}

export function kMeansStarts({ nClusters, nInit, seed }: OptionValues<typeof clusterOptions>): KMeansStarts {
  const random = new Random(seed);
  const candidates = 2 + Math.floor(Math.log(nClusters));
  return { nClusters, nInit, draws: new Float64Array(nInit * nClusters * candidates).map(() => random.uniform()) };
}
