// The labels, groups and ids that come from a sample sheet, or from a format's own annotations.
import { show } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { findColumn, findNamed, resolveColumn } from "../find-columns.js";
import { checkLabelGaps, warnOfSuspectLabels } from "../label-values.js";
import { type Annotation, listAnnotations, toAnnotations } from "./annotations.js";
import { isOfDesign, likeliestLabels, prefixesOf } from "./choose-labels.js";
import { type Joined, type JoinedColumn, joinSheet } from "./join-sheet.js";

type Column = Annotation & Partial<JoinedColumn>;

const NO_ANNOTATIONS = "It has no labels. Name a sample sheet or a list of labels with --labels FILE.";

/** Positions count the sheet's columns, if there is one. Undefined for a column that a table's reader has seen to. */
function findAnnotation(
  file: DataFile,
  { reading }: Draft,
  [sheet, own]: readonly (readonly Column[])[],
  wanted: string | number,
  flag: string,
) {
  if (findColumn(sheet, wanted)) return resolveColumn(file, sheet, wanted, flag);
  if (findNamed(own, String(wanted)) || !(reading?.columns || file.options.expect))
    return resolveColumn(file, own, wanted, flag);
  // A file for a model need not have the column. For any other, this reports that it is not there.
  if (!file.options.expect) resolveColumn(file, reading?.columns ?? [], wanted, flag);
  return undefined;
}

/** The column, or else why none can be chosen. Undefined if none is wanted. */
function chooseLabels(
  file: DataFile,
  draft: Draft,
  joined: Joined | undefined,
  own: readonly Column[],
): Column | string | undefined {
  const { label, expect, labels, labelsOptional } = file.options;
  const sheet = joined?.columns ?? [];
  if (label === false || draft.y.length > 0) return undefined;
  if (label !== undefined) return findAnnotation(file, draft, [sheet, own], label, "--label");
  // A table's reader has already looked at the table's own columns.
  const others = draft.reading?.columns && !joined ? [] : own;
  const offered = sheet.filter((column) => column !== joined?.key);
  const asTrained = expect?.labelName === undefined ? undefined : findNamed([...offered, ...others], expect.labelName);
  if (asTrained || (expect && labels === undefined)) return asTrained;
  if (offered.length === 1 && labels !== undefined && !isOfDesign(offered[0])) return offered[0];
  const likeliest = [likeliestLabels(offered), likeliestLabels(others)].find(({ length }) => length > 0) ?? [];
  if (likeliest.length === 1) {
    file.note(`The labels were taken from ${show(likeliest[0].name)} (--label).`);
    return likeliest[0];
  }
  const names = (columns: readonly Column[]) =>
    listSome(
      columns.map(({ name }) => show(name)),
      20,
    );
  if (likeliest.length > 1) return `The labels could be in any of ${names(likeliest)}. Choose with --label.`;
  if (offered.length + others.length === 0) return draft.whyNoLabels ?? (labelsOptional ? undefined : NO_ANNOTATIONS);
  return `None of ${names([...offered, ...others])} looks like labels. Choose one with --label, or name a sample sheet with --labels.`;
}

/** The sheet's columns become annotations, and then the options pick from those. */
export function describeSamples(file: DataFile, { sampleSheet, whyNoLabels, ...draft }: Draft): Draft {
  const { id, groups, label } = file.options;
  const own: Column[] = listAnnotations(draft.annotations);
  const isForSheet = (wanted: string | number) => findColumn(sampleSheet?.columns ?? [], wanted) !== undefined;
  if (id !== undefined && !draft.reading?.columns && (!isForSheet(id) || findNamed(own, String(id)))) {
    draft.ids = resolveColumn(file, own, id, "--id").values.map((value) => String(value ?? ""));
  }
  const joined = sampleSheet && joinSheet(file, draft, sampleSheet);
  const sheet = joined?.columns ?? [];
  const prefixes = prefixesOf(draft.ids);
  const offered = prefixes && label === prefixes.name ? [...own, prefixes] : own;
  const chosen = chooseLabels(file, { ...draft, whyNoLabels }, joined, offered);
  const labels = typeof chosen === "object" ? chosen : undefined;
  if (labels?.conflict !== undefined) {
    throw file.error(`${sampleSheet?.name} lists ${show(labels.conflict)} twice, with different labels. Correct one.`);
  }
  if (labels) {
    checkLabelGaps(file, labels.cells ?? [], labels.values, { title: show(labels.name) });
    warnOfSuspectLabels(file, labels.values, show(labels.name), "--label");
  }
  if (groups !== undefined)
    draft.groups ??= findAnnotation(file, draft, [sheet, own], groups, "--groups")?.values.slice();
  const hint =
    prefixes && !joined ? ` If the names of the samples begin with their class, pass --label ${prefixes.name}.` : "";
  return {
    ...draft,
    ...(joined && { reading: { ...draft.reading, joinedBy: joined.by } }),
    ...(joined?.ids && { ids: joined.ids }),
    ...(labels && { y: [...labels.values], labelName: labels.name }),
    ...(typeof chosen === "string" && { whyNoLabels: `${file.name}: ${chosen}${hint}` }),
    annotations: toAnnotations([...sheet, ...own].filter((column) => column !== joined?.key && column !== labels)),
  };
}
