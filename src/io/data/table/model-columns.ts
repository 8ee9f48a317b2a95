// Which columns of a new file are the features of a fitted model.
import { count, show, suggestion } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import { findEachNamed, findNamed } from "../find-columns.js";
import type { ColumnPlaces } from "../reading.js";
import { countsTheColumns } from "../vocabulary.js";
import { isDescribing, isIndex } from "./describing-columns.js";
import { guessLabel } from "./guess-label.js";
import { type Column, type ColumnRoles, HEADER, type ScannedTable, titleOf } from "./table.js";

function findExpectedLabel({ options }: DataFile, columns: readonly Column[]): Column | undefined {
  const name = options.expect?.labelName;
  return name === undefined || options.label === false ? undefined : findNamed(columns, name);
}

function noteUnused(file: DataFile, columns: readonly Column[]): void {
  const unused = columns.filter(({ title }) => title !== HEADER);
  if (unused.length > 0) file.note(`Passed over ${listSome(unused.map(titleOf))}, which the model does not use.`);
}

/** Undefined if the names differ, but only count the columns. */
export function matchByName(
  file: DataFile,
  scan: ScannedTable,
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
    features.size > 0 || scan.isTransposed || file.dialect.header === undefined
      ? suggestion(absent[0], spare)
      : ` To take its columns in order, pass --no-header --skip-lines ${(file.dialect.skipLines ?? 0) + 1}.`;
  throw file.error(
    `it lacks ${count(absent.length, scan.isTransposed ? "row" : "column")} that the model needs: ${listSome(absent.map(show))}.${remedy}`,
    "SHAPE_MISMATCH",
  );
}

/** A file as wide as the training file is read as that was, unless it has an index where that had none. */
export function matchByPlace(file: DataFile, scan: ScannedTable, places: ColumnPlaces): ColumnRoles | undefined {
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

export function matchByCount(
  file: DataFile,
  scan: ScannedTable,
  all: Column[],
  given: Column | undefined,
  needed: number,
): ColumnRoles {
  const mayGuess = file.options.label === undefined;
  const isCrowded = all.length > needed + Number(mayGuess);
  const columns = isCrowded ? all.filter((column) => !isDescribing(file, scan, column, false)) : all;
  const holdsLabels = mayGuess && columns.length === needed + 1;
  const label = holdsLabels ? (findExpectedLabel(file, columns) ?? guessLabel(file, scan, columns).label) : given;
  const features = columns.filter((column) => column !== label);
  if (features.length === needed) return { features, label };
  const aside = scan.columns.length - columns.length;
  throw file.error(
    `it has ${count(columns.length, "column")}${aside > 0 ? ` besides ${aside} set aside` : ""}, but the model takes ` +
      `${count(needed, "feature")} and at most one column of labels (--label, --ignore).`,
    "SHAPE_MISMATCH",
  );
}
