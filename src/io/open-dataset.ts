import { isClassifier } from "../core/contract.js";
import { messageOf, SubspaceError, show } from "../core/errors.js";
import { DataFile } from "./data/data-file.js";
import type { AnnotatedDataset, ReadOptions } from "./data/dataset.js";
import { parseFileAsync } from "./data/parse-dataset.js";
import { annotate } from "./data/samples/annotate.js";
import { expectedBy, type ForModel, fillGaps, GAPS_FILLED, hasGaps, spelledAs } from "./for-model.js";

type Source = Blob | ArrayBuffer | Uint8Array;

async function bytesOf(source: Source, name = "The data file"): Promise<Uint8Array> {
  if (ArrayBuffer.isView(source)) return source;
  // Not by `instanceof`, which fails for what comes from an iframe.
  if (Object.prototype.toString.call(source) === "[object ArrayBuffer]") return new Uint8Array(source as ArrayBuffer);
  if (typeof Object(source).arrayBuffer !== "function") {
    throw new SubspaceError(
      "INVALID_INPUT",
      `openDataset takes a File, a Blob or bytes, not ${show(source)}. Fetch a URL first; for a path, use readDataset.`,
    );
  }
  try {
    return new Uint8Array(await (source as Blob).arrayBuffer());
  } catch (cause) {
    throw new SubspaceError("FILE_ACCESS", `${name} cannot be read. Choose it again. ${messageOf(cause)}`, { cause });
  }
}

/**
 * `parseDataset` for a File or a Blob too, whose name it takes. With `for`, columns are matched to those that the model
 * was trained on, text gets the same codes, and gaps are filled, as in `subspace predict`.
 *
 * @example
 * const saved = loadWithNotes(modelBytes);
 * saved.model.predict((await openDataset(input.files[0], { for: saved })).X);
 */
export async function openDataset(
  source: Source,
  options: ReadOptions & ForModel & { name?: string } = {},
): Promise<AnnotatedDataset> {
  const { for: saved, name = Object(source).name, ...reading } = options;
  const expect = saved === undefined ? reading.expect : expectedBy(saved);
  const dataset = annotate(
    await parseFileAsync(new DataFile(name ?? "The data file", await bytesOf(source, name), { ...reading, expect })),
  );
  if (saved === undefined) return dataset;
  for (const part of dataset.test === undefined ? [dataset] : [dataset, dataset.test]) {
    if (isClassifier(saved.model)) part.y = spelledAs(saved.model.classes, part.y);
    if (hasGaps(part.X) && !dataset.notes.includes(GAPS_FILLED)) dataset.notes.push(GAPS_FILLED);
    fillGaps(part.X, saved.notes.fillValues);
  }
  return dataset;
}
