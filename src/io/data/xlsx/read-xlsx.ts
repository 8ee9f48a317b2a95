import { SubspaceError, show } from "../../../core/errors.js";
import { openCsv } from "../csv/read-csv.js";
import type { DataFile } from "../data-file.js";
import type { Draft, SampleSheet } from "../dataset.js";
import { labelledBy } from "../samples/labelled-by.js";
import { bestMatch } from "../samples/match-ids.js";
import { readTextSheet } from "../sheet/text-sheet.js";
import type { Table } from "../table/table.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { isSampleName } from "../vocabulary.js";
import { openSheets, type Sheets } from "./sheets.js";

const SHEET_OF_SAMPLES = /target|sample|meta|pheno|design|clinic|group|label/i;

const sheetNamed = (sheets: Sheets, name: string) =>
  readTextSheet(sheets.read(name, "--labels"), `the sheet ${show(name)}`);

/** Another sheet that lists the table's columns as its samples. One that lists them as features has another name. */
function findSheetOfSamples(sheets: Sheets, { names }: Table): SampleSheet | undefined {
  if (names === undefined || names.slice(1).some(isSampleName)) return undefined;
  for (const name of sheets.others().filter((other) => SHEET_OF_SAMPLES.test(other))) {
    try {
      const sheet = sheetNamed(sheets, name);
      const match = bestMatch(sheet, [names]);
      if (match && match.found > names.length / 2 && (isSampleName(match.column.name) || !isSampleName(names[0])))
        return sheet;
    } catch (error) {
      // A sheet that was not asked for may hold anything.
      if (!(error instanceof SubspaceError)) throw error;
    }
  }
  return undefined;
}

export function readXlsx(file: DataFile): Draft {
  const { labels, samples } = file.options;
  const sheets = openSheets(file);
  const named = typeof labels === "string" && !file.sampleSheet ? sheetNamed(sheets, labels) : file.sampleSheet;
  const csv = sheets.readData();
  const table = openCsv(csv);
  const found = named || samples === "rows" ? undefined : findSheetOfSamples(sheets, table);
  if (found) file.note(`Took ${found.name} to describe the samples (--labels, --samples).`);
  const sheet = named ?? found;
  const draft = tableToDataset(sheet ? labelledBy(csv, sheet) : csv, table);
  Object.assign(file.dialect, { header: csv.dialect.header, skipLines: csv.dialect.skipLines });
  return draft;
}
