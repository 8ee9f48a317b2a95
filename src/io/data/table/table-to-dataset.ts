import type { DataFile } from "../data-file.js";
import type { Draft } from "../dataset.js";
import { checkLabelGaps, warnOfSuspectLabels } from "../label-values.js";
import type { ColumnReport } from "../reading.js";
import { toAnnotations } from "../samples/annotations.js";
import { acceptNonDetects, isMostlyWords, valuesOf } from "./column-content.js";
import { assignRoles, type Roles } from "./column-roles.js";
import { readFeatures } from "./features.js";
import { hasSamplesInColumns } from "./orientation.js";
import { transposeTable } from "./sample-columns.js";
import { scanTable } from "./scan.js";
import { among, type Column, cellsIn, HEADER, isEmpty, type ScannedTable, type Table, titleOf } from "./table.js";

/** More columns of numbers than this are measurements that were not wanted, and not annotations. */
const MOST_NUMERIC_ANNOTATIONS = 100;

export function tableToDataset(file: DataFile, table: Table): Draft {
  const scan = scanTable(file, table);
  if (!hasSamplesInColumns(file, scan)) return readRows(file, scan).draft;
  const transposed = transposeTable(file, scan);
  const { draft, features } = readRows(transposed.file, transposed.scan);
  const featureAnnotations = transposed.describeFeatures(features);
  return { ...draft, ...(featureAnnotations && { featureAnnotations }) };
}

function readRows(file: DataFile, scan: ScannedTable): { draft: Draft; features: readonly Column[] } {
  acceptNonDetects(file, scan);
  const roles = assignRoles(file, scan);
  const { features, label, id, groups } = roles;
  const samples = readFeatures(file, scan, features);
  const y = label ? readLabels(file, scan, label) : [];
  const isSought = file.options.label === undefined && !file.options.expect;
  const draft: Draft = {
    ...samples,
    y,
    featureNames: scan.hasNames ? features.map(({ name = "" }) => name) : undefined,
    labelName: y.length > 0 && label?.title !== HEADER ? label?.name : undefined,
    ...(id && { ids: cellsIn(scan, id).map((text) => text.normalize()) }),
    ...(groups && { groups: valuesOf(file, scan, groups) }),
    ...(isSought && !label && { whyNoLabels: whyNoLabels(scan, roles) }),
    annotations: annotationsOf(file, scan, roles),
    sampleSheet: file.sampleSheet,
    notes: file.notes,
    reading: { samples: scan.isTransposed ? "columns" : "rows", columns: reportColumns(scan, roles) },
  };
  return { draft, features };
}

function annotationsOf(file: DataFile, scan: ScannedTable, { others, id }: Roles) {
  const columns = others.filter((column) => column !== id && !isEmpty(scan, column));
  const texts = columns.filter(({ words }) => words > 0);
  const kept = columns.length - texts.length > MOST_NUMERIC_ANNOTATIONS ? texts : columns;
  return toAnnotations(
    kept.map((column) => ({ name: column.name || titleOf(column), values: valuesOf(file, scan, column) })),
  );
}

function whyNoLabels({ isTransposed }: ScannedTable, { whyRejected }: Roles): string {
  const sheet = "Name a sample sheet or a list of labels with --labels FILE";
  if (isTransposed) {
    return `The samples are the columns, and no row holds their labels. ${sheet}, or a row with --label. If the samples are the rows, pass --samples rows.`;
  }
  return `No column looks like labels${whyRejected ? `: ${whyRejected}` : ""}. ${sheet}, or a column with --label. If the samples are the columns, pass --samples columns.`;
}

function reportColumns(scan: ScannedTable, roles: Roles): ColumnReport[] {
  const isFeature = among(scan, roles.features);
  return scan.columns.map((column) => ({
    name: column.name,
    role: isFeature(column) ? "feature" : column === roles.label ? "label" : "ignored",
    type: column.kind ?? (isMostlyWords(scan, column) ? "text" : "number"),
    missing: column.missing,
  }));
}

function readLabels(file: DataFile, scan: ScannedTable, column: Column): Draft["y"] {
  // Rows that await a prediction often keep their label column, blank or full of "?".
  if (isEmpty(scan, column) && file.options.expect) return [];
  const cells = cellsIn(scan, column);
  const y = valuesOf(file, scan, column);
  checkLabelGaps(file, cells, y, { title: titleOf(column), line: column.firstGap?.line });
  warnOfSuspectLabels(file, y, titleOf(column), "--label");
  return y;
}
