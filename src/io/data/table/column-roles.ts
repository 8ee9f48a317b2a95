// Decides which columns are features, which holds the labels, and which describe the samples.
import type { DataFile } from "../data-file.js";
import { findColumn, findNamed, resolveColumn, resolveRange } from "../find-columns.js";
import { PREFIX } from "../samples/choose-labels.js";
import { isLabelName } from "../vocabulary.js";
import { findId, isDescribing, passOver, withoutMargins } from "./describing-columns.js";
import { guessLabel } from "./guess-label.js";
import { refuseLongForm } from "./long-form.js";
import { matchByCount, matchByName, matchByPlace } from "./model-columns.js";
import { among, type Column, type ColumnRoles, type ScannedTable, titleOf } from "./table.js";

interface Guessed extends ColumnRoles {
  /** Why the likeliest column was not taken for the labels. */
  readonly whyRejected?: string;
}

export interface Roles extends Guessed {
  readonly id: Column | undefined;
  readonly groups: Column | undefined;
  /** Those that are neither features nor labels. */
  readonly others: readonly Column[];
}

/** The columns that the options name. */
function namedColumns(file: DataFile, { columns }: ScannedTable) {
  const { label, labelsOptional, id, groups, ignore = [], categorical = [] } = file.options;
  const resolve = (wanted: string | number | false | undefined, flag: string) =>
    wanted === undefined || wanted === false ? undefined : resolveColumn(file, columns, wanted, flag);
  // A name that the table lacks may be in the sample sheet, or in another view. If not, `annotate` says so.
  const ifHere = (wanted: string | number | false | undefined, flag: string) => {
    const isInSheet = findColumn(file.sampleSheet?.columns ?? [], String(wanted)) !== undefined;
    return (isInSheet ? findNamed : findColumn)(columns, String(wanted)) && resolve(wanted, flag);
  };

  for (const entry of categorical) resolveColumn(file, columns, entry, "--categorical").kind = "text";
  const keepAll = ignore.includes("none") && !findNamed(columns, "none");
  const named = {
    keepAll,
    ignored: ignore.filter((entry) => !(keepAll && entry === "none")).map((entry) => resolve(entry, "--ignore")),
    label: (labelsOptional || label === PREFIX ? ifHere : resolve)(label, "--label"),
    id: (file.sampleSheet || file.options.expect ? ifHere : resolve)(id, "--id"),
    groups: ifHere(groups, "--groups"),
  };
  const rival = named.ignored.includes(named.label) ? "--ignore" : named.label === named.groups && "--groups";
  if (named.label && rival) {
    throw file.error(`${titleOf(named.label)} is given to both --label and ${rival}.`, "INVALID_OPTION");
  }
  return named;
}

function featuresAndLabel(file: DataFile, scan: ScannedTable, named: ReturnType<typeof namedColumns>): Guessed {
  const { label: wanted, ignore = [], features: range, expect } = file.options;
  const { label, keepAll } = named;
  const declared = scan.describing?.map((index) => scan.columns[index]).filter(({ kind }) => kind !== "text") ?? [];
  // With labels from elsewhere, the table's own must not become a feature.
  const replaced = file.sampleSheet ? scan.columns.filter(({ name }) => isLabelName(name)) : [];
  const taken = new Set([label, named.id, named.groups, ...named.ignored, ...replaced]);
  const free = scan.columns.filter((column) => !taken.has(column));

  const matched = expect?.featureNames && scan.hasNames && matchByName(file, scan, free, expect.featureNames, label);
  if (matched) return matched;
  const isAsTrained = (wanted === undefined || file.sampleSheet) && ignore.length === 0;
  const placed = expect?.places && isAsTrained && matchByPlace(file, scan, expect.places);
  if (placed) return placed;

  const chosen = range === undefined ? undefined : new Set(resolveRange(file, scan.columns, range));
  const columns = free.filter((column) => chosen?.has(column) || !passOver(file, scan, column, keepAll));
  const measured = columns.filter((column) => (chosen ? chosen.has(column) : !declared.includes(column)));
  if (expect) return matchByCount(file, scan, measured, label, expect.features);

  if (!chosen && !keepAll && !named.groups) refuseLongForm(file, scan);
  const candidates = chosen ? columns.filter((column) => !chosen.has(column)) : columns;
  const guess = wanted === undefined && candidates.length > 0 ? guessLabel(file, scan, candidates) : { label };
  // A column called "class" is no feature just because it failed as the labels.
  const rest = measured.filter(
    (column) => column !== guess.label && !("whyRejected" in guess && guess.whyRejected && isLabelName(column.name)),
  );
  if (chosen) return { ...guess, label: guess.label, features: rest };
  const features = rest.filter((column) => !isDescribing(file, scan, column, keepAll));
  return { ...guess, label: guess.label, features: keepAll ? features : withoutMargins(file, scan, features) };
}

export function assignRoles(file: DataFile, scan: ScannedTable): Roles {
  const named = namedColumns(file, scan);
  const roles = featuresAndLabel(file, scan, named);
  const isFeature = among(scan, roles.features);
  const others = scan.columns.filter((column) => !isFeature(column) && column !== roles.label);
  const unclaimed = others.filter((column) => !named.ignored.includes(column));
  return { ...roles, others, groups: named.groups, id: named.id ?? findId(scan, unclaimed) };
}
