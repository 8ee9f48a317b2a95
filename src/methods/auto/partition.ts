// Which rows choose the model, in which splits, and which are held out to test it.
import { count, SubspaceError } from "../../core/errors.js";
import { encodeLabels, type Label, rowsByClass } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import { type LabelledData, pick } from "../../evaluation/labelled-data.js";
import { groupKFold, holdoutSplit, type Split, stratifiedKFold } from "../../evaluation/splits.js";

/** More rows than this seldom change the choice, and a kernel method's time grows with their cube. */
const MOST_CHOOSING = 1200;
const FEWEST_PER_CLASS = 8;
/** Folds are repeated until about this many rows have been tested, since small ones rank the methods by chance. */
const ENOUGH_TESTS = 400;
const MOST_REPEATS = 3;
const FEWEST_FOR_HOLDOUT = 10;

export interface PartitionOptions {
  readonly holdout: number;
  readonly folds: number;
  readonly repeats: number | null;
  readonly seed: number;
}

export interface Partition {
  /** Every row, in an order that does not depend on the one in which they came. */
  readonly all: readonly number[];
  readonly holdout: Split | undefined;
  readonly splits: readonly Split[];
  /** The splits of one repeat. */
  readonly folds: number;
}

function sortedRows({ cols, data }: Matrix, y: readonly Label[]): number[] {
  const { codes } = encodeLabels(y);
  const valueAt = (at: number) => (Number.isNaN(data[at]) ? Infinity : data[at]);
  return [...y.keys()].sort((a, b) => {
    for (let j = 0; j < cols; j++) {
      const [first, second] = [valueAt(a * cols + j), valueAt(b * cols + j)];
      if (first !== second) return first < second ? -1 : 1;
    }
    return codes[a] - codes[b];
  });
}

/** At most about MOST_CHOOSING of the rows, which leaves a small class whole. */
function thinned(rows: readonly number[], y: readonly Label[]): readonly number[] {
  if (rows.length <= MOST_CHOOSING) return rows;
  return rowsByClass(encodeLabels(pick(y, rows))).flatMap((members) => {
    const wanted = Math.max(FEWEST_PER_CLASS, (members.length * MOST_CHOOSING) / rows.length);
    const step = Math.max(members.length / wanted, 1);
    return Array.from({ length: Math.floor(members.length / step) }, (_, i) => rows[members[Math.floor(i * step)]]);
  });
}

const within = (rows: readonly number[], { train, test }: Split): Split => ({
  train: pick(rows, train),
  test: pick(rows, test),
});

export function partition({ X, y, groups }: LabelledData, options: PartitionOptions): Partition {
  const { seed, holdout: share } = options;
  const all = sortedRows(X, y);
  const units = (rows: readonly number[]) => (groups ? new Set(pick(groups, rows)).size : rows.length);
  if (units(all) < 3) {
    const given = count(units(all), groups ? "group" : "row");
    throw new SubspaceError("DEGENERATE_DATA", `Methods cannot be compared on ${given}. At least 3 are needed.`);
  }
  const holdout =
    share === 0 || all.length < FEWEST_FOR_HOLDOUT
      ? undefined
      : within(all, holdoutSplit(pick(y, all), { share, seed, groups: groups && pick(groups, all) }));

  const rows = thinned(holdout?.train ?? all, y);
  const folds = Math.min(options.folds, units(rows));
  const repeats = options.repeats ?? Math.min(Math.ceil(ENOUGH_TESTS / rows.length), MOST_REPEATS);
  const splits = groups
    ? groupKFold(pick(y, rows), pick(groups, rows), { folds, repeats, seed })
    : stratifiedKFold(pick(y, rows), { folds, repeats, seed });
  return { all, holdout, folds, splits: splits.map((split) => within(rows, split)) };
}
