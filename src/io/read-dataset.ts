import { count, SubspaceError } from "../core/errors.js";
import { DataFile } from "./data/data-file.js";
import type { AnnotatedDataset, Draft, ReadOptions } from "./data/dataset.js";
import { readNpyLabels } from "./data/numpy/read-numpy.js";
import { parseFileAsync } from "./data/parse-dataset.js";
import { annotate } from "./data/samples/annotate.js";
import { decodeText } from "./data/text.js";
import { checkPath, kindAt, readBytes } from "./files.js";
import { hasImageName, hasImageSignature } from "./images/decode.js";
import { withDataFile } from "./open-file.js";
import { readCameras, readFolder, readLoneImage } from "./read-folder.js";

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
): Promise<AnnotatedDataset> {
  return annotate(await readDraft(source, options));
}

async function readDraft(source: string | URL | readonly (string | URL)[], options: ReadOptions): Promise<Draft> {
  if (Array.isArray(source)) {
    if (source.length === 0) throw new SubspaceError("INVALID_INPUT", "The list of camera folders is empty.");
    return readCameras(
      source.map((folder) => checkPath(folder, "readDataset")),
      options,
    );
  }
  const path = checkPath(source, "readDataset");
  if ((await kindAt(path)) === "folder") return readFolder(path, options);
  if (!isLabelFile(options.y)) return readFile(path, options);
  return withLabelsFrom(options.y, await readFile(path, { ...options, y: undefined, label: false }));
}

function readFile(path: string, options: ReadOptions): Promise<Draft> {
  return withDataFile(path, options, (file) =>
    hasImageName(path) || hasImageSignature(file.bytes) ? readLoneImage(path, options) : parseFileAsync(file),
  );
}

/** Whether the option `y` is a path, and not the name of a variable. */
export const isLabelFile = (y: unknown): y is string => typeof y === "string" && /\.npy$/i.test(y);

async function withLabelsFrom(path: string, dataset: Draft): Promise<Draft> {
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
