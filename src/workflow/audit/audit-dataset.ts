// What could make a score untrue, and the groups that keep it true.
import { count, SubspaceError, show } from "../../core/errors.js";
import { checkLabels, type Label } from "../../core/labels.js";
import { sum } from "../../core/views.js";
import { NO_BETTER } from "../../evaluation/chance.js";
import { kindOfWarning } from "../../evaluation/design-checks.js";
import { among, countTwins, keepTogether, type RowSets, setsBy } from "../../evaluation/row-sets.js";
import type { Split } from "../../evaluation/splits.js";
import { listSome } from "../../io/data/data-file.js";
import type { Dataset } from "../../io/data/dataset.js";
import { checkDataset } from "../checks.js";
import { beyond, describe, findRelations, type Relation } from "./relations.js";
import { runningNumberWarnings } from "./running-numbers.js";

export interface AuditOptions {
  /**
   * A group for each row, in place of the data set's own. "replicates" also groups by id stem and by closeness.
   * `false` groups nothing that the data set's own groups do not.
   */
  readonly groups?: ArrayLike<Label> | "replicates" | false;
  /** How many folds the groups must fill. By default, 5. */
  readonly folds?: number;
  /** Rows will be held out, and the rest folded again, as AutoClassifier does. That takes more groups. */
  readonly nested?: boolean;
  /** The splits will be made without regard to groups. */
  readonly fixedSplits?: boolean;
}

export interface Audit {
  /** For each row, a group that no split should part. Undefined if any split will do. */
  readonly groups: Label[] | undefined;
  readonly notes: string[];
  /** The data set's own, and the audit's. */
  readonly warnings: string[];
  /** `warnings`, and a count of the test rows of these splits that have a twin among their training rows. */
  warningsFor(splits: readonly Split[]): string[];
  /** Sorts the warnings of a fit or a validation: those about the data that the audit lacks, and the method's remarks. */
  separate(fitWarnings: readonly string[]): { warnings: string[]; remarks: string[] };
}

const TOO_HIGH = "so a score may be too high";

function twinWarnings(sets: RowSets, rows: number, splits: readonly Split[]): string[] {
  if (sets.length === 0) return [];
  const twins = countTwins(sets, rows, splits);
  const tested = sum(splits.map(({ test }) => test.length));
  if (twins === 0) return [];
  const share = `${twins} of ${count(tested, "test row")}${splits.length > 1 ? `, over ${splits.length} splits,` : ""}`;
  return [`${share} ${twins === 1 ? "has" : "have"} a twin among the training rows, ${TOO_HIGH}.`];
}

/** Keeps the sets together as far as that leaves enough groups, and each class on both sides of a split. */
function group({ X, y }: Dataset, given: RowSets, sets: RowSets, { folds = 5, nested }: AuditOptions) {
  const { groups, units, kept, whole, canNest } = keepTogether(y, X.rows, given, sets);
  if (nested && kept.length > 0 && !canNest) {
    const reason = "choosing a model and then judging it takes 3 groups of each class";
    return { outcome: `They are not kept together, as ${reason}, ${TOO_HIGH}. Scoring one method takes fewer.` };
  }
  if (units < folds) {
    const remedy = units > 1 ? ` Try --folds ${units}.` : "";
    const outcome = `They are not kept together, as ${count(units, "group")} cannot fill ${folds} folds, ${TOO_HIGH}.`;
    return { outcome: outcome + remedy };
  }
  if (whole.length === 0) return { groups, outcome: "Each set is kept together in every split (--groups none)." };
  const names = listSome(
    whole.map(([row]) => show(y[row])),
    3,
  );
  const reason = `${whole.length > 1 ? `each of the classes ${names}` : `the class ${names}`} lies within one set`;
  return kept.length > 0
    ? { groups, outcome: `They are kept together in every split, except that ${reason}, ${TOO_HIGH}.` }
    : { outcome: `They cannot be kept together, as ${reason}, ${TOO_HIGH}.` };
}

function givenGroups({ X, groups: own }: Dataset, groups: AuditOptions["groups"]): Label[] | undefined {
  if (groups === undefined || groups === false || groups === "replicates") return own;
  if (typeof groups === "object") return checkLabels(groups, X.rows, "groups");
  throw new SubspaceError(
    "INVALID_OPTION",
    `groups must be a group for each row, "replicates" or false, not ${show(groups)}. Name a column when you read the file.`,
  );
}

const ownWarnings = (dataset: Dataset) => [...(dataset.warnings ?? []), ...runningNumberWarnings(dataset)];

/** The audit has its own words for identical rows, the reader for labels that look continuous, and a holdout for chance. */
function separator(own: readonly string[]): Audit["separate"] {
  const isNew = (kind: ReturnType<typeof kindOfWarning>) =>
    kind === "continuous" ? !own.some((text) => text.includes("look continuous")) : kind && kind !== "copies";
  return (fitWarnings) => ({
    warnings: fitWarnings.filter((text) => isNew(kindOfWarning(text))),
    remarks: fitWarnings.filter((text) => kindOfWarning(text) === undefined && !text.startsWith(NO_BETTER)),
  });
}

/** For work that splits no rows, and so cannot part those that belong together. */
export function auditFeatures(dataset: Dataset): Audit {
  const warnings = ownWarnings(dataset);
  return { groups: undefined, notes: [], warnings, warningsFor: () => warnings, separate: separator(warnings) };
}

/**
 * Looks for samples that are not independent, and for a feature that only numbers the rows. Run it before any score.
 *
 * @example
 * const { groups, warnings } = auditDataset(data);
 * crossValidate(new LDA(), data.X, data.y, { groups });
 */
export function auditDataset(dataset: Dataset, options: AuditOptions = {}): Audit {
  const { X, test } = checkDataset(dataset, "auditDataset");
  const { fixedSplits = false } = options;
  const given = givenGroups(dataset, options.groups);
  const givenSets = setsBy(given ?? []);
  const rows = X.rows + (test?.X.rows ?? 0);
  const found = findRelations(dataset, options.groups === "replicates");
  const cut = (choose: (sets: RowSets) => RowSets) =>
    found.map((relation): Relation => ({ ...relation, sets: choose(relation.sets) })).filter(({ sets }) => sets.length);

  const inner = beyond(
    cut((sets) => among(sets, (row) => row < X.rows)),
    givenSets,
    rows,
  );
  const certain = inner.filter(({ isCertain }) => isCertain);
  const certainSets = certain.flatMap(({ sets }) => sets);
  const isOff = fixedSplits || options.groups === false || certain.length === 0;
  const { groups = given, outcome } = isOff
    ? { outcome: `${fixedSplits ? "Fixed splits do not keep them" : "They are not kept"} together.` }
    : group(dataset, givenSets, certainSets, options);
  const remedy = fixedSplits ? "" : " To keep them together, give --groups replicates.";
  const likely = `If they are replicates, a split that parts them gives too high a score.${remedy}`;

  const crossing = beyond(
    cut((sets) => sets.filter((set) => set[0] < X.rows && set[set.length - 1] >= X.rows)),
    [],
    rows,
  );
  const testSplit = { train: [...Array(X.rows).keys()], test: [...Array(rows).keys()].slice(X.rows) };
  const warnings = [
    ...ownWarnings(dataset),
    ...(certain.length > 0 ? [`${certain.map((each) => describe(each, dataset)).join(" ")} ${outcome}`] : []),
    ...inner.filter(({ isCertain }) => !isCertain).map((each) => `${describe(each, dataset)} ${likely}`),
    ...twinWarnings(
      crossing.flatMap(({ sets }) => sets),
      rows,
      [testSplit],
    ).map((warning) => `${warning} ${crossing.map((each) => describe(each, dataset)).join(" ")}`),
  ];
  const notes =
    options.groups === "replicates" && certain.length === 0 ? ["No replicates were found to group (--groups)."] : [];
  const innerSets = inner.flatMap(({ sets }) => sets);
  return {
    groups,
    notes,
    warnings,
    warningsFor: (splits) => [...warnings, ...twinWarnings(innerSets, rows, splits)],
    separate: separator(warnings),
  };
}
