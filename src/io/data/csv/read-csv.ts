import { count } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import type { Dataset } from "../dataset.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { decodeText } from "../text.js";
import { chooseDecimalMark, chooseDelimiter, declaredDelimiter } from "./dialect.js";
import { dropTitle, hasHeader, usualWidth } from "./layout.js";
import { type CsvRecord, extentOf, forEachRecord, previewRecords, skipLines } from "./records.js";

export function readCsv(file: DataFile): Dataset {
  const whole = { text: decodeText(file), firstLine: 1 };
  const declared = declaredDelimiter(whole);
  const csv = skipLines(whole, Math.max(file.options.skipLines ?? 0, declared ? 1 : 0));
  const delimiter = chooseDelimiter(file, csv, declared);
  const preview = previewRecords(csv, delimiter);
  if (preview.length === 0) throw file.error("it has no rows of data.");

  const dataWidth = usualWidth(preview);
  const records = dropTitle(file, preview, dataWidth);
  const header = hasHeader(file, records) ? records[0] : undefined;
  const width = Math.max(dataWidth, header ? extentOf(header) : 0);
  if (header) checkRecord(file, header, width);
  const firstDataLine = header ? header.line + 1 : records[0].line;

  return tableToDataset(file, {
    width,
    names: header?.cells.slice(0, width),
    decimal: chooseDecimalMark(file, records.slice(header ? 1 : 0)),
    forEachRow: (visit) =>
      forEachRecord(csv, delimiter, (record) => {
        if (record.line < firstDataLine) return;
        checkRecord(file, record, width);
        visit(record.cells, record.line);
      }),
  });
}

function checkRecord(file: DataFile, record: CsvRecord, width: number): void {
  const { cells, line, badQuotes } = record;
  if (badQuotes) throw file.errorAt(line, "a quoted field is not closed, or has text after its closing quote.");
  if (cells.length < width || extentOf(record) > width) {
    throw file.errorAt(
      line,
      `this row has ${count(cells.length, "field")}, but the table has ${count(width, "column")}. ` +
        "Correct the row, or check --delimiter and --skip-lines.",
    );
  }
}
