import { show } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { labelsFromText, noteDoubtfulLabels } from "../label-values.js";
import type { ColumnReport } from "../reading.js";
import { isMostlyWords } from "./column-content.js";
import { assignRoles, type ColumnRoles } from "./column-roles.js";
import { readFeatures } from "./features.js";
import { type Column, isEmpty, type ScannedTable, scanTable, spellingOf, type Table, titleOf } from "./table.js";

export function tableToDataset(file: DataFile, table: Table): Draft {
  const scan = scanTable(file, table);
  const roles = assignRoles(file, scan);
  const { features, label } = roles;
  const samples = readFeatures(file, scan, features);
  const y = label ? readLabels(file, scan, label) : [];
  return {
    ...samples,
    y,
    featureNames: table.names && features.map(({ name = "" }) => name),
    labelName: y.length > 0 ? label?.name : undefined,
    notes: file.notes,
    reading: { columns: reportColumns(scan, roles) },
  };
}

function reportColumns(scan: ScannedTable, roles: ColumnRoles): ColumnReport[] {
  const features = new Set(roles.features);
  return scan.columns.map((column) => ({
    name: column.name,
    role: features.has(column) ? "feature" : column === roles.label ? "label" : "ignored",
    type: column.kind ?? (isMostlyWords(scan, column) ? "text" : "number"),
    missing: column.missing,
  }));
}

function readLabels(file: DataFile, scan: ScannedTable, column: Column): Label[] {
  const gap = column.firstGap;
  // Rows that await a prediction often keep their label column, blank or full of "?".
  if (gap && file.options.expect) {
    if (!isEmpty(scan, column)) file.note(`Passed over the labels, since line ${gap.line} has none.`);
    return [];
  }
  if (gap) {
    throw file.errorAt(
      gap.line,
      `the label in ${titleOf(column)} is missing (${show(gap.text)}). Fill it in, remove the row, or choose another column with --label.`,
    );
  }
  const { texts, codes } = spellingOf(scan, column);
  const labels = labelsFromText(texts, scan.table.decimal);
  const y = codes.map((code) => labels[code]);
  noteDoubtfulLabels(file, y, titleOf(column), "--label");
  return y;
}
