// The tables `obs` and `var` of an AnnData file, in each of the layouts that anndata has written.
import type { Label } from "../../../core/labels.js";
import { checkValueCount } from "../limits.js";
import type { Hdf5File } from "./hdf5-file.js";
import type { Values } from "./values.js";

type Column = (Label | null)[];

export interface DataFrame {
  readonly index: string[] | undefined;
  readonly columns: Record<string, Column>;
}

function toColumn(values: Values): Column {
  // Adding 0 turns -0 into 0.
  const toCell = (value: Label) =>
    typeof value === "string" ? value || null : Number.isFinite(value) ? value + 0 : null;
  return Array.from<Label, Label | null>(values, toCell);
}

/** With `categoriesPath`, the values are positions in that list, and -1 is missing. */
function decodeColumn(hdf5: Hdf5File, values: Values | undefined, categoriesPath: string): Column | undefined {
  if (!values || !hdf5.kindOf(categoriesPath)) return values && toColumn(values);
  const categories = readColumn(hdf5, categoriesPath) ?? [];
  return Array.from<Label, Label | null>(values, (code) => {
    const category = code === -1 ? null : categories[Number(code)];
    if (category === undefined) throw hdf5.damaged(`${categoriesPath} has no entry ${code}`);
    return category;
  });
}

function readColumn(hdf5: Hdf5File, path: string): Column | undefined {
  const has = (part: string) => hdf5.kindOf(`${path}/${part}`) === "dataset";
  if (hdf5.kindOf(path) === "dataset") {
    // anndata 0.7 kept the categories beside the columns.
    return decodeColumn(hdf5, hdf5.list(path), path.replace(/[^/]*$/, "__categories/$&"));
  }
  if (has("codes")) return decodeColumn(hdf5, hdf5.list(`${path}/codes`), `${path}/categories`);
  if (!has("values") || !has("mask")) return undefined;
  const [values, mask] = [hdf5.list(`${path}/values`), hdf5.numbers(`${path}/mask`)];
  return values && toColumn(values).map((value, at) => (mask[at] ? null : value));
}

/** The columns by name, with the index first. */
function readColumns(hdf5: Hdf5File, path: string, length: number): [string, Column | undefined][] {
  if (hdf5.kindOf(path) === "dataset") {
    // Before 0.7, a table was a list of records.
    const fields = [...hdf5.fields(path)];
    return fields.map(([name, values]) => [name, decodeColumn(hdf5, values, `uns/${name}_categories`)]);
  }
  const [index = "_index"] = hdf5.attribute(path, "_index");
  const names = [...new Set([index, ...hdf5.attribute(path, "column-order"), ...hdf5.namesIn(path)])].map(String);
  checkValueCount(hdf5.file, length, names.length);
  return names.map((name) => [name, readColumn(hdf5, `${path}/${name}`)]);
}

/** A table that must have `length` rows. One that is absent is empty. */
export function readDataFrame(hdf5: Hdf5File, path: string, length: number): DataFrame {
  const all = hdf5.kindOf(path) ? readColumns(hdf5, path, length) : [];
  for (const [name, column] of all) {
    if (column && column.length !== length) {
      throw hdf5.damaged(`${path}/${name} has ${column.length} values where the matrix needs ${length}`);
    }
  }
  const [first, ...others] = all;
  return {
    index: first?.[1]?.map((name) => String(name ?? "")),
    columns: Object.fromEntries(others.flatMap(([name, column]) => (column ? [[name, column]] : []))),
  };
}
