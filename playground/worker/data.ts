import {
  type Dataset,
  type Label,
  loadWithNotes,
  openDataset,
  Pipeline,
  type PreparedData,
  type PrepareOptions,
  prepareData,
  type SavedModel,
} from "subspace-learn";
import type { Source } from "../protocol.js";

let latest: { id: number; dataset: Dataset } | undefined;

/** A source that is read for a model gets a new id when the model changes. */
export async function read({ id, file, options }: Source, saved?: SavedModel): Promise<Dataset> {
  if (latest?.id === id) return latest.dataset;
  // So that two large tables are not held at once.
  latest = undefined;
  latest = { id, dataset: await openDataset(file, { ...options, for: saved }) };
  return latest.dataset;
}

export const prepare = async (source: Source, options: PrepareOptions = {}): Promise<PreparedData> =>
  prepareData(await read(source), { ...options, groups: source.groups });

export async function loadModel(file: File): Promise<SavedModel<Pipeline>> {
  const { model, notes } = loadWithNotes(await file.arrayBuffer());
  return { model: new Pipeline([model]), notes };
}

export const count = (amount: number, one: string, many = `${one}s`) => `${amount} ${amount === 1 ? one : many}`;

export function sizeOf({ X, y }: Dataset): string {
  const classes = y.length > 0 ? count(new Set(y).size, "class", "classes") : "no labels";
  return `${count(X.rows, "sample")}, ${count(X.cols, "feature")}, ${classes}`;
}

export function sizesOf(labels: readonly Label[]): Map<Label, number> {
  const sizes = new Map<Label, number>();
  for (const label of labels) sizes.set(label, (sizes.get(label) ?? 0) + 1);
  return sizes;
}

export const stemOf = ({ name }: File) => name.replace(/(\.\w+)?(\.gz)?$/, "");
