import { fileURLToPath } from "node:url";
import { SubspaceError, show } from "../core/errors.js";
import { DataFile } from "./data/data-file.js";
import type { Dataset, ReadOptions } from "./data/dataset.js";
import { parseDataset } from "./data/parse-dataset.js";
import { decodeText } from "./data/text.js";
import { readBytes } from "./files.js";

/**
 * Reads samples and labels from a CSV, ARFF or MATLAB file. Every guess that it makes is listed in `notes`.
 *
 * @example
 * const { X, y } = await readDataset("faces.mat");
 */
export async function readDataset(path: string | URL, options: ReadOptions = {}): Promise<Dataset> {
  if (typeof path !== "string" && !(path instanceof URL)) {
    throw new SubspaceError("INVALID_INPUT", `readDataset takes a path or a file URL, not ${show(path)}.`);
  }
  const bytes = await readBytes(path);
  return parseDataset(bytes, { ...options, name: path instanceof URL ? fileURLToPath(path) : path });
}

/** The lines of a text file that are not blank, trimmed. */
export async function readList(path: string): Promise<string[]> {
  const lines = decodeText(new DataFile(path, await readBytes(path), {})).split("\n");
  return lines.map((line) => line.trim()).filter((line) => line !== "");
}
