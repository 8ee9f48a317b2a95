import type { DataFile } from "../data-file.js";
import type { SampleSheet } from "../dataset.js";
import { findColumn } from "../find-columns.js";

/** The file as its reader should see it beside a sheet: without labels of its own, unless only it can have those named. */
export function labelledBy(file: DataFile, sheet: SampleSheet): DataFile {
  const { label } = file.options;
  const isInFile = label !== undefined && label !== false && !findColumn(sheet.columns, label);
  return (isInFile ? file : file.with({ label: false })).beside(sheet);
}
