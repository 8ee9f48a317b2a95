import { readCsv } from "../csv/read-csv.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { openSheets } from "./sheets.js";

export function readXlsx(file: DataFile): Draft {
  const csv = openSheets(file).readData();
  const dataset = readCsv(csv);
  Object.assign(file.dialect, { header: csv.dialect.header, skipLines: csv.dialect.skipLines });
  return dataset;
}
