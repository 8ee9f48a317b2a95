import { count } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { openText } from "../text.js";
import { chooseDecimalMark, chooseDelimiter, declaredDelimiter } from "./dialect.js";
import { dropCommentMark, dropTitle, fullWidth, hasHeader, usualWidth, withRowNames } from "./layout.js";
import { extentOf, headOf, recordsOf } from "./preview.js";
import { forEachRecord, type RecordCursor, skipLines } from "./records.js";

export function readCsv(file: DataFile): Draft {
  const whole = { pieces: openText(file), firstLine: 1 };
  const declared = declaredDelimiter(whole);
  const head = headOf(skipLines(whole, Math.max(file.options.skipLines ?? 0, declared ? 1 : 0)));
  const delimiter = chooseDelimiter(file, head, declared);
  const preview = recordsOf(head, delimiter);
  if (preview.length === 0) throw file.error("it has no rows of data.");

  const dataWidth = usualWidth(preview);
  const records = dropCommentMark(dropTitle(file, preview, dataWidth), dataWidth);
  const header = hasHeader(file, records) ? withRowNames(records[0], records.slice(1), dataWidth) : undefined;
  const body = records.slice(header ? 1 : 0);
  const width = Math.max(dataWidth, header ? extentOf(header) : fullWidth(body));
  if (header) checkRecord(file, { ...header, length: header.cells.length, extent: extentOf(header) }, width);
  if (body.length === 0) throw file.error("it has no rows of data.");

  const rows = skipLines(whole, body[0].line - 1);
  const decimal = chooseDecimalMark(file, body, rows, delimiter);
  Object.assign(file.dialect, { delimiter, decimal, header: header !== undefined, skipLines: records[0].line - 1 });
  return tableToDataset(file, {
    width,
    names: header?.cells.slice(0, width),
    decimal,
    forEachRow: (visit) =>
      forEachRecord(rows, delimiter, (record) => {
        checkRecord(file, record, width);
        visit(record, record.line);
      }),
  });
}

function checkRecord(
  file: DataFile,
  record: Pick<RecordCursor, "line" | "length" | "extent" | "badQuotes">,
  width: number,
): void {
  const { line, length, badQuotes } = record;
  if (badQuotes) throw file.errorAt(line, "a quoted field is not closed, or has text after its closing quote.");
  if (length < width || (length > width && record.extent > width)) {
    throw file.errorAt(
      line,
      `this row has ${count(length, "field")}, but the table has ${count(width, "column")}. ` +
        "Correct the row, or check --delimiter and --skip-lines.",
    );
  }
}
