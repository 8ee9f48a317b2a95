// What `--labels` names, in any of the forms that labels come in.
import type { DataFile } from "../data-file.js";
import type { SampleSheet } from "../dataset.js";
import { fieldsOf, isObject, isScalar, type Json, parseJson } from "../json/parse.js";
import { readNpyLabels } from "../numpy/read-numpy.js";
import { decodeText } from "../text.js";
import { unwrap } from "../unwrap.js";
import { openSheets } from "../xlsx/sheets.js";
import { listOf, readTextSheet } from "./text-sheet.js";

const toCell = (value: Json | undefined) => String(value ?? "").trim();

/** A list of labels, a list of records, or an object from ids to labels. */
function readJsonSheet(file: DataFile): SampleSheet {
  const document = parseJson(file, decodeText(file));
  const entries: Json = isObject(document) ? fieldsOf(document).map(([id, label]) => ({ id, label })) : document;
  if (Array.isArray(entries) && entries.length > 0) {
    if (entries.every(isScalar)) return listOf(file.name, entries.map(toCell));
    if (entries.every(isObject) && entries.every((record) => Object.values(record).every(isScalar))) {
      const records = entries.map((record) => new Map(fieldsOf(record)));
      const names = [...new Set(records.flatMap((record) => [...record.keys()]))];
      const columns = names.map((name) => ({ name, cells: records.map((record) => toCell(record.get(name))) }));
      if (columns.length > 0) return { name: file.name, columns };
    }
  }
  throw file.error("JSON for --labels must be a list of labels, a list of records, or an object from ids to labels.");
}

export function readSampleSheet(packed: DataFile): SampleSheet {
  const { file, format } = unwrap(packed);
  switch (format.description) {
    case "a CSV file":
      return readTextSheet(file);
    case "an Excel workbook":
      return readTextSheet(openSheets(file).read(1, "--labels"));
    case "a NumPy .npy file":
      return listOf(file.name, readNpyLabels(file).map(toCell));
    case "JSON":
      return readJsonSheet(file);
    default:
      throw file.error(`it is ${format.description}, but --labels takes text, .cls, .xlsx, .npy or JSON.`);
  }
}
