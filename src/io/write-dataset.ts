import { extname } from "node:path";
import { SubspaceError } from "../core/errors.js";
import { encodeDataset, WRITE_FORMATS, type WritableDataset, type WriteFormat } from "./data/write/encode-dataset.js";
import { checkPath, writeAtomically } from "./files.js";

/** CSV under one of these names would only mislead. */
const NOT_WRITTEN = /\.(xlsx?|ods|mat|arff|jsonl|ndjson|libsvm|svm|parquet|h5|hdf5|pkl|gz|zip|bz2|xz)$/i;

/** The format that a file's extension stands for. A name such as out.txt or /dev/stdout gets CSV. */
export function formatToWrite(path: string): WriteFormat {
  if (NOT_WRITTEN.test(path)) {
    const written = WRITE_FORMATS.map((format) => `.${format}`).join(", ");
    throw new SubspaceError("INVALID_OPTION", `Cannot write ${path}: the formats that are written are ${written}.`);
  }
  return WRITE_FORMATS.find((format) => extname(path).toLowerCase() === `.${format}`) ?? "csv";
}

/**
 * Writes samples and labels in the format that the extension names. An interrupted write leaves the earlier file in place.
 *
 * @example
 * await writeDataset("embedded.csv", { X: model.transform(X), y });
 */
export async function writeDataset(file: string | URL, dataset: WritableDataset): Promise<void> {
  const path = checkPath(file, "writeDataset");
  await writeAtomically(path, encodeDataset(dataset, formatToWrite(path)));
}
