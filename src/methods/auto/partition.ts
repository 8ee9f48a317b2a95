// Which rows choose the model, in which splits, and which are held out to test it.
import { count, SubspaceError } from "../../core/errors.js";
import { encodeLabels, type Label, rowsByClass } from "../../core/labels.js";
import { type LabelledData, pick } from "../../evaluation/labelled-data.js";
import { groupKFold, holdoutSplit, type Split, stratifiedKFold } from "../../evaluation/splits.js";

/** More rows than this seldom change the choice, and a kernel method's time grows with their cube. */
export const MOST_CHOOSING = 1200;
export const USUAL_FOLDS = 5;
const FEWEST_PER_CLASS = 8;
/** Folds are repeated until about this many rows have been tested, since small ones rank the methods by chance. */
const ENOUGH_TESTS = 400;
const MOST_REPEATS = 3;
const FEWEST_FOR_HOLDOUT = 10;
/** Up to this many independent rows, and twice as many in all, one share is too few to test on, so each takes a turn. */
const MOST_FOR_NESTING = 300;
const MOST_SHARES = 20;

export interface PartitionOptions {
  readonly holdout: number;
  readonly folds: number;
  readonly repeats: number | null;
  readonly seed: number;
}

export interface Partition {
  /** The rows that rank the candidates. */
  readonly rows: readonly number[];
  readonly splits: readonly Split[];
  /** The splits of one repeat. */
  readonly folds: number;
}

/** The rows in an order that does not depend on the one in which they came. */
export function sortedRows({ X: { cols, data }, y }: LabelledData, rows: readonly number[] = [...y.keys()]): number[] {
  const { codes } = encodeLabels(y);
  const valueAt = (at: number) => (Number.isNaN(data[at]) ? Infinity : data[at]);
  return rows.toSorted((a, b) => {
    for (let j = 0; j < cols; j++) {
      const [first, second] = [valueAt(a * cols + j), valueAt(b * cols + j)];
      if (first !== second) return first < second ? -1 : 1;
    }
    return codes[a] - codes[b];
  });
}

/** At most about `most` of the rows, which leaves a small class whole. */
export function thinned(rows: readonly number[], y: readonly Label[], most: number): readonly number[] {
  if (rows.length <= most) return rows;
  return rowsByClass(encodeLabels(pick(y, rows))).flatMap((members) => {
    const wanted = Math.max(FEWEST_PER_CLASS, (members.length * most) / rows.length);
    const step = Math.max(members.length / wanted, 1);
    return Array.from({ length: Math.floor(members.length / step) }, (_, i) => rows[members[Math.floor(i * step)]]);
  });
}

const within = (rows: readonly number[], { train, test }: Split): Split => ({
  train: pick(rows, train),
  test: pick(rows, test),
});

const unitsIn = ({ groups }: LabelledData, rows: readonly number[]) =>
  groups ? new Set(pick(groups, rows)).size : rows.length;

function folded(
  data: LabelledData,
  rows: readonly number[],
  options: { folds: number; repeats?: number; seed: number },
) {
  const [y, { groups }] = [pick(data.y, rows), data];
  const splits = groups ? groupKFold(y, pick(groups, rows), options) : stratifiedKFold(y, options);
  return splits.map((split) => within(rows, split));
}

/** The splits on which the whole choice is tested: none, one, or one for each share of the rows. */
export function holdoutSplits(data: LabelledData, { seed, holdout: share }: PartitionOptions): Split[] {
  const [all, { y, groups }] = [sortedRows(data), data];
  const units = unitsIn(data, all);
  if (units < 3) {
    const given = count(units, groups ? "group" : "row");
    throw new SubspaceError("DEGENERATE_DATA", `Methods cannot be compared on ${given}. At least 3 are needed.`);
  }
  if (share === 0 || all.length < FEWEST_FOR_HOLDOUT) return [];
  if (units <= MOST_FOR_NESTING && all.length <= 2 * MOST_FOR_NESTING) {
    return folded(data, all, { folds: Math.min(Math.round(1 / share), units, MOST_SHARES), seed });
  }
  return [within(all, holdoutSplit(pick(y, all), { share, seed, groups: groups && pick(groups, all) }))];
}

/** The splits of the training rows on which the candidates are ranked. */
export function partition(
  data: LabelledData,
  train: readonly number[],
  options: PartitionOptions,
  most = MOST_CHOOSING,
): Partition {
  const { y } = data;
  const rows = thinned(train, y, most);
  const folds = Math.min(options.folds, unitsIn(data, rows));
  const repeats = options.repeats ?? Math.min(Math.ceil(ENOUGH_TESTS / rows.length), MOST_REPEATS);
  // Nothing can be fitted to one class, which is what is left when the other's only row is tested.
  const isUsable = ({ train }: Split) => train.some((row) => y[row] !== y[train[0]]);
  const all = folds < 2 ? [] : folded(data, rows, { folds, repeats, seed: options.seed });
  const splits = all.filter(isUsable);
  if (splits.length > 0) return { rows, splits, folds: Math.max(all.slice(0, folds).filter(isUsable).length, 1) };
  throw new SubspaceError("DEGENERATE_DATA", "No split of the training rows leaves two classes to learn from.");
}
