import { count, SubspaceError, show } from "../core/errors.js";
import { checkLabels, encodeLabels, type Label, rowsByClass } from "../core/labels.js";
import { isList } from "../core/matrix.js";
import { integer, resolveOptions, seed } from "../core/options.js";
import { Random } from "../core/random.js";
import { sum } from "../core/views.js";

/** Row numbers, counted from 0. */
export interface Split {
  readonly train: readonly number[];
  readonly test: readonly number[];
}

const repeats = integer({ default: 10, min: 1, doc: "The number of splits." });

function classesOf(y: ArrayLike<Label>): { labels: readonly Label[]; groups: number[][] } {
  const encoded = encodeLabels(checkLabels(y, y?.length));
  return { labels: encoded.classes, groups: rowsByClass(encoded) };
}

/** The split that trains on the given rows and tests on `test`, or on all the others. */
export function splitTrainingOn(train: readonly number[], rows: number, test?: readonly number[]): Split {
  const unused = new Set(Array(rows).keys());
  for (const row of [...train, ...(test ?? [])]) {
    if (unused.delete(row)) continue;
    const exists = Number.isInteger(row) && row >= 0 && row < rows;
    const fault = exists ? " twice" : `, but the rows are numbered from 0 to ${rows - 1}`;
    throw new SubspaceError("INVALID_INPUT", `A split lists row ${show(row)}${fault}.`);
  }
  const split = { train: [...train], test: [...(test ?? unused)] };
  if (split.train.length > 0 && split.test.length > 0) return split;
  throw new SubspaceError("INVALID_INPUT", `A split leaves no rows to ${train.length === 0 ? "train" : "test"} on.`);
}

/** A user's splits. No row may both train and test. */
export function checkSplits(splits: readonly Split[], rows: number): Split[] {
  const isSplit = (split: Split | undefined) => isList(split?.train) && isList(split?.test);
  if (!Array.isArray(splits) || !Array.from(splits).every(isSplit)) {
    throw new SubspaceError("INVALID_OPTION", "splits must be an array of { train, test }, each a list of rows.");
  }
  if (splits.length === 0) throw new SubspaceError("INVALID_OPTION", "There are no splits to score on.");
  return splits.map(({ train, test }) => splitTrainingOn(train, rows, test));
}

export interface FoldOptions {
  readonly folds?: number;
  /** How many times to shuffle and fold the rows. */
  readonly repeats?: number;
  readonly seed?: number;
}

const FOLD_OPTIONS = {
  folds: integer({ default: 5, min: 2, doc: "The number of folds." }),
  repeats: { ...repeats, default: 1 },
  seed,
};

/** `assign` gives each row's fold. `units` are what it deals out. */
function repeatFolds(
  caller: string,
  options: FoldOptions,
  units: [amount: number, name: string],
  assign: (folds: number, random: Random) => number[],
): Split[] {
  const { folds, repeats, seed } = resolveOptions(caller, FOLD_OPTIONS, options);
  if (folds > units[0]) throw new SubspaceError("INVALID_OPTION", `${count(...units)} cannot fill ${folds} folds.`);
  const random = new Random(seed);
  return Array.from({ length: repeats }, () => assign(folds, random)).flatMap((foldOf) =>
    Array.from({ length: folds }, (_, fold) => {
      const rows = [...foldOf.keys()];
      return { train: rows.filter((row) => foldOf[row] !== fold), test: rows.filter((row) => foldOf[row] === fold) };
    }),
  );
}

/** Shuffled folds in which each class is spread as evenly as it can be. Every row is tested once in each repeat. */
export function stratifiedKFold(y: ArrayLike<Label>, options: FoldOptions = {}): Split[] {
  const { groups } = classesOf(y);
  return repeatFolds("stratifiedKFold", options, [y.length, "row"], (folds, random) => {
    const foldOf = Array<number>(y.length);
    for (const [position, row] of groups.flatMap((rows) => random.shuffled(rows)).entries())
      foldOf[row] = position % folds;
    return foldOf;
  });
}

/** Folds that keep the rows of a group, such as a patient, together, and spread the classes as evenly as that allows. */
export function groupKFold(y: ArrayLike<Label>, groups: ArrayLike<Label>, options: FoldOptions = {}): Split[] {
  const labels = encodeLabels(checkLabels(y, y?.length));
  const sizes = rowsByClass(labels).map((rows) => rows.length);
  const members = rowsByClass(encodeLabels(checkLabels(groups, y.length, "groups")));
  return repeatFolds("groupKFold", options, [members.length, "group"], (count, random) => {
    const foldOf = Array<number>(y.length);
    const folds = Array.from({ length: count }, (_, index) => ({ index, rows: 0, shares: sizes.map(() => 0) }));
    // Largest first, each group goes to the fold that so far has the least of its classes, or else the fewest rows.
    for (const rows of random.shuffled(members).sort((a, b) => b.length - a.length)) {
      const classes = rows.map((row) => labels.codes[row]);
      const crowding = folds.map(({ shares }) => sum(classes.map((code) => shares[code] / sizes[code])));
      const [fold] = folds.toSorted((a, b) => crowding[a.index] - crowding[b.index] || a.rows - b.rows);
      fold.rows += rows.length;
      for (const code of classes) fold.shares[code] += 1 / sizes[code];
      for (const row of rows) foldOf[row] = fold.index;
    }
    return foldOf;
  });
}

/** One split that tests on a share of each class. With groups, it tests on whole groups, and the share is rough. */
export function holdoutSplit(
  y: readonly Label[],
  { share, seed, groups }: { share: number; seed: number; groups?: readonly Label[] },
): Split {
  if (groups !== undefined) {
    const folds = Math.min(Math.round(1 / share), new Set(groups).size);
    return groupKFold(y, groups, { folds, seed })[folds - 1];
  }
  const random = new Random(seed);
  const dealt = classesOf(y).groups.flatMap((rows) => random.shuffled(rows));
  const step = Math.max(share, 1 / y.length);
  const train = dealt.filter((_, i) => Math.round((i + 1) * step) === Math.round(i * step));
  return splitTrainingOn(train.sort(ascending), y.length);
}

/** Random splits that train on a fixed number of rows of each class and test on the rest, as the face papers do. */
export function perClassSplits(
  y: ArrayLike<Label>,
  options: { trainPerClass: number; repeats?: number; seed?: number },
): Split[] {
  const { labels, groups } = classesOf(y);
  const table = {
    trainPerClass: integer({ min: 1, doc: "Training rows of each class." }),
    repeats,
    seed,
  };
  const settings = resolveOptions("perClassSplits", table, options);
  const short = groups.findIndex((rows) => rows.length < settings.trainPerClass);
  if (short >= 0) {
    throw new SubspaceError(
      "INVALID_OPTION",
      `Class ${show(labels[short])} has ${count(groups[short].length, "row")}, too few to train on ${settings.trainPerClass}.`,
    );
  }
  const random = new Random(settings.seed);
  return Array.from({ length: settings.repeats }, () => {
    const train = groups.flatMap((rows) => random.shuffled(rows).slice(0, settings.trainPerClass));
    return splitTrainingOn(train.sort(ascending), y.length);
  });
}

/** Random splits that put all the rows of an identity on one side, so that a model is tested on strangers. */
export function identitySplits(
  y: ArrayLike<Label>,
  options: { trainIdentities?: number; repeats?: number; seed?: number } = {},
): Split[] {
  const { groups } = classesOf(y);
  if (groups.length < 2) throw new SubspaceError("DEGENERATE_DATA", "Splitting by identity needs at least two.");
  const half = Math.floor(groups.length / 2);
  const table = {
    trainIdentities: integer({ default: half, min: 1, max: groups.length - 1, doc: "How many identities train." }),
    repeats,
    seed,
  };
  const settings = resolveOptions("identitySplits", table, options);
  const random = new Random(settings.seed);
  return Array.from({ length: settings.repeats }, () => {
    const train = random.shuffled(groups).slice(0, settings.trainIdentities).flat();
    return splitTrainingOn(train.sort(ascending), y.length);
  });
}

const ascending = (a: number, b: number) => a - b;
