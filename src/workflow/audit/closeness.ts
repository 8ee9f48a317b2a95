// Samples that lie far closer to one another than the samples of a class otherwise do.
import { neighbors } from "../../core/linalg.js";
import { Matrix } from "../../core/matrix.js";
import { sum } from "../../core/views.js";
import { type RowSets, setsBy, spread, union } from "../../evaluation/row-sets.js";

const NEIGHBORS = 16;
/** Nearly identical samples are at most this share of the distance to the next one apart. */
const NEAR = 0.2;
/** How many such gaps chance may leave in a whole data set. In few dimensions it leaves many. */
const BY_CHANCE = 0.01;
/** A smaller share of nearly identical rows can move a score by about a point at most. */
const WORTH_A_WARNING = 0.02;

// Distances on some of the columns, from some of the rows, tell as much as all of them would.
const MOST_COLUMNS = 1024;
const FEWEST_COLUMNS = 32;
const MOST_CELLS = 2e6;
const MOST_PAIRS = 4e6;
const FEWEST_QUERIES = 100;
const ROWS_FOR_SCALING = 1000;

/** A row's nearest others in its class, nearest first. */
interface Neighborhood {
  readonly row: number;
  readonly classSize: number;
  readonly rows: readonly number[];
  readonly distances: readonly number[];
}

export interface Closeness {
  readonly neighborhoods: readonly Neighborhood[];
  /** Whether some rows were not looked at. */
  readonly isPartial: boolean;
  readonly columns: number;
}

/** The mean of each column, and what brings it to unit variance. */
function scalingOf(rows: readonly Float64Array[], columns: readonly number[]) {
  const [counts, origins, sums, squares] = Array.from({ length: 4 }, () => new Float64Array(columns.length));
  for (const row of spread(rows.length, ROWS_FOR_SCALING).map((at) => rows[at])) {
    for (let j = 0; j < columns.length; j++) {
      const value = row[columns[j]];
      if (!Number.isFinite(value)) continue;
      // Measured from one of its own values, a constant column has a variance of exactly 0.
      if (counts[j]++ === 0) origins[j] = value;
      sums[j] += value - origins[j];
      squares[j] += (value - origins[j]) ** 2;
    }
  }
  const variances = squares.map((total, j) => total / counts[j] - (sums[j] / counts[j]) ** 2);
  return {
    means: origins.map((origin, j) => origin + sums[j] / counts[j]),
    factors: variances.map((variance) => (variance > 0 ? variance ** -0.5 : 0)),
  };
}

/** `classes` list the rows to measure. With `isExhaustive`, every row is looked at, however many there are. */
export function measureCloseness(rows: readonly Float64Array[], classes: RowSets, isExhaustive: boolean): Closeness {
  const width = Math.min(MOST_COLUMNS, Math.max(FEWEST_COLUMNS, Math.floor(MOST_CELLS / rows.length)));
  const columns = spread(rows[0].length, width);
  const { means, factors } = scalingOf(rows, columns);
  const pairs = sum(classes.map(({ length }) => length ** 2));
  const share = isExhaustive ? 1 : Math.min(1, Math.max(MOST_PAIRS / pairs, FEWEST_QUERIES / rows.length));

  const neighborhoods = classes.flatMap((members) => {
    const Z = new Matrix(members.length, columns.length);
    for (let i = 0, at = 0; i < members.length; i++) {
      const row = rows[members[i]];
      for (let j = 0; j < columns.length; j++, at++) {
        const value = (row[columns[j]] - means[j]) * factors[j];
        // A gap stays at the mean, and so does a value whose square would overflow.
        if (Math.abs(value) < 1e100) Z.data[at] = value;
      }
    }
    const queries = spread(members.length, Math.ceil(share * members.length));
    const count = Math.min(NEIGHBORS, members.length - 1);
    const found =
      share < 1 ? neighbors(Z.selectRows(queries), Z, { count: count + 1 }) : neighbors(Z, undefined, { count });
    return queries.map((query, i) => {
      const places = [...found.indices[i].keys()].filter((place) => found.indices[i][place] !== query);
      return {
        row: members[query],
        classSize: members.length,
        rows: places.map((place) => members[found.indices[i][place]]),
        distances: places.map((place) => found.distances.get(i, place)),
      };
    });
  });
  return { neighborhoods, isPartial: share < 1, columns: columns.length };
}

const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

/** How many neighbours come before the widest gap, by ratio, in the distances. */
function beforeGap(distances: readonly number[]): number {
  const ratios = distances.slice(1).map((next, i) => (next > 0 ? distances[i] / next : 1));
  return ratios.indexOf(Math.min(...ratios)) + 1;
}

/** The sets of nearly identical rows. Unless they are asked for, there are none if they are too few to matter. */
export function nearSets({ neighborhoods, columns }: Closeness, rows: number, isAsked: boolean): RowSets {
  const gapped = neighborhoods
    .filter(({ distances }) => distances.length > 1 && distances[distances.length - 1] > 0)
    .map((around) => ({ ...around, inner: beforeGap(around.distances) }));
  if (gapped.length === 0) return [];
  const usual = median(gapped.map(({ distances, inner }) => distances[inner]));
  // The local dimension, by maximum likelihood (Levina and Bickel, 2004), from the neighbours beyond the gap.
  const logs = gapped.flatMap(({ distances, inner }) =>
    distances.slice(inner, -1).map((distance) => Math.log(distances[distances.length - 1] / distance)),
  );
  const dimension = Math.min(columns, logs.length > 0 ? logs.length / sum(logs) : columns);
  const widest = Math.min(NEAR, (BY_CHANCE / gapped.length) ** (1 / dimension));
  const links = gapped
    .filter(({ distances, inner }) => distances[inner - 1] < widest * Math.min(distances[inner], usual))
    .map((around) => [around.row, ...around.rows.slice(0, around.inner)]);
  return isAsked || links.length >= WORTH_A_WARNING * neighborhoods.length ? setsBy(union(rows, links)) : [];
}

/** Whether the nearest neighbour of a row in one of the sets is in the same set, mostly and far beyond chance. */
export function areClose(sets: RowSets, { neighborhoods }: Closeness, classOf: readonly unknown[]): boolean {
  const setOf = new Map(sets.flatMap((set) => set.map((row) => [row, set] as const)));
  let [trials, hits, expected] = [0, 0, 0];
  for (const { row, rows, classSize } of neighborhoods) {
    const mates = setOf.get(row)?.filter((other) => other !== row && classOf[other] === classOf[row]) ?? [];
    if (mates.length === 0) continue;
    trials++;
    hits += Number(mates.includes(rows[0]));
    expected += Math.min(1, mates.length / (classSize - 1));
  }
  // Neighbours are often mutual, which doubles the variance of the hits.
  return (
    trials > 0 &&
    hits >= (trials + expected) / 2 &&
    hits - expected > 3 * Math.sqrt(2 * expected * (1 - expected / trials))
  );
}
