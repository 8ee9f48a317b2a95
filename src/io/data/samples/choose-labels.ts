// Which annotation holds the labels, when the user has not said.

import { isDate } from "../cells.js";
import { classSizes, looksContinuous, looksLikeClasses } from "../label-values.js";
import {
  endsInId,
  isBatchName,
  isConditionName,
  isCovariateName,
  isDateName,
  isLabelName,
  isSampleName,
  isSubjectName,
} from "../vocabulary.js";
import { type Annotation, areTwins } from "./annotations.js";

/** Values that come in pairs are more often a design's blocks than its classes. */
const SMALLEST_MEAN_CLASS = 3;

function holdsClasses({ values }: Annotation): boolean {
  const known = values.filter((value) => value !== null);
  return looksLikeClasses(known) && !looksContinuous(known.map(Number)) && !isDate(String(known[0]));
}

export const isOfDesign = ({ name }: Annotation) =>
  [isBatchName, isSubjectName, isSampleName, isDateName, endsInId].some((is) => is(name));

function hasLargeClasses({ values }: Annotation): boolean {
  const sizes = [...classSizes(values).values()];
  return sizes.reduce((total, size) => total + size, 0) >= SMALLEST_MEAN_CLASS * sizes.length;
}

/** Those that could be the labels, and are as likely as each other. Columns that say the same count once. */
export function likeliestLabels<Column extends Annotation>(columns: readonly Column[]): Column[] {
  const possible = columns.filter((column) => holdsClasses(column) && !isOfDesign(column));
  const unexplained = possible.filter(({ name }) => !isCovariateName(name));
  const tiers = [
    possible.filter(({ name }) => isLabelName(name)),
    possible.filter(({ name }) => isConditionName(name)),
    unexplained.filter(hasLargeClasses),
    unexplained,
    possible,
  ];
  const best = tiers.find((tier) => tier.length > 0) ?? [];
  return best.filter((column, at) => !best.slice(0, at).some(({ values }) => areTwins(values, column.values)));
}

export const PREFIX = "prefix";

/** Ids such as sick_1 and well_1 may hold the classes. Only the user can know, so it is offered and never guessed. */
export function prefixesOf(ids: readonly string[] | undefined): Annotation | undefined {
  const values = ids?.map((id) => /^\p{L}+/u.exec(id)?.[0] ?? null) ?? [];
  return !values.includes(null) && looksLikeClasses(values) ? { name: PREFIX, values } : undefined;
}
