// From what a user or a model calls a column to the column.
import { count, show, suggestion } from "../../core/errors.js";
import { type DataFile, listSome } from "./data-file.js";
import { countsTheColumns, valueOfName } from "./vocabulary.js";

export interface Named {
  readonly name: string | undefined;
}

/** A name without its case and its choice of word separator. Names that are numbers go by value. */
export function fold(name: string): string {
  const value = valueOfName(name);
  if (!Number.isNaN(value)) return String(value);
  return name
    .normalize()
    .toLowerCase()
    .replace(/[\s_]+/g, " ");
}

/** The first column of that name, or else the first whose name is the same once folded. */
export function findNamed<Column extends Named>(columns: readonly Column[], name: string): Column | undefined {
  const folded = fold(name);
  return (
    columns.find((column) => column.name === name) ??
    columns.find((column) => column.name !== undefined && fold(column.name) === folded)
  );
}

/** The column for each name, where there is one. A column is used once, so repeated names pair up in order. */
export function findEachNamed<Column extends Named>(
  columns: readonly Column[],
  names: readonly string[],
): (Column | undefined)[] {
  const unused = new Map(names.map((name): [string, Column[]] => [fold(name), []]));
  for (const column of columns) unused.get(fold(column.name ?? ""))?.push(column);
  return names.map((name) => {
    const alike = unused.get(fold(name)) ?? [];
    const column = findNamed(alike, name);
    if (column) alike.splice(alike.indexOf(column), 1);
    return column;
  });
}

/** The column that is meant by a name, "first", "last" or a position counted from 1, if there is one. */
export function findColumn<Column extends Named>(
  columns: readonly Column[],
  wanted: string | number,
): Column | undefined {
  const text = String(wanted);
  // "3" is a position before it is the value of a name such as X3.
  const isPosition = /^\d+$/.test(text) && Number(text) <= columns.length;
  const find = () => (isPosition ? columns.find(({ name }) => name === text) : findNamed(columns, text));
  const named = typeof wanted === "string" ? find() : undefined;
  if (named || isPosition) return named ?? columns[Number(text) - 1];
  return text === "first" ? columns[0] : text === "last" ? columns.at(-1) : undefined;
}

function listNames(names: readonly string[]): string {
  return names.length > 0 ? `: ${listSome(names.map(show))}` : ", without names";
}

/** `findColumn`, for the value of a flag. */
export function resolveColumn<Column extends Named>(
  file: DataFile,
  columns: readonly Column[],
  wanted: string | number,
  flag: string,
): Column {
  const column = findColumn(columns, wanted);
  const isByName = column?.name !== undefined && typeof wanted === "string" && fold(column.name) === fold(wanted);
  if (isByName && columns.some((other) => other !== column && other.name === column.name)) {
    throw file.error(`several columns are named ${show(wanted)}. Give ${flag} a position.`, "INVALID_OPTION");
  }
  if (column) return column;

  const namesOf = (list: readonly Named[]) => list.flatMap(({ name }) => name ?? []);
  const sheet = file.sampleSheet;
  const [names, inSheet] = [namesOf(columns), namesOf(sheet?.columns ?? [])];
  const elsewhere = sheet ? ` ${sheet.name} has ${count(sheet.columns.length, "column")}${listNames(inSheet)}.` : "";
  const hint = /^\d+$/.test(String(wanted)) ? "" : suggestion(String(wanted), [...inSheet, ...names]);
  throw file.error(
    `there is no column ${show(wanted)} for ${flag}. It has ${count(columns.length, "column")}${listNames(names)}.${elsewhere}${hint}`,
    "INVALID_OPTION",
  );
}

/** The columns of "FIRST:LAST". Under a header of numbers, such as wavelengths, they are those between two values. */
export function resolveRange<Column extends Named>(
  file: DataFile,
  columns: readonly Column[],
  range: string,
): Column[] {
  // A name may itself hold a colon, as the lipid PC 16:0 does.
  const cuts = [...range.matchAll(/:/g)].map(({ index }) => [range.slice(0, index), range.slice(index + 1)]);
  const ends = cuts.find((pair) => pair.every((end) => findColumn(columns, end))) ?? cuts[0];
  const [low, high] = ends.map((end) => (end.startsWith("X") ? Number.NaN : valueOfName(end))).sort((a, b) => a - b);
  const axis = columns.filter(({ name }) => !Number.isNaN(valueOfName(name)));
  const isAxis = axis.length > columns.length / 2 && !countsTheColumns(axis.map(({ name = "" }) => fold(name)));
  if (isAxis && high >= low) {
    const within = axis.filter(({ name }) => valueOfName(name) >= low && valueOfName(name) <= high);
    if (within.length > 0) return within;
    const span = `${axis[0].name} to ${axis[axis.length - 1].name}`;
    throw file.error(`its features run from ${span}, so --features ${range} holds none.`, "INVALID_OPTION");
  }
  const [first, last] = ends.map((end) => columns.indexOf(resolveColumn(file, columns, end, "--features")));
  if (first <= last) return columns.slice(first, last + 1);
  throw file.error(`in --features ${range}, the last column comes before the first.`, "INVALID_OPTION");
}
