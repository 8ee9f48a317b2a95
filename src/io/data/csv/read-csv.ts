import { count } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { labelledBy } from "../samples/labelled-by.js";
import type { Declared, Table } from "../table/table.js";
import { tableToDataset } from "../table/table-to-dataset.js";
import { spreadVectors } from "../table/vector-cells.js";
import { openText } from "../text.js";
import { findConvention } from "./conventions.js";
import { chooseDecimalMark, chooseDelimiter, declaredDelimiter } from "./dialect.js";
import { isSeriesMatrix, isTableEnd, readSeriesHeader } from "./geo.js";
import {
  dropCommentMark,
  dropSecondAxis,
  dropTitle,
  fullWidth,
  hasHeader,
  usualWidth,
  withRowNames,
} from "./layout.js";
import { type CsvRecord, extentOf, headOf } from "./preview.js";
import { type CsvText, forEachRecord, type RecordCursor, skipLines } from "./records.js";

interface Layout extends Declared {
  readonly header: CsvRecord | undefined;
  readonly body: readonly CsvRecord[];
  readonly rows?: number;
}

function guessLayout(file: DataFile, preview: readonly CsvRecord[]): Layout {
  const width = usualWidth(preview);
  const records = dropCommentMark(dropTitle(file, preview, width), width);
  if (!hasHeader(file, records)) return { header: undefined, body: records };
  const header = withRowNames(records[0], records.slice(1), width);
  return { header, body: dropSecondAxis(file, header, records.slice(1)) };
}

/** `hasEndMark` is for a series matrix, whose last line says that the table is whole. */
function openTable(file: DataFile, whole: CsvText, declaredMark?: string, hasEndMark = false): Table {
  const { delimiter, records } = chooseDelimiter(file, headOf(whole), declaredMark);
  const preview = records.filter(({ cells }) => !(hasEndMark && isTableEnd(cells[0])));
  if (preview.length === 0) throw file.error("it has no rows of data.");
  const {
    header,
    body,
    rows: promised,
    ...declared
  }: Layout = findConvention(file, preview) ?? guessLayout(file, preview);
  if (body.length === 0) throw file.error("it has no rows of data.");
  const width = Math.max(usualWidth(body), header ? extentOf(header) : fullWidth(body));
  if (header) checkRecord(file, { ...header, length: header.cells.length, extent: extentOf(header) }, width);

  const rows = skipLines(whole, body[0].line - whole.firstLine);
  const decimal = chooseDecimalMark(file, body, rows, delimiter);
  Object.assign(file.dialect, {
    delimiter,
    decimal,
    header: header !== undefined,
    skipLines: (header ?? body[0]).line - 1,
  });
  const forEachRow: Table["forEachRow"] = (visit) => {
    let [seen, isWhole] = [0, !hasEndMark];
    const onRecord = (record: RecordCursor) => {
      if (hasEndMark && isTableEnd(record.at(0))) isWhole = true;
      else {
        checkRecord(file, record, width);
        visit(record, record.line);
        seen++;
      }
    };
    forEachRecord(rows, delimiter, onRecord, decimal);
    if (!isWhole) throw file.damaged("series matrix", "its table has no end");
    if (seen !== (promised ?? seen)) {
      throw file.error(
        `it promises ${count(promised ?? 0, "row")}, but has ${seen}. It is cut short, or its sizes need correcting.`,
      );
    }
  };
  const table = { ...declared, width, names: header?.cells.slice(0, width), decimal, forEachRow };
  return spreadVectors(
    file,
    table,
    body.map(({ cells }) => cells),
  );
}

export function openCsv(file: DataFile, whole: CsvText = { pieces: openText(file), firstLine: 1 }): Table {
  const declared = declaredDelimiter(whole);
  return openTable(file, skipLines(whole, Math.max(file.options.skipLines ?? 0, declared ? 1 : 0)), declared);
}

export function readCsv(file: DataFile): Draft {
  const whole = { pieces: openText(file), firstLine: 1 };
  if (!isSeriesMatrix(whole) || file.options.skipLines !== undefined) return tableToDataset(file, openCsv(file, whole));
  const { sheet, lines, delimiter } = readSeriesHeader(file, whole);
  const table = openTable(file.with({ header: true }), skipLines(whole, lines), delimiter, true);
  return tableToDataset(file.sampleSheet ? file : labelledBy(file, sheet), {
    ...table,
    describing: [0],
    rowsAboveFeatures: 0,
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
