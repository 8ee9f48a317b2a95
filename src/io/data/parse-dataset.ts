import { TextDecoder } from "../../backend/globals.js";
import { SubspaceError, show } from "../../core/errors.js";
import { DataFile } from "./data-file.js";
import type { AnnotatedDataset, Draft, NamedBytes, ReadOptions, SampleSheet } from "./dataset.js";
import type { LoadedFormat, ReadFormat } from "./formats.js";
import { checkOptionsApply, checkReadOptions, isBlob } from "./read-options.js";
import { annotate } from "./samples/annotate.js";
import { labelledBy } from "./samples/labelled-by.js";
import { readSampleSheet } from "./sheet/read-sheet.js";
import { unwrap } from "./unwrap.js";

export const UNNAMED = "The data file";

export function fileOf({ name, bytes }: NamedBytes, options: ReadOptions = {}): DataFile {
  return new DataFile(name, new Uint8Array(bytes.buffer, bytes.byteOffset, bytes.byteLength), options);
}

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
  const { name = UNNAMED, ...reading } = options;
  checkReadOptions(reading);
  if (isBlob(reading.labels)) {
    throw new SubspaceError(
      "INVALID_OPTION",
      "parseDataset takes labels as { name, bytes }. For a File, use openDataset.",
    );
  }
  const sheet = typeof reading.labels === "object" ? parseSampleSheet(reading.labels, reading) : undefined;
  return annotate(name, reading, parseFile(fileOf({ name, bytes }, reading), sheet));
}

/** A sheet is often saved by another program than the data, so `encoding` holds for it only if it is not UTF-8. */
export function parseSampleSheet(
  { name = "The label file", bytes }: NamedBytes,
  { encoding }: ReadOptions,
): SampleSheet {
  const isUtf8 = () => !new TextDecoder().decode(bytes).includes("\ufffd");
  const file = fileOf({ name, bytes }, { encoding: encoding && !isUtf8() ? encoding : undefined });
  return { ...readSampleSheet(file), notes: file.notes, warnings: file.warnings };
}

/** The file as its format's reader should see it. */
function open(packed: DataFile, sheet: SampleSheet | undefined): { file: DataFile; format: ReadFormat | LoadedFormat } {
  checkReadOptions(packed.options);
  const { file: unpacked, format } = unwrap(packed);
  checkOptionsApply(unpacked, format.options, format.description);
  const { labels, features } = packed.options;
  if (typeof labels === "string" && !sheet && !format.options.includes("sheet")) throw noLabelFile(labels);
  // Only the reader of a table cuts out the features itself. Another would hold the whole width against the model's.
  const file =
    features === undefined || format.options.includes("ignore") ? unpacked : unpacked.with({ expect: undefined });
  return { file: sheet ? labelledBy(file, sheet) : file, format };
}

export const noLabelFile = (labels: string) =>
  new SubspaceError(
    "FILE_ACCESS",
    `Cannot read ${labels} for --labels: there is no such file, and the data is not a workbook.`,
  );

function described(draft: Draft, file: DataFile, { description }: ReadFormat | LoadedFormat): Draft {
  return {
    ...draft,
    sampleSheet: draft.sampleSheet ?? file.sampleSheet,
    warnings: file.warnings,
    reading: { format: description, ...file.dialect, ...draft.reading },
  };
}

export function parseFile(packed: DataFile, sheet?: SampleSheet): Draft {
  const { file, format } = open(packed, sheet);
  if ("read" in format) return described(format.read(file), file, format);
  throw file.error(
    `it is ${format.description}, whose reader is loaded on demand. Use openDataset or readDataset.`,
    "UNSUPPORTED",
  );
}

/** `parseFile` for every format. */
export async function parseFileAsync(packed: DataFile, sheet?: SampleSheet): Promise<Draft> {
  const { file, format } = open(packed, sheet);
  return described("read" in format ? format.read(file) : await format.readLater(file), file, format);
}
