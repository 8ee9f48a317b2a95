import { count, show, suggestion } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Column } from "./table.js";

export function isLabelName(name = ""): boolean {
  return /^(class|label|target|outcome|class[ _.]?(label|name|id))$|^(classes|labels|gnd)$/i.test(name);
}

/** "Unnamed: 0" is what pandas calls an index that it has read back. */
export function isIndexName(name = ""): boolean {
  return /^(id|index|idx|#|unnamed: 0|(row|sample|record)[ _.]?(id|name|no|number)s?)$/i.test(name);
}

/** Such as patient_id or PassengerId, which may identify rows, but may also group them. */
export function endsInId(name = ""): boolean {
  return /[ _.]id$/i.test(name) || /[a-z]I[dD]$/.test(name);
}

/**
 * True for a row such as 0,1,2,3, which pandas writes for unnamed columns. A count from 1 is commoner in real data, so
 * it has to be longer. A long count may have a slip in it.
 */
export function countsTheColumns(names: readonly string[]): boolean {
  const slips = (start: number) => names.filter((name, at) => name !== String(start + at)).length;
  const countsFrom = (start: number) => slips(start) <= names.length / 20;
  return (names.length >= 3 && countsFrom(0)) || (names.length >= 6 && countsFrom(1));
}

/** A name without its case and its choice of word separator. */
function fold(name: string): string {
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_]+/g, " ");
}

/** The first column of that name, or else the first whose name is the same once folded. */
export function findNamed(columns: readonly Column[], name: string): Column | undefined {
  const folded = fold(name);
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name !== undefined && fold(column.name) === folded)
  );
}

/** The column for each name, where there is one. A column is used once, so repeated names pair up in order. */
export function findEachNamed(columns: readonly Column[], names: readonly string[]): (Column | undefined)[] {
  const unused = new Map(names.map((name): [string, Column[]] => [fold(name), []]));
  for (const column of columns) unused.get(fold(column.name ?? ""))?.push(column);
  return names.map((name) => {
    const alike = unused.get(fold(name)) ?? [];
    const column = findNamed(alike, name);
    if (column) alike.splice(alike.indexOf(column), 1);
    return column;
  });
}

function findByPosition(columns: readonly Column[], position: string): Column | undefined {
  if (position === "first") return columns[0];
  if (position === "last") return columns.at(-1);
  return /^\d+$/.test(position) ? columns[Number(position) - 1] : undefined;
}

/** The column that the user means by a name, "first", "last" or a position counted from 1. */
export function resolveColumn(
  file: DataFile,
  columns: readonly Column[],
  wanted: string | number,
  flag: string,
): Column {
  const named = typeof wanted === "string" ? findNamed(columns, wanted) : undefined;
  if (named && columns.some((other) => other !== named && other.name === named.name)) {
    throw file.error(`several columns are named ${show(wanted)}. Give ${flag} a position.`, "INVALID_OPTION");
  }
  const column = named ?? findByPosition(columns, String(wanted));
  if (column) return column;

  const names = columns.flatMap(({ name }) => name ?? []);
  const known = names.length > 0 ? `: ${listSome(names.map(show))}` : ", without names";
  const hint = /^\d+$/.test(String(wanted)) ? "" : suggestion(String(wanted), names);
  throw file.error(
    `there is no column ${show(wanted)} for ${flag}. It has ${count(columns.length, "column")}${known}.${hint}`,
    "INVALID_OPTION",
  );
}
