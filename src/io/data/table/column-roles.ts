import { count, show, suggestion } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import type { ColumnPlaces } from "../reading.js";
import { seldomRepeats } from "./column-content.js";
import { countsTheColumns, findEachNamed, findNamed, resolveColumn } from "./column-names.js";
import { guessLabel, isIndex } from "./guess-columns.js";
import { type Column, isEmpty, type ScannedTable, titleOf } from "./table.js";

/** Where more of a column's text is distinct than this, there is nothing to learn from it. */
const SHARE_OF_FREE_TEXT = 0.5;

export interface ColumnRoles {
  readonly features: readonly Column[];
  readonly label: Column | undefined;
}

/** Decides which columns are features and which holds the labels. */
export function assignRoles(file: DataFile, scan: ScannedTable): ColumnRoles {
  const { label: wanted, ignore = [], categorical = [], expect } = file.options;
  for (const entry of categorical) resolveColumn(file, scan.columns, entry, "--categorical").kind = "text";
  const keepIndex = ignore.includes("none") && !findNamed(scan.columns, "none");
  const ignored = ignore
    .filter((entry) => !(keepIndex && entry === "none"))
    .map((entry) => resolveColumn(file, scan.columns, entry, "--ignore"));
  const label =
    wanted === undefined || wanted === false ? undefined : resolveColumn(file, scan.columns, wanted, "--label");
  if (label && ignored.includes(label)) {
    throw file.error(`${titleOf(label)} is given to both --label and --ignore.`, "INVALID_OPTION");
  }
  const free = scan.columns.filter((column) => column !== label && !ignored.includes(column));

  const matched = expect?.featureNames && scan.table.names && matchByName(file, free, expect.featureNames, label);
  if (matched) return matched;
  const placed =
    expect?.places && wanted === undefined && ignore.length === 0 && matchByPlace(file, scan, expect.places);
  if (placed) return placed;

  const columns = free.filter((column) => !passOver(file, scan, column, keepIndex));
  if (expect) return matchByCount(file, scan, columns, label, expect.features);
  const guessed = wanted === undefined && columns.length > 0 ? guessLabel(file, scan, columns) : label;
  return {
    features: columns.filter((column) => column !== guessed && !isFreeText(file, scan, column)),
    label: guessed,
  };
}

/** True, with a note, for a column that is neither a feature nor the labels. */
function passOver(file: DataFile, scan: ScannedTable, column: Column, keepIndex: boolean): boolean {
  const isNeeded = scan.columns.length <= (file.options.expect?.features ?? 0);
  if (!column.name && column.firstGap?.text === "" && isEmpty(scan, column) && !isNeeded) {
    file.note(`Passed over ${titleOf(column)}, which is empty.`);
    return true;
  }
  if (keepIndex || (isNeeded && column.words > 0) || !isIndex(scan, column)) return false;
  file.note(`Passed over ${titleOf(column)}, which looks like an index (--ignore none keeps it).`);
  return true;
}

function isFreeText(file: DataFile, scan: ScannedTable, column: Column): boolean {
  if (!seldomRepeats(scan, column, SHARE_OF_FREE_TEXT)) return false;
  file.note(`Passed over ${titleOf(column)}, whose text seldom repeats (--categorical ${column.index + 1} keeps it).`);
  return true;
}

function findExpectedLabel({ options }: DataFile, columns: readonly Column[]): Column | undefined {
  const name = options.expect?.labelName;
  return name === undefined || options.label === false ? undefined : findNamed(columns, name);
}

function noteUnused(file: DataFile, unused: readonly Column[]): void {
  if (unused.length > 0) file.note(`Passed over ${listSome(unused.map(titleOf))}, which the model does not use.`);
}

/** Undefined if the names differ, but only count the columns. */
function matchByName(
  file: DataFile,
  columns: Column[],
  names: readonly string[],
  given: Column | undefined,
): ColumnRoles | undefined {
  const matches = findEachNamed(columns, names);
  const features = new Set(matches.filter((column) => column !== undefined));
  const rest = columns.filter((column) => !features.has(column));
  const label = given ?? findExpectedLabel(file, rest);
  const extra = rest.filter((column) => column !== label);
  const absent = names.filter((_, at) => !matches[at]);
  if (absent.length === 0) {
    noteUnused(file, extra);
    return { features: [...features], label };
  }
  if (countsTheColumns(names)) return undefined;
  const spare = extra.flatMap(({ name }) => name || []);
  const remedy =
    features.size > 0 || file.dialect.header === undefined
      ? suggestion(absent[0], spare)
      : ` To take its columns in order, pass --no-header --skip-lines ${(file.dialect.skipLines ?? 0) + 1}.`;
  throw file.error(
    `it lacks ${count(absent.length, "column")} that the model needs: ${listSome(absent.map(show))}.${remedy}`,
    "SHAPE_MISMATCH",
  );
}

/** A file as wide as the training file is read as that was, unless it has an index where that had none. */
function matchByPlace(file: DataFile, scan: ScannedTable, places: ColumnPlaces): ColumnRoles | undefined {
  if (places.width !== scan.columns.length) return undefined;
  const label = places.label === undefined ? undefined : scan.columns[places.label];
  const unused = scan.columns.filter(({ index }) => places.ignored.includes(index));
  const features = scan.columns.filter((column) => column !== label && !unused.includes(column));
  if (features.length !== file.options.expect?.features) return undefined;
  if (label && features[0].words === 0 && isIndex(scan, features[0])) return undefined;
  noteUnused(file, unused);
  if (label) file.note(`The labels were taken from ${titleOf(label)}, as in the training file (--label).`);
  return { features, label };
}

function matchByCount(
  file: DataFile,
  scan: ScannedTable,
  all: Column[],
  given: Column | undefined,
  needed: number,
): ColumnRoles {
  const mayGuess = file.options.label === undefined;
  const isCrowded = all.length > needed + Number(mayGuess);
  const columns = isCrowded ? all.filter((column) => !isFreeText(file, scan, column)) : all;
  const holdsLabels = mayGuess && columns.length === needed + 1;
  const label = holdsLabels ? (findExpectedLabel(file, columns) ?? guessLabel(file, scan, columns)) : given;
  const features = columns.filter((column) => column !== label);
  if (features.length === needed) return { features, label };
  const aside = scan.columns.length - columns.length;
  throw file.error(
    `it has ${count(columns.length, "column")}${aside > 0 ? ` besides ${aside} set aside` : ""}, but the model takes ` +
      `${count(needed, "feature")} and at most one column of labels (--label, --ignore).`,
    "SHAPE_MISMATCH",
  );
}
