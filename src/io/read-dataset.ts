import { count, SubspaceError } from "../core/errors.js";
import { DataFile } from "./data/data-file.js";
import type { AnnotatedDataset, Draft, ReadOptions, SampleSheet } from "./data/dataset.js";
import { readNpyLabels } from "./data/numpy/read-numpy.js";
import { noLabelFile, parseFileAsync, parseSampleSheet } from "./data/parse-dataset.js";
import { checkReadOptions } from "./data/read-options.js";
import { annotate } from "./data/samples/annotate.js";
import { decodeText } from "./data/text.js";
import { checkPath, kindAt, nameOf, readBytes, STANDARD_INPUT } from "./files.js";
import { type ForModel, readFor } from "./for-model.js";
import { hasImageName, hasImageSignature } from "./images/decode.js";
import { contentOf } from "./open-dataset.js";
import { withDataFile } from "./open-file.js";
import { readCameras, readFolder, readLoneImage } from "./read-folder.js";

/**
 * Reads samples and labels from a data file ("-" is standard input), from a folder, or from a list of camera folders.
 * Every guess that it makes is listed in `notes`, and what could make a score untrue in `warnings`. With `for`, the
 * rows are made ready for a saved model, as in `subspace predict`.
 *
 * @example
 * const { X, y, ids } = await readDataset("counts.csv", { labels: "samples.csv", label: "treatment" });
 * const { X, y, domains } = await readDataset(["cam_a", "cam_b"], { size: [128, 48] });
 */
export async function readDataset(
  source: string | URL | readonly (string | URL)[],
  options: ReadOptions & ForModel = {},
): Promise<AnnotatedDataset> {
  const paths = [source].flat().map((path) => checkPath(path, "readDataset"));
  if (paths.length === 0) throw new SubspaceError("INVALID_INPUT", "The list of camera folders is empty.");
  return readFor(options, async (reading) => {
    const sheet = await readLabels(reading);
    const draft = await (Array.isArray(source)
      ? withSheet(reading, sheet, (own) => readCameras(paths, own))
      : readDraft(paths[0], reading, sheet));
    return annotate(paths.map(nameOf).join(", "), reading, draft);
  });
}

/** The sheet in the file that `labels` names. A name that is no file's is left for a workbook to find. */
export async function readLabels(options: ReadOptions): Promise<SampleSheet | undefined> {
  checkReadOptions(options);
  const { labels } = options;
  if (typeof labels === "object") return parseSampleSheet(await contentOf(labels), options);
  if (labels === undefined || (labels !== STANDARD_INPUT && (await kindAt(labels)) === "missing")) return undefined;
  return parseSampleSheet({ name: nameOf(labels), bytes: await readBytes(labels) }, options);
}

/** Folders and images have no columns, so whatever the options name is in the sheet. */
async function withSheet(
  options: ReadOptions,
  sampleSheet: SampleSheet | undefined,
  read: (options: ReadOptions) => Promise<Draft>,
): Promise<Draft> {
  if (sampleSheet) return { ...(await read({ ...options, label: false })), sampleSheet };
  if (typeof options.labels === "string") throw noLabelFile(options.labels);
  return read(options);
}

export async function readDraft(path: string, options: ReadOptions, sheet: SampleSheet | undefined): Promise<Draft> {
  if ((await kindAt(path)) === "folder") return withSheet(options, sheet, (own) => readFolder(path, own));
  if (!isLabelFile(options.y)) return readFile(path, options, sheet);
  return withLabelsFrom(options.y, await readFile(path, { ...options, y: undefined, label: false }, sheet));
}

function readFile(path: string, options: ReadOptions, sheet: SampleSheet | undefined): Promise<Draft> {
  return withDataFile(path, options, (file) =>
    hasImageName(path) || hasImageSignature(file.bytes)
      ? withSheet(options, sheet, (own) => readLoneImage(path, own))
      : parseFileAsync(file, sheet),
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
