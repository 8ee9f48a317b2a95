import { SubspaceError, show } from "../../core/errors.js";
import { DataFile } from "./data-file.js";
import type { Dataset, ReadOptions } from "./dataset.js";
import { FORMATS_READ, recogniseFormat } from "./formats.js";
import { checkOptionsApply, checkReadOptions } from "./read-options.js";

/** As in a zip archive of one gzip file. */
const MAX_WRAPPINGS = 2;

/**
 * Reads samples and labels from the bytes of a data file. The format is recognised by content, and
 * `name` is what messages call the file.
 *
 * @example
 * const { X, y } = parseDataset(new Uint8Array(await upload.arrayBuffer()), { name: upload.name });
 */
export function parseDataset(bytes: Uint8Array, options: ReadOptions & { name?: string } = {}): Dataset {
  if (!ArrayBuffer.isView(bytes)) {
    throw new SubspaceError("INVALID_INPUT", `parseDataset takes a file's bytes as a Uint8Array, not ${show(bytes)}.`);
  }
  const { name = "The data file", ...readOptions } = options;
  return parseFile(new DataFile(name, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength), readOptions));
}

export function parseFile(file: DataFile, wrappings = 0): Dataset {
  checkReadOptions(file.options);
  if (file.size === 0) throw file.error("it is empty.");
  const format = recogniseFormat(file);
  if ("remedy" in format) {
    throw file.error(`it appears to be ${format.description}. ${format.remedy} The formats read are ${FORMATS_READ}.`);
  }
  if ("unpack" in format) {
    if (wrappings === MAX_WRAPPINGS) throw file.error("it is packed more than twice. Unpack it first.");
    return parseFile(format.unpack(file), wrappings + 1);
  }
  checkOptionsApply(file, format.options, format.description);
  const dataset = format.read(file);
  return { ...dataset, reading: { format: format.description, ...file.dialect, ...dataset.reading } };
}
