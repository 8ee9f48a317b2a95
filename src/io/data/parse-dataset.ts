import { SubspaceError, show } from "../../core/errors.js";
import { DataFile } from "./data-file.js";
import type { AnnotatedDataset, Draft, ReadOptions } from "./dataset.js";
import { FORMATS_READ, type LoadedFormat, type ReadFormat, recogniseFormat } from "./formats.js";
import { checkOptionsApply, checkReadOptions } from "./read-options.js";
import { annotate } from "./samples/annotate.js";

/** As in a zip archive of one gzip file. */
const MAX_WRAPPINGS = 2;

/**
 * Reads samples and labels from the bytes of a data file. The format is recognised by content, and
 * `name` is what messages call the file.
 *
 * @example
 * const { X, y } = parseDataset(new Uint8Array(await upload.arrayBuffer()), { name: upload.name });
 */
export function parseDataset(bytes: Uint8Array, options: ReadOptions & { name?: string } = {}): AnnotatedDataset {
  if (!ArrayBuffer.isView(bytes)) {
    throw new SubspaceError("INVALID_INPUT", `parseDataset takes a file's bytes as a Uint8Array, not ${show(bytes)}.`);
  }
  const { name = "The data file", ...readOptions } = options;
  const file = new DataFile(name, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength), readOptions);
  return annotate(parseFile(file));
}

/** The file inside any wrappings, and its format. */
function unwrap(file: DataFile, wrappings = 0): { file: DataFile; format: ReadFormat | LoadedFormat } {
  checkReadOptions(file.options);
  if (file.size === 0) throw file.error("it is empty.");
  const format = recogniseFormat(file);
  if ("remedy" in format) {
    throw file.error(`it appears to be ${format.description}. ${format.remedy} The formats read are ${FORMATS_READ}.`);
  }
  if ("unpack" in format) {
    if (wrappings === MAX_WRAPPINGS) throw file.error("it is packed more than twice. Unpack it first.");
    return unwrap(format.unpack(file), wrappings + 1);
  }
  checkOptionsApply(file, format.options, format.description);
  return { file, format };
}

function described(draft: Draft, file: DataFile, { description }: ReadFormat | LoadedFormat): Draft {
  return { ...draft, warnings: file.warnings, reading: { format: description, ...file.dialect, ...draft.reading } };
}

export function parseFile(packed: DataFile): Draft {
  const { file, format } = unwrap(packed);
  if ("read" in format) return described(format.read(file), file, format);
  throw file.error(
    `it is ${format.description}, whose reader is loaded on demand. Use openDataset or readDataset.`,
    "UNSUPPORTED",
  );
}

/** `parseFile` for every format. */
export async function parseFileAsync(packed: DataFile): Promise<Draft> {
  const { file, format } = unwrap(packed);
  return described("read" in format ? format.read(file) : await format.readLater(file), file, format);
}
