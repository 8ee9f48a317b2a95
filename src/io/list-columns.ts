// The names from which a user can pick the options of a reader.
import { SubspaceError } from "../core/errors.js";
import { openCsv, readCsv } from "./data/csv/read-csv.js";
import type { ReadOptions, SampleSheet } from "./data/dataset.js";
import { fileOf, parseSampleSheet, UNNAMED } from "./data/parse-dataset.js";
import { checkReadOptions } from "./data/read-options.js";
import { readTextSheet } from "./data/sheet/text-sheet.js";
import type { Table } from "./data/table/table.js";
import { unwrap } from "./data/unwrap.js";
import { readXlsx } from "./data/xlsx/read-xlsx.js";
import { openSheets } from "./data/xlsx/sheets.js";
import { bytesOf, contentOf, type Source } from "./open-dataset.js";

/** Each list is in the file's order, has "" for what is not named, and is empty if the file has no such thing. */
export interface ColumnLists {
  /** The visible sheets of a workbook. */
  sheets: string[];
  /** The header of a text table or of a workbook's sheet. */
  columns: string[];
  /** The first cell of each row below it. */
  rows: string[];
  /** The header of what the option `labels` names. */
  sampleSheet: string[];
}

/** To say what is wrong with a file is left to `openDataset`. */
function asFarAsPossible(read: () => void): void {
  try {
    read();
  } catch (error) {
    if (!(error instanceof SubspaceError)) throw error;
  }
}

/**
 * What `sheet`, `label`, `id` and `groups` can name, for a form that offers them. It lists what it can of a file that
 * `openDataset` refuses.
 *
 * @example const { columns, sampleSheet } = await listColumns(counts, { labels: samples });
 */
export async function listColumns(source: Source, options: ReadOptions = {}): Promise<ColumnLists> {
  checkReadOptions(options);
  const { labels } = options;
  const lists: ColumnLists = { sheets: [], columns: [], rows: [], sampleSheet: [] };
  const listSheet = ({ columns }: SampleSheet) => {
    lists.sampleSheet = columns.map(({ name = "" }) => name);
  };
  const listTable = (table: Table) => {
    lists.columns = Array.from({ length: table.width }, (_, column) => table.names?.[column] ?? "");
    table.forEachRow((cells) => lists.rows.push(cells.at(0) ?? ""));
  };
  if (typeof labels === "object") {
    const content = await contentOf(labels);
    asFarAsPossible(() => listSheet(parseSampleSheet(content, options)));
  }
  const { name = UNNAMED } = Object(source);
  const bytes = await bytesOf(source, name);
  asFarAsPossible(() => {
    const { file, format } = unwrap(fileOf({ name, bytes }, options));
    const read = "read" in format && format.read;
    if (read === readCsv) listTable(openCsv(file));
    if (read !== readXlsx) return;
    const sheets = openSheets(file);
    lists.sheets = sheets.others();
    if (typeof labels === "string") asFarAsPossible(() => listSheet(readTextSheet(sheets.read(labels, "--labels"))));
    listTable(openCsv(sheets.readData()));
  });
  return lists;
}
