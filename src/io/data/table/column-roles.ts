import { count, show } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import { findEachNamed, findNamed, resolveColumn } from "./column-names.js";
import { guessLabel, isIndex } from "./guess-columns.js";
import { type Column, isEmpty, type ScannedTable, titleOf } from "./table.js";

export interface ColumnRoles {
  readonly features: readonly Column[];
  readonly label: Column | undefined;
}

/** Decides which columns are features and which holds the labels. */
export function assignRoles(file: DataFile, scan: ScannedTable): ColumnRoles {
  const { label: wanted, ignore = [], expect } = file.options;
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

  if (expect?.featureNames && scan.table.names) return matchByName(file, free, expect.featureNames, label);
  const columns = free.filter((column) => !passOver(file, scan, column, keepIndex));
  const roles = splitOffLabel(file, scan, columns, label);
  if (expect && roles.features.length !== expect.features) {
    const besides =
      columns.length < scan.columns.length ? ` besides ${scan.columns.length - columns.length} set aside` : "";
    throw file.error(
      `it has ${count(columns.length, "column")}${besides}, but the model takes ${count(expect.features, "feature")} ` +
        "and at most one column of labels (--label, --ignore).",
      "SHAPE_MISMATCH",
    );
  }
  return roles;
}

/** True, with a note, for a column that is neither a feature nor the labels. */
function passOver(file: DataFile, scan: ScannedTable, column: Column, keepIndex: boolean): boolean {
  if (!column.name && column.firstNonNumber?.text === "" && isEmpty(scan, column)) {
    file.note(`Passed over ${titleOf(column)}, which is empty.`);
    return true;
  }
  if (keepIndex || !isIndex(scan, column)) return false;
  file.note(`Passed over ${titleOf(column)}, which looks like an index (--ignore none keeps it).`);
  return true;
}

function splitOffLabel(file: DataFile, scan: ScannedTable, columns: Column[], given: Column | undefined): ColumnRoles {
  const { label: wanted, expect } = file.options;
  const holdsLabels = expect ? columns.length === expect.features + 1 : columns.length > 0;
  if (wanted !== undefined || !holdsLabels) return { features: columns, label: given };
  const label = findExpectedLabel(file, columns) ?? guessLabel(file, scan, columns);
  return { features: columns.filter((column) => column !== label), label };
}

function findExpectedLabel({ options }: DataFile, columns: readonly Column[]): Column | undefined {
  const name = options.expect?.labelName;
  return name === undefined || options.label === false ? undefined : findNamed(columns, name);
}

function matchByName(
  file: DataFile,
  columns: Column[],
  names: readonly string[],
  given: Column | undefined,
): ColumnRoles {
  const matches = findEachNamed(columns, names);
  const absent = names.filter((_, at) => !matches[at]).map(show);
  if (absent.length > 0) {
    throw file.error(
      `it lacks ${count(absent.length, "column")} that the model needs: ${listSome(absent)}.`,
      "SHAPE_MISMATCH",
    );
  }
  const features = new Set(matches.filter((column) => column !== undefined));
  const rest = columns.filter((column) => !features.has(column));
  const label = given ?? findExpectedLabel(file, rest);
  const extra = rest.filter((column) => column !== label);
  if (extra.length > 0) file.note(`Passed over ${listSome(extra.map(titleOf))}, which the model does not use.`);
  return { features: [...features], label };
}
