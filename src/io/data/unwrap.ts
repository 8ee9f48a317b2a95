import type { DataFile } from "./data-file.js";
import { FORMATS_READ, type LoadedFormat, type ReadFormat, recogniseFormat } from "./formats.js";

/** As in a zip archive of one gzip file. */
const MAX_WRAPPINGS = 2;

/** The file inside any wrappings, and its format. */
export function unwrap(file: DataFile, wrappings = 0): { file: DataFile; format: ReadFormat | LoadedFormat } {
  if (file.size === 0) throw file.error("it is empty.");
  const format = recogniseFormat(file);
  if ("remedy" in format) {
    throw file.error(`it appears to be ${format.description}. ${format.remedy} The formats read are ${FORMATS_READ}.`);
  }
  if (!("unpack" in format)) return { file, format };
  if (wrappings === MAX_WRAPPINGS) throw file.error("it is packed more than twice. Unpack it first.");
  return unwrap(format.unpack(file), wrappings + 1);
}
