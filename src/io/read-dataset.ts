import { count, SubspaceError } from "../core/errors.js";
import { DataFile } from "./data/data-file.js";
import type { Dataset, ReadOptions } from "./data/dataset.js";
import { readNpyLabels } from "./data/numpy/read-numpy.js";
import { parseDataset } from "./data/parse-dataset.js";
import { decodeText } from "./data/text.js";
import { checkPath, kindAt, nameOf, readBytes } from "./files.js";
import { hasImageName, hasImageSignature } from "./images/decode.js";
import { readImageDataset } from "./images/image-dataset.js";
import { readLargeTable } from "./large-table.js";

/**
 * Reads samples and labels from a data file ("-" is standard input), from a folder of images, or from a list of camera
 * folders. Every guess that it makes is listed in `notes`.
 *
 * @example
 * const { X, y } = await readDataset("faces.mat");
 * const { X, y, domains } = await readDataset(["cam_a", "cam_b"], { size: [128, 48] });
 */
export async function readDataset(
  source: string | URL | readonly (string | URL)[],
  options: ReadOptions = {},
): Promise<Dataset> {
  if (Array.isArray(source)) {
    if (source.length === 0) throw new SubspaceError("INVALID_INPUT", "The list of camera folders is empty.");
    return readImageDataset({ cameras: source.map((folder) => checkPath(folder, "readDataset")) }, options);
  }
  const path = checkPath(source, "readDataset");
  if ((await kindAt(path)) === "folder") return readImageDataset({ folder: path }, options);
  if (!isLabelFile(options.y)) return readFile(path, options);
  return withLabelsFrom(options.y, await readFile(path, { ...options, y: undefined, label: false }));
}

async function readFile(path: string, options: ReadOptions): Promise<Dataset> {
  const large = readLargeTable(path, options);
  if (large) return large;
  const bytes = await readBytes(path);
  if (hasImageName(path) || hasImageSignature(bytes)) return readImageDataset({ image: path }, options);
  return parseDataset(bytes, { ...options, name: nameOf(path) });
}

/** Whether the option `y` is a path, and not the name of a variable. */
export const isLabelFile = (y: unknown): y is string => typeof y === "string" && /\.npy$/i.test(y);

async function withLabelsFrom(path: string, dataset: Dataset): Promise<Dataset> {
  const y = readNpyLabels(new DataFile(path, await readBytes(path), {}));
  if (y.length === dataset.X.rows) return { ...dataset, y, test: undefined };
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `The data has ${count(dataset.X.rows, "row")}, but ${path} has ${count(y.length, "label")} (--samples).`,
  );
}

/** A text file in any encoding that a data file may have. */
export async function readText(path: string): Promise<string> {
  return decodeText(new DataFile(path, await readBytes(path), {}));
}

/** The lines of a text file that are not blank, trimmed. */
export async function readList(path: string): Promise<string[]> {
  const lines = (await readText(path)).split("\n");
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}
