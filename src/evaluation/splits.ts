import { count, SubspaceError, show } from "../core/errors.js";
import { checkLabels, encodeLabels, type Label, rowsByClass } from "../core/labels.js";
import { integer, resolveOptions } from "../core/options.js";
import { Random } from "../core/random.js";

/** Row numbers, counted from 0. */
export interface Split {
  readonly train: readonly number[];
  readonly test: readonly number[];
}

const repeats = integer({ default: 10, min: 1, doc: "The number of splits." });
const seed = integer({ default: 0, min: 0, doc: "The same seed gives the same splits." });

function classesOf(y: ArrayLike<Label>): { labels: readonly Label[]; groups: number[][] } {
  const encoded = encodeLabels(checkLabels(y, y?.length));
  return { labels: encoded.classes, groups: rowsByClass(encoded) };
}

/** The split that trains on the given rows and tests on all the others. */
export function splitTrainingOn(train: readonly number[], rows: number): Split {
  const chosen = new Set<number>();
  for (const row of train) {
    const exists = Number.isInteger(row) && row >= 0 && row < rows;
    if (!exists || chosen.has(row)) {
      const fault = exists ? " twice" : `, but the rows are numbered from 0 to ${rows - 1}`;
      throw new SubspaceError("INVALID_INPUT", `A split lists row ${show(row)}${fault}.`);
    }
    chosen.add(row);
  }
  const test = Array.from({ length: rows }, (_, row) => row).filter((row) => !chosen.has(row));
  if (chosen.size === 0 || test.length === 0) {
    throw new SubspaceError("INVALID_INPUT", `A split leaves no rows to ${chosen.size === 0 ? "train" : "test"} on.`);
  }
  return { train: [...train], test };
}

/** Shuffled folds in which each class is spread as evenly as it can be. Every row is tested once. */
export function stratifiedKFold(y: ArrayLike<Label>, options: { folds?: number; seed?: number } = {}): Split[] {
  const { groups } = classesOf(y);
  const table = { folds: integer({ default: 5, min: 2, doc: "The number of folds." }), seed };
  const settings = resolveOptions("stratifiedKFold", table, options);
  if (settings.folds > y.length) {
    throw new SubspaceError("INVALID_OPTION", `${count(y.length, "row")} cannot fill ${settings.folds} folds.`);
  }
  const random = new Random(settings.seed);
  const dealt = groups.flatMap((rows) => random.shuffled(rows));
  return Array.from({ length: settings.folds }, (_, fold) => {
    const train = dealt.filter((_, position) => position % settings.folds !== fold);
    return splitTrainingOn(train.sort(ascending), y.length);
  });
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
