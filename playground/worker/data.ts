import { type Dataset, type ModelNotes, parseDataset, type ReadOptions } from "subspace-learn";
import type { Source } from "../protocol.js";

let latest: { id: number; dataset: Dataset } | undefined;

export async function parse({ file, options }: Source, more: ReadOptions = {}): Promise<Dataset> {
  return parseDataset(new Uint8Array(await file.arrayBuffer()), { ...options, ...more, name: file.name });
}

export async function read(source: Source): Promise<Dataset> {
  if (latest?.id !== source.id) latest = { id: source.id, dataset: await parse(source) };
  return latest.dataset;
}

export const count = (amount: number, one: string, many = `${one}s`) => `${amount} ${amount === 1 ? one : many}`;

export function sizeOf({ X, y }: Dataset): string {
  return `${count(X.rows, "row")}, ${count(X.cols, "feature")}, ${count(new Set(y).size, "class", "classes")}`;
}

export function cleaningOf({ X, categories = [] }: Dataset): { impute: boolean; categorical: number[] } {
  return {
    impute: X.data.some(Number.isNaN),
    categorical: [...categories.keys()].filter((column) => categories[column]),
  };
}

/** What lets a later file be read like this one. */
export const notesOf = ({ featureNames, labelName, categories }: Dataset): ModelNotes => ({
  featureNames,
  labelName,
  categories,
});

export const pictureOptions = ({ file }: Source, { featureNames }: Dataset) =>
  ({ featureNames, pixelOrder: /\.mat(\.gz)?$/i.test(file.name) ? "columns" : "rows" }) as const;

export const stemOf = ({ name }: File) => name.replace(/(\.\w+)?(\.gz)?$/, "");

export async function describeData(source: Source): Promise<{ size: string; notes: string[] }> {
  const dataset = await read(source);
  const { impute, categorical } = cleaningOf(dataset);
  const notes = [...dataset.notes];
  if (dataset.test) notes.push("Only the training rows are used here.");
  if (impute) notes.push("Missing values will be imputed from the training rows.");
  if (categorical.length > 0)
    notes.push(`${count(categorical.length, "column")} of categories will be one-hot encoded.`);
  return { size: sizeOf(dataset), notes };
}
