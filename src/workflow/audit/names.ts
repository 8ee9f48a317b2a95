// What the names of samples, and of the columns that describe them, say about which belong together.
import type { Label } from "../../core/labels.js";
import { type RowSets, setsBy } from "../../evaluation/row-sets.js";
import { isSubjectName } from "../../io/data/vocabulary.js";

const YES_OR_NO = /^(0|1|y|n|yes|no|true|false|null)$/i;

/** Not true of a column "patient" with yes and no in it. */
export const namesSubjects = (name: string, values: readonly (Label | null)[]) =>
  isSubjectName(name) && !values.every((value) => YES_OR_NO.test(String(value)));

const EXTENSION = /\.[a-z][a-z\d]{1,4}$/i;
const SUFFIXES = [
  /^(.+?)(?:[\s._-]+|(?<=\d))(?:(?:tech(?:nical)?[\s._-]?)?rep(?:licate|eat)?|dup(?:licate)?|scan|run|inj|r)[\s._-]?(\d{1,2}|[a-j])$/i,
  /^(.+?)[\s._-]+(?:rep(?:licate|eat)?|dup(?:licate)?|copy|rerun|bis)()$/i,
  /^(.+?)\s*\((\d{1,2}|[a-j])\)$/i,
  /^(.+?)[\s._#-]+(\d{1,3}|[a-j])$/i,
  /^(.*\d)([a-j])$/i,
];
const SERIAL_NUMBER = /\d{4}$/;
const LONGEST_ID = 200;
/** More samples than this under one stem are a batch, a plate or a cohort. */
const MOST_REPLICATES = 10;
/** One or two stems, as in male_1 and female_1, name kinds of samples. */
const FEWEST_STEMS = 3;

interface SplitId {
  readonly stem: string;
  /** Which replicate it is, from 1. */
  readonly place: number;
  /** Whether the suffix says in words that it is one. */
  readonly isExplicit?: boolean;
}

function splitId(id: string | undefined): SplitId | undefined {
  if (id === undefined || id.length > LONGEST_ID || SERIAL_NUMBER.test(id)) return undefined;
  for (const name of new Set([id, id.replace(EXTENSION, "")])) {
    for (const [kind, pattern] of SUFFIXES.entries()) {
      const [, stem, suffix] = pattern.exec(name) ?? [];
      if (stem === undefined) continue;
      const place = /^\d*$/.test(suffix) ? Number(suffix) : Number.parseInt(suffix, 36) - 9;
      return { stem, place, isExplicit: kind < 2 };
    }
  }
  return undefined;
}

/**
 * The rows whose ids differ only by a replicate's suffix. A stem that stands for a class, as in sick_1 and sick_2, is
 * not a sample's. With `isAsked`, the user has said that there are replicates, however many and however numbered.
 */
export function suffixSets(ids: readonly (string | undefined)[], classes: RowSets, isAsked: boolean): RowSets {
  const split = ids.map(splitId);
  const allStems = new Set(split.map((part) => part?.stem));
  // An id that is the stem of others is their first replicate: beside S_21_rep2, the 21 of S_21 is no suffix.
  const parts = ids.map((id, row): SplitId | undefined => {
    const stem = id?.replace(EXTENSION, "");
    return stem !== undefined && allStems.has(stem) ? { stem, place: 1 } : split[row];
  });
  const stems = setsBy(parts.map((part) => part?.stem)).filter((set) => set.some((row) => ids[row] !== ids[set[0]]));
  const coversClass = new Set(
    classes
      .filter((rows) => rows.every((row) => parts[row]?.stem === parts[rows[0]]?.stem))
      .map(([row]) => parts[row]?.stem),
  );
  const others = stems.filter(([row]) => !coversClass.has(parts[row]?.stem));
  if (2 * others.length <= stems.length) return [];
  if (isAsked) return stems;

  const isReplicated = (set: readonly number[]) => {
    const places = set.map((row) => parts[row]?.place ?? 0);
    return set.length <= MOST_REPLICATES && Math.min(...places) <= 2 && Math.max(...places) <= MOST_REPLICATES;
  };
  const sets = stems.filter(isReplicated);
  if (sets.length >= FEWEST_STEMS && sets.length >= 0.75 * stems.length) return sets;
  return others.filter((set) => isReplicated(set) && set.some((row) => parts[row]?.isExplicit));
}
