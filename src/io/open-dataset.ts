import { isArrayBuffer } from "../backend/protocol.js";
import { sandbox } from "../backend/sandbox.js";
import { messageOf, SubspaceError, show } from "../core/errors.js";
import type { AnnotatedDataset, NamedBytes, ReadOptions } from "./data/dataset.js";
import { fileOf, parseFileAsync, parseSampleSheet, UNNAMED } from "./data/parse-dataset.js";
import { checkReadOptions, isBlob } from "./data/read-options.js";
import { annotate } from "./data/samples/annotate.js";
import { type ForModel, readFor } from "./for-model.js";

export type Source = Blob | ArrayBuffer | Uint8Array;

export async function bytesOf(source: Source, name: string): Promise<Uint8Array> {
  if (ArrayBuffer.isView(source)) return source;
  if (isArrayBuffer(source)) return new Uint8Array(source);
  if (!isBlob(source)) {
    throw new SubspaceError(
      "INVALID_INPUT",
      `openDataset takes a File, a Blob or bytes, not ${show(source)}. Fetch a URL first; for a path, use readDataset.`,
    );
  }
  try {
    return new Uint8Array(await (sandbox?.readBlob(source) ?? source.arrayBuffer()));
  } catch (cause) {
    throw new SubspaceError("FILE_ACCESS", `${name} cannot be read. Choose it again. ${messageOf(cause)}`, { cause });
  }
}

export async function contentOf(labels: NamedBytes | Blob): Promise<NamedBytes> {
  const { name = "The label file" } = Object(labels);
  return isBlob(labels) ? { name, bytes: await bytesOf(labels, name) } : labels;
}

/**
 * `parseDataset` for a File or a Blob too, whose name it takes. With `for`, columns are matched to those that the model
 * was trained on, text gets the same codes, and gaps are filled, as in `subspace predict`.
 *
 * @example
 * const saved = loadWithNotes(modelBytes);
 * saved.model.predict((await openDataset(file, { for: saved })).X);
 */
export async function openDataset(
  source: Source,
  options: ReadOptions & ForModel & { name?: string } = {},
): Promise<AnnotatedDataset> {
  const { name = Object(source).name ?? UNNAMED, ...rest } = options;
  return readFor(rest, async (reading) => {
    checkReadOptions(reading);
    const { labels } = reading;
    const sheet = typeof labels === "object" ? parseSampleSheet(await contentOf(labels), reading) : undefined;
    const file = fileOf({ name, bytes: await bytesOf(source, name) }, reading);
    return annotate(name, reading, await parseFileAsync(file, sheet));
  });
}
