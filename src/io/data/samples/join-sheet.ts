// Gives each sample its row of a sample sheet: by id where both sides have ids, and otherwise by position.
import { count, show } from "../../../core/errors.js";
import { isMissing } from "../cells.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Draft, SampleSheet, SheetColumn } from "../dataset.js";
import { findColumn } from "../find-columns.js";
import { isMostlySingletons, valuesFromText } from "../label-values.js";
import { isIndexName, isLabelName, isSampleName } from "../vocabulary.js";
import { type Annotation, listAnnotations } from "./annotations.js";
import { bestMatch, isCount, type Match, matchIds } from "./match-ids.js";

/** A column of the sheet, in the order of the samples. */
export interface JoinedColumn extends Annotation {
  readonly cells: readonly string[];
  /** A sample to which the sheet gives two values. */
  readonly conflict?: string;
}

export interface Joined {
  readonly by: "id" | "position";
  readonly ids: string[] | undefined;
  /** All the sheet's columns, so that positions hold. */
  readonly columns: readonly JoinedColumn[];
  /** The one that names the samples. */
  readonly key: JoinedColumn | undefined;
}

const sample = (ids: readonly string[]) => listSome(ids.map(show), 3);

/** The ids, and then any other column in which every sample differs. */
function namesOfSamples({ ids, annotations }: Draft): string[][] {
  const isDistinct = ({ values }: Annotation) => new Set(values).size === values.length;
  const others = listAnnotations(annotations).filter(isDistinct);
  return [...(ids ? [ids] : []), ...others.map(({ values }) => values.map((value) => String(value ?? "")))];
}

/** A first line that was taken for a header, or for data, is the other if the samples say so. */
function reconsiderHeader(sheet: SampleSheet, lists: readonly string[][], samples: number): SampleSheet {
  const { columns } = sheet;
  const [{ name, cells }] = columns;
  if (name === undefined) {
    const isHeading = columns.length === 1 && cells.length === samples + 1 && cells.lastIndexOf(cells[0]) === 0;
    return isHeading && /\p{L}/u.test(cells[0])
      ? { ...sheet, columns: [{ name: cells[0], cells: cells.slice(1) }] }
      : sheet;
  }
  const headings = columns.map((column) => column.name ?? "");
  const namesSample = (ids: string[]) => {
    const { rows, partial } = matchIds(ids, headings);
    return partial === undefined && rows.some((found) => found.length > 0);
  };
  const isData = columns.length > 1 ? lists.some(namesSample) : cells.length === samples - 1 && !isLabelName(name);
  if (!isData) return sheet;
  return {
    ...sheet,
    columns: columns.map((column) => ({ name: undefined, cells: [column.name ?? "", ...column.cells] })),
  };
}

function noteMatch(file: DataFile, sheet: SampleSheet, { rows, column, partial }: Match, ids: readonly string[]): void {
  const loosely =
    partial === undefined ? "" : `, finding ${show(column.cells[rows[partial][0]])} within ${show(ids[partial])}`;
  const used = new Set(rows.flat());
  const [absent, spare] = [
    ids.filter((_, at) => rows[at].length === 0),
    column.cells.filter((_, row) => !used.has(row)),
  ];
  const counts = [
    absent.length > 0 && ` It lacks ${count(absent.length, "sample")} of the data: ${sample(absent)}.`,
    spare.length > 0 && ` The data lacks ${count(spare.length, "sample")} of it: ${sample(spare)}.`,
  ];
  const by = column.name ? `its column ${show(column.name)}` : "id";
  file.note(`Joined ${sheet.name} by ${by}${loosely} (--id).${counts.filter(Boolean).join("")}`);
}

/** The column that would name the samples, if the data did. */
function ownIds({ columns }: SampleSheet): SheetColumn | undefined {
  const isKey = ({ name, cells }: SheetColumn, at: number) =>
    isIndexName(name) || isSampleName(name) || (at === 0 && isMostlySingletons(cells));
  const keys = columns.length > 1 ? columns.filter(isKey) : [];
  return keys.find(({ cells }) => !isCount(cells)) ?? keys.at(0);
}

function joinByPosition(file: DataFile, sheet: SampleSheet, draft: Draft, key: SheetColumn | undefined): number[][] {
  const [{ rows }, { length }] = [draft.X, sheet.columns[0].cells];
  if (key && draft.ids && !isCount(draft.ids) && !isCount(key.cells)) {
    throw file.error(
      `its samples are ${sample(draft.ids)}, but ${sheet.name} has ${sample(key.cells)}. Make the ids agree, or name ` +
        "their column with --id. If the samples lie the other way, see --samples.",
      "SHAPE_MISMATCH",
    );
  }
  if (length !== rows) {
    const given = count(length, sheet.columns.length > 1 ? "row" : "label");
    throw file.error(`it has ${count(rows, "sample")}, but ${sheet.name} has ${given} (--samples).`, "SHAPE_MISMATCH");
  }
  file.note(`Took the lines of ${sheet.name} to be in the order of the samples, as there are no ids to join them by.`);
  return Array.from({ length }, (_, row) => [row]);
}

export function joinSheet(file: DataFile, draft: Draft, given: SampleSheet): Joined {
  for (const guess of given.notes ?? []) file.note(`${given.name}: ${guess}`);
  for (const warning of given.warnings ?? []) file.warn(warning);
  const lists = namesOfSamples(draft);
  const sheet = reconsiderHeader(given, lists, draft.X.rows);
  const { id, missing = [] } = file.options;
  const stated = id === undefined || sheet.columns.length === 1 ? undefined : findColumn(sheet.columns, id);
  const match = bestMatch(sheet, lists, stated) ?? (stated && bestMatch(sheet, lists));
  const key = match?.column ?? stated ?? ownIds(sheet);
  if (match) noteMatch(file, sheet, match, lists[match.list]);
  const rows = match?.rows ?? joinByPosition(file, sheet, draft, key);

  const isGap = (text: string) => isMissing(text) || missing.includes(text);
  const columns = sheet.columns.map(({ name, cells: all }, at): JoinedColumn => {
    const cells = rows.map((found) => (found.length > 0 ? all[found[0]] : ""));
    const conflict = rows.findIndex((found, row) => found.some((other) => all[other] !== cells[row]));
    const decimal = cells.some((cell) => /^-?\d+,\d+$/.test(cell)) ? "," : ".";
    const values = valuesFromText(file, cells, decimal, isGap);
    const unnamed = sheet.columns.length > 1 ? `column ${at + 1}` : "label";
    return { name: name || unnamed, cells, values, conflict: match && lists[match.list][conflict] };
  });
  const keyColumn = key && columns[sheet.columns.indexOf(key)];
  const hasIds = draft.ids !== undefined && (match !== undefined || !isCount(draft.ids));
  return {
    by: match ? "id" : "position",
    columns,
    key: keyColumn,
    ids: hasIds || !keyColumn ? draft.ids : [...keyColumn.cells],
  };
}
