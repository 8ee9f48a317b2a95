// From two folders, --repeats and --splits to the images that train, probe and form the gallery.
import { realpathSync } from "node:fs";
import { count, SubspaceError } from "../../core/errors.js";
import { identitySplits, type Split } from "../../evaluation/splits.js";
import type { Dataset, ImageOptions } from "../../io/data/dataset.js";
import { naturalOrder } from "../../io/folders/listing.js";
import { readDataset } from "../../io/read-dataset.js";
import { readSplits } from "../../io/read-splits.js";
import { usageError } from "../flags.js";
import { note } from "../output.js";

export interface TrialFlags {
  repeats?: number;
  splits?: string;
  seed: number;
}

/** Rows of the data set. */
export interface Trial {
  readonly train: readonly number[];
  readonly probes: readonly number[];
  readonly gallery: readonly number[];
}

/** The rows among `rows` that come from the probe folder, which was read first, and the others. */
export function byFolder({ domains = [] }: Dataset, rows: readonly number[]): Omit<Trial, "train"> {
  const isProbe = (row: number) => domains[row] === domains[0];
  return { probes: rows.filter(isProbe), gallery: rows.filter((row) => !isProbe(row)) };
}

function countShared({ y }: Dataset, { probes, gallery }: Omit<Trial, "train">): number {
  const known = new Set(gallery.map((row) => y[row]));
  return new Set(probes.map((row) => y[row]).filter((label) => known.has(label))).size;
}

export async function readCameras(probes: string, gallery: string, { size, color }: ImageOptions): Promise<Dataset> {
  const dataset = await readDataset([probes, gallery], { size, color });
  if (realpathSync(probes) === realpathSync(gallery)) {
    throw usageError("The probes and the gallery are one folder, so each probe would find itself. Give two.");
  }
  for (const guess of dataset.notes) note(guess);
  const shared = countShared(dataset, byFolder(dataset, [...dataset.y.keys()]));
  if (shared === 0) {
    throw new SubspaceError(
      "INVALID_DATA_FILE",
      `${probes} and ${gallery} have no identity in common. An image's identity is the name of its subfolder, or ` +
        'else its own name up to the first "_" or ".".',
    );
  }
  const alone = new Set(dataset.y).size - shared;
  if (alone > 0)
    note(`${count(alone, "identity is", "identities are")} in one folder only. Probes without a match are not scored.`);
  return dataset;
}

async function splitsFromFile(path: string, { y }: Dataset, repeats: number | undefined): Promise<Split[]> {
  const identities = [...new Set(y)].sort((a, b) => naturalOrder(String(a), String(b)));
  const partitions = await readSplits(path, identities.length, "identities");
  if ((repeats ?? 0) > partitions.length) {
    throw usageError(`--repeats is ${repeats}, but ${path} has ${count(partitions.length, "split")}.`);
  }
  const rowsOf = (positions: readonly number[]) => {
    const chosen = new Set(positions.map((position) => identities[position]));
    return [...y.keys()].filter((row) => chosen.has(y[row]));
  };
  return partitions.slice(0, repeats).map(({ train, test }) => ({ train: rowsOf(train), test: rowsOf(test) }));
}

export async function readTrials(dataset: Dataset, { repeats, splits: path, seed }: TrialFlags): Promise<Trial[]> {
  if (repeats === 0) return [];
  const splits =
    path === undefined ? identitySplits(dataset.y, { repeats, seed }) : await splitsFromFile(path, dataset, repeats);
  const trials = splits.map(({ train, test }) => ({ train, ...byFolder(dataset, test) }));
  const emptyTrial = trials.findIndex((trial) => countShared(dataset, trial) === 0);
  if (emptyTrial < 0) return trials;
  throw new SubspaceError(
    "DEGENERATE_DATA",
    `Split ${emptyTrial + 1} tests no identity that is in both folders. Add identities, or choose them with --splits.`,
  );
}
