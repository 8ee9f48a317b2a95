import { type Dataset, openDataset, type PreparedData, prepareData, type SavedModel } from "subspace-learn";
import type { Source } from "../protocol.js";

let latest: { id: number; dataset: Dataset } | undefined;

export const open = ({ file, options }: Source, saved?: SavedModel) => openDataset(file, { ...options, for: saved });

export async function read(source: Source): Promise<Dataset> {
  if (latest?.id !== source.id) latest = { id: source.id, dataset: await open(source) };
  return latest.dataset;
}

export const prepare = async (source: Source, folds?: number): Promise<PreparedData> =>
  prepareData(await read(source), { folds });

export const count = (amount: number, one: string, many = `${one}s`) => `${amount} ${amount === 1 ? one : many}`;

export function sizeOf({ X, y }: Dataset): string {
  return `${count(X.rows, "row")}, ${count(X.cols, "feature")}, ${count(new Set(y).size, "class", "classes")}`;
}

export const pictureOptions = ({ file }: Source, { featureNames }: Dataset) =>
  ({ featureNames, pixelOrder: /\.mat(\.gz)?$/i.test(file.name) ? "columns" : "rows" }) as const;

export const stemOf = ({ name }: File) => name.replace(/(\.\w+)?(\.gz)?$/, "");

export async function describeData(source: Source): Promise<{ size: string; notes: string[]; warnings: string[] }> {
  const { dataset, remarks, audit } = await prepare(source);
  const missing = dataset.y.length === 0 && dataset.whyNoLabels;
  if (missing) throw new Error(missing);
  const split = dataset.test ? ["Only the training rows are used here."] : [];
  return { size: sizeOf(dataset), notes: [...dataset.notes, ...split, ...remarks], warnings: audit.warnings };
}
