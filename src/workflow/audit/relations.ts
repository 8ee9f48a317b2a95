// The ways in which the samples of a data set, and of its test part, are not independent.
import { count, show } from "../../core/errors.js";
import type { Label } from "../../core/labels.js";
import { copiesAmong, equalRows, rowViews } from "../../evaluation/identical.js";
import { type RowSets, setsBy, union } from "../../evaluation/row-sets.js";
import { listSome } from "../../io/data/data-file.js";
import type { Annotations, Dataset } from "../../io/data/dataset.js";
import { spelledAs } from "../../io/for-model.js";
import { areClose, measureCloseness, nearSets } from "./closeness.js";
import { namesSubjects, suffixSets } from "./names.js";

/** A test part that came as a file of its own may have annotations too. */
export type Audited = Dataset & { readonly test?: { readonly annotations?: Annotations } };

/** Rows are counted through the training part, and then the test part. */
export interface Relation {
  readonly sets: RowSets;
  readonly isCertain: boolean;
  /** What the rows of a set have in common: "share an id". */
  readonly how: string;
  /** Whether only some of the rows were looked at. */
  readonly isPartial?: boolean;
}

/** Two files that each number their rows from the start do not name the same samples. */
const numbersRows = (ids: readonly string[]) =>
  Number(ids[0]) <= 1 && ids.every((id, row) => Number(id) === Number(ids[0]) + row);

function idsOf({ X, ids, test }: Audited): (string | undefined)[] {
  const ofTest = test?.ids && !numbersRows(test.ids) ? test.ids : [];
  return [...(ids ?? Array<undefined>(X.rows)), ...ofTest];
}

function subjectRelations({ annotations = {}, labelName, test }: Audited): Relation[] {
  return Object.entries(annotations)
    .filter(([name, values]) => name !== labelName && namesSubjects(name, values))
    .map(([name, values]) => ({
      sets: setsBy([...values, ...(test?.annotations?.[name] ?? [])].map((value) => value?.toString())),
      isCertain: true,
      how: `share their ${show(name)}`,
    }));
}

/** With `areReplicates`, the user has said that there are some, and what is otherwise only likely is certain. */
export function findRelations(dataset: Audited, areReplicates: boolean): Relation[] {
  const { X, y, test } = dataset;
  const rows = [...rowViews(X), ...rowViews(test?.X)];
  const labels: readonly Label[] = y.concat(test ? spelledAs(y, test.y) : []);
  const classOf = rows.map((_, row) => (y.length > 0 ? labels[row] : 0));
  const ids = idsOf(dataset);
  const equal = equalRows(rows);
  const certain = [
    { sets: setsBy(ids), isCertain: true, how: "share an id" },
    ...subjectRelations(dataset),
    { sets: copiesAmong(rows, equal), isCertain: true, how: "are identical" },
  ];

  const repeats = new Set(equal.flatMap((set) => set.slice(1)));
  const distinct = setsBy(classOf.map((label, row) => (repeats.has(row) ? undefined : label)));
  const closeness = measureCloseness(rows, distinct, areReplicates);
  const stems = suffixSets(ids, setsBy(classOf.slice(0, X.rows)), areReplicates);
  const isConfirmed = areClose(stems, closeness, classOf);
  const how = `have ids that differ only by a replicate's suffix${isConfirmed ? ", and lie closest to one another" : ""}`;
  const suffixed = { sets: stems, isCertain: isConfirmed || areReplicates, how };
  const near = {
    sets: nearSets(closeness, rows.length, areReplicates),
    isCertain: areReplicates,
    how: "are nearly identical",
    isPartial: closeness.isPartial,
  };
  return [...certain, suffixed, near].filter(({ sets }) => sets.length > 0);
}

/** The relations that link rows which `groups`, and the certain ones before them, do not. */
export function beyond(relations: readonly Relation[], groups: RowSets, rows: number): Relation[] {
  let known = groups;
  return relations.filter(({ sets, isCertain }) => {
    const roots = union(rows, known);
    if (isCertain) known = [...known, ...sets];
    return sets.some((set) => set.some((row) => roots[row] !== roots[set[0]]));
  });
}

/** Such as `48 samples, in 16 sets, share an id (such as "leaf01")`. */
export function describe({ sets, how, isPartial }: Relation, { X, ids }: Audited): string {
  const nameOf = (row: number) => {
    if (row >= X.rows) return `test row ${row - X.rows + 1}`;
    return ids ? show(ids[row]) : `row ${row + 1}`;
  };
  const example = listSome([...new Set(sets[0].map(nameOf))], 3);
  const samples = `${isPartial ? "At least " : ""}${sets.flat().length} samples`;
  return sets.length > 1
    ? `${samples}, in ${count(sets.length, "set")}, ${how} (such as ${example}).`
    : `${samples} ${how} (${example}).`;
}
