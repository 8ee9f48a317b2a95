import { show } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import { isMissing, isNumberWithEitherMark } from "../cells.js";
import type { DataFile } from "../data-file.js";
import type { Dataset } from "../dataset.js";
import { labelsFromText, noteDoubtfulLabels } from "../label-values.js";
import { assignRoles } from "./column-roles.js";
import { type Column, cellsIn, isEmpty, type ScannedTable, scanTable, type Table, titleOf } from "./table.js";

export function tableToDataset(file: DataFile, table: Table): Dataset {
  const scan = scanTable(file, table);
  const { features, label } = assignRoles(file, scan);
  checkFeatures(file, features);
  // Rows that await a prediction often keep their label column, blank or full of "?".
  const labelled = label !== undefined && !(file.options.expect && isEmpty(scan, label));
  return {
    X: scan.numbers.selectColumns(features.map(({ index }) => index)),
    y: labelled ? readLabels(file, scan, label) : [],
    featureNames: table.names && features.map(({ name = "" }) => name),
    labelName: labelled ? label.name : undefined,
    notes: file.notes,
  };
}

function describeFault(text: string, column: Column): string {
  const place = titleOf(column);
  const dropIt = `pass over the column with --ignore ${column.index + 1}`;
  if (isMissing(text)) return `${place} has a missing value (${show(text)}). Fill it in, remove the row, or ${dropIt}.`;
  if (/^[+-]?inf(inity)?$/i.test(text) || /^[+-]?[\d.]+e\+?\d{3,}$/i.test(text)) {
    return `${place} has ${show(text)}, which is not a finite number. Correct it, or remove the row.`;
  }
  if (isNumberWithEitherMark(text)) {
    return `${place} has ${show(text)}, with another decimal mark than the rest. Use one mark throughout (--decimal).`;
  }
  return `${place} has ${show(text)}, which is not a number. Correct it, ${dropIt}, or choose the labels with --label.`;
}

/** Reports the earliest cell among the features that is not a number. */
function checkFeatures(file: DataFile, features: readonly Column[]): void {
  if (features.length === 0) {
    throw file.error("no column is left for the features. Check the separator (--delimiter), --label and --ignore.");
  }
  const faults = features.flatMap((column) => (column.firstNonNumber ? [{ column, ...column.firstNonNumber }] : []));
  const first = faults.sort((a, b) => a.line - b.line).at(0);
  if (first) throw file.errorAt(first.line, describeFault(first.text, first.column));
}

function readLabels(file: DataFile, scan: ScannedTable, column: Column): Label[] {
  const cells = cellsIn(scan, column);
  const gap = cells.find(({ text }) => isMissing(text));
  if (gap) {
    throw file.errorAt(
      gap.line,
      `the label in ${titleOf(column)} is missing (${show(gap.text)}). Fill it in, remove the row, or choose another column with --label.`,
    );
  }
  const texts = cells.map(({ text }) => text);
  const y = labelsFromText(texts, scan.table.decimal);
  noteDoubtfulLabels(file, y, titleOf(column), "--label");
  return y;
}
