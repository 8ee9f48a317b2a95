// Finding the samples of a data file in a sample sheet, or in another view. Programs respell names on the way.
import type { SampleSheet, SheetColumn } from "../dataset.js";
import { isIndexName, isSampleName } from "../vocabulary.js";

const EXTENSIONS =
  /(\.(sorted|bam|sam|cram|cel|fastq|fq|gz|raw|mz(x?ml)|cdf|d|wiff|csv|tsv|txt|dpt|spc|png|jpe?g|tiff?|pgm|bmp|gif))+$/i;

/** Without case or the choice of separator, and without the X that R puts before a digit. 007 is 7, as in a spreadsheet. */
function fold(id: string): string {
  const words = id
    .normalize("NFKC")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}+]+/gu, " ");
  return words
    .trim()
    .replace(/^x(?=\d)/, "")
    .replace(/^0+(?=\d+$)/, "");
}

const asFile = (id: string) => fold(id.replace(/^.*[/\\]/, "").replace(EXTENSIONS, ""));

function indexBy(keys: readonly string[], rows: Iterable<number>, spelling: (id: string) => string) {
  const index = new Map<string, number[]>();
  for (const row of rows) {
    const key = spelling(keys[row]);
    if (key !== "") index.get(key)?.push(row) ?? index.set(key, [row]);
  }
  return index;
}

/** The rows of the longest key that stands whole within the id, as M1_1 does in M1_1_MSS. None, if two are as long. */
function findWithin(id: string, index: ReadonlyMap<string, number[]>): number[] {
  const words = fold(id).split(" ").slice(0, 16);
  for (let length = words.length - 1; length > 0; length--) {
    const parts = words.slice(length - 1).map((_, at) => words.slice(at, at + length).join(" "));
    // A bare number turns up in too many names.
    const found = [...new Set(parts)].filter((part) => /\p{L}/u.test(part) && index.has(part));
    if (found.length > 0) return found.length === 1 ? (index.get(found[0]) ?? []) : [];
  }
  return [];
}

export interface Matching {
  /** For each id, the rows of the keys that name it: as a rule, one. */
  readonly rows: readonly (readonly number[])[];
  /** An id that was found only as a part of a longer name, if any was. */
  readonly partial?: number;
}

/** By exact spelling first, and then by ever looser ones among the keys that are left. */
export function matchIds(ids: readonly string[], keys: readonly string[]): Matching {
  if (ids.length === keys.length && ids.every((id, row) => id === keys[row]))
    return { rows: ids.map((_, row) => [row]) };
  let rows: number[][] = ids.map(() => []);
  const unused = () => {
    const used = new Set(rows.flat());
    return [...keys.keys()].filter((row) => !used.has(row));
  };
  for (const spelling of [(id: string) => id.normalize(), fold, asFile]) {
    const index = indexBy(keys, unused(), spelling);
    if (index.size > 0)
      rows = rows.map((found, at) => (found.length > 0 ? found : (index.get(spelling(ids[at])) ?? [])));
  }
  if (rows.some((found) => found.length > 0)) return { rows };
  const index = indexBy(keys, keys.keys(), asFile);
  rows = ids.map((id) => findWithin(id, index));
  const partial = rows.findIndex((found) => found.length > 0);
  return partial < 0 ? { rows } : { rows, partial };
}

/** 0, 1, 2, ... or 1, 2, 3, ...: two files that both count their rows agree by accident. */
export const isCount = (ids: readonly string[]) =>
  [0, 1].some((start) => ids.every((id, row) => id === String(start + row)));

export interface Match extends Matching {
  readonly column: SheetColumn;
  /** Which list of ids was found in it. */
  readonly list: number;
  /** How many different rows of the sheet were found. */
  readonly found: number;
}

/** The column of the sheet that best names the samples by one of their `lists` of ids, if any names enough of them. */
export function bestMatch(
  sheet: SampleSheet,
  lists: readonly (readonly string[])[],
  key?: SheetColumn,
): Match | undefined {
  const isKey = ({ cells, name }: SheetColumn) => isIndexName(name) || new Set(cells).size > cells.length / 2;
  const keys = key ? [key] : sheet.columns.length > 1 ? sheet.columns.filter(isKey) : [];
  const matches = lists.flatMap((ids, list) =>
    keys.flatMap((column) => {
      const matching = matchIds(ids, column.cells);
      const found = new Set(matching.rows.flatMap((rows) => rows.slice(0, 1))).size;
      const isNamed = column === key || isIndexName(column.name) || isSampleName(column.name);
      const isNumeric = column.cells.every((cell) => /^\d*$/.test(cell));
      // A column of ages holds some of the numbers 1 to n, too.
      if (isNumeric && !isNamed && column !== sheet.columns[0]) return [];
      const fewest = isNumeric && !key ? Math.min(new Set(ids).size, new Set(column.cells).size) / 2 : 0;
      const isCoincidence = isCount(ids) && isCount(column.cells) && !key;
      return found > Math.max(fewest, 1) || found === ids.length
        ? [{ ...matching, column, list, found, isCoincidence }]
        : [];
    }),
  );
  const isLoose = ({ partial }: Matching) => Number(partial !== undefined);
  const [best] = matches.sort(
    (a, b) => Number(a.isCoincidence) - Number(b.isCoincidence) || b.found - a.found || isLoose(a) - isLoose(b),
  );
  const hasNames = (ids: readonly string[]) => !isCount(ids) && ids.some((id) => /\p{L}/u.test(id));
  // Running numbers must not join two files whose real ids disagree.
  return best?.isCoincidence && lists.some(hasNames) && keys.some(({ cells }) => hasNames(cells)) ? undefined : best;
}
