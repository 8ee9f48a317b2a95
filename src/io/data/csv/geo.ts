// A GEO series matrix: lines that begin with "!" describe the study and its samples, and the table lies between two more.
import type { DataFile } from "../data-file.js";
import type { SampleSheet, SheetColumn } from "../dataset.js";
import { recordsOf } from "./preview.js";
import type { CsvText } from "./records.js";

const TABLE_BEGIN = /^"?!series_matrix_table_begin/im;
export const isTableEnd = (cell: string) => /^!series_matrix_table_end$/i.test(cell);

export function isSeriesMatrix({ pieces }: CsvText): boolean {
  const [start = ""] = pieces();
  return /^"?!(Series|Sample)_\w+"?[\t,;|]/im.test(start);
}

/** "tissue: liver" gives the column "tissue". Samples need not list their characteristics in one order. */
function characteristics(rows: readonly (readonly string[])[], samples: number): SheetColumn[] {
  const columns = new Map<string, string[]>();
  for (const [line, row] of rows.entries()) {
    for (const [sample, cell] of row.slice(0, samples).entries()) {
      const [, name = `characteristic ${line + 1}`, value = cell] = /^([^:]+):\s*(.*)$/s.exec(cell) ?? [];
      if (cell === "") continue;
      const cells = columns.get(name.toLowerCase()) ?? Array<string>(samples).fill("");
      cells[sample] = value;
      columns.set(name.toLowerCase(), cells);
    }
  }
  return Array.from(columns, ([name, cells]) => ({ name, cells }));
}

/** What is said of the samples, and how many lines that takes. */
export function readSeriesHeader(
  file: DataFile,
  csv: CsvText,
): { sheet: SampleSheet; lines: number; delimiter: string } {
  let [text, end] = ["", -1];
  for (const piece of csv.pieces()) {
    text += piece;
    end = text.search(TABLE_BEGIN);
    if (end >= 0) break;
  }
  const delimiter = /^"?!Sample_geo_accession"?(.)/im.exec(text)?.[1];
  if (end < 0 || delimiter === undefined)
    throw file.damaged("series matrix", "it does not list its samples above a table");
  const lines = text.slice(0, end).split("\n");
  const rowsOf = (field: string) =>
    lines
      .filter((line) => new RegExp(`^"?!Sample_${field}`, "i").test(line))
      .flatMap((line) =>
        recordsOf({ pieces: () => [line], firstLine: 1 }, delimiter).map(({ cells }) => cells.slice(1)),
      );
  const ids = rowsOf("geo_accession")[0].filter((cell) => cell !== "");
  const plain = (name: string, field: string) =>
    rowsOf(field)
      .slice(0, 1)
      .map((row) => ({ name, cells: ids.map((_, sample) => row[sample] ?? "") }));
  const columns = [
    { name: "geo_accession", cells: ids },
    ...characteristics(rowsOf("characteristics"), ids.length),
    ...plain("title", "title"),
    ...plain("source", "source_name"),
  ];
  return { sheet: { name: "the series' own description", columns }, lines: lines.length, delimiter };
}
