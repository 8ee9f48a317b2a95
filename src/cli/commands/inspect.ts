import type { Command } from "commander";
import { count, show } from "../../core/errors.js";
import { encodeLabels } from "../../core/labels.js";
import { listSome } from "../../io/data/data-file.js";
import type { Dataset } from "../../io/data/dataset.js";
import { auditDataset } from "../../workflow/audit/audit-dataset.js";
import { addDataFlags, type DataFlags, readQuietly } from "../data.js";
import { addCommonFlags, type CommonFlags } from "../flags.js";
import { print, toTable, warningRows } from "../output.js";

const ROWS_SHOWN = 5;
const FEATURES_SHOWN = 8;
const DELIMITER_NAMES: Readonly<Record<string, string>> = { "\t": "tab", " ": "space" };

type Inspection = ReturnType<typeof inspectionOf>;

function countMissing({ X }: Dataset): number {
  return X.data.reduce((total, value) => total + Number(Number.isNaN(value)), 0);
}

function inspectionOf(dataset: Dataset) {
  const { X, y, featureNames, labelName, categories, imageShape, color, notes, test, ids, annotations = {} } = dataset;
  const { format = "images", columns, delimiter, ...dialect } = dataset.reading ?? {};
  const { classes, codes } = encodeLabels(y);
  const classCounts = classes.map((label) => ({ label, rows: 0 }));
  for (const code of codes) classCounts[code].rows++;
  const firstRows = Array.from({ length: Math.min(X.rows, ROWS_SHOWN) }, (_, row) => ({
    values: Array.from(X.row(row), (value, at) => (Number.isNaN(value) ? null : (categories?.[at]?.[value] ?? value))),
    label: y.at(row),
    id: ids?.[row],
  }));
  let feature = 0;
  return {
    format: format.replace(/^an? | file$/g, ""),
    ...dialect,
    delimiter: delimiter && (DELIMITER_NAMES[delimiter] ?? delimiter),
    rows: X.rows,
    features: X.cols,
    classes: classes.length,
    testRows: test?.X.rows,
    missing: countMissing(dataset),
    imageShape,
    color,
    labelName,
    featureNames,
    columns: columns?.map((column, at) => ({
      position: at + 1,
      ...column,
      categories: column.role === "feature" ? categories?.[feature++] : undefined,
    })),
    classCounts,
    firstRows,
    ids,
    annotations,
    whyNoLabels: dataset.whyNoLabels,
    notes,
    warnings: auditDataset(dataset).warnings,
  };
}

/** Text from a file must not break the layout, or drive the terminal. */
const printable = (value: string | number) => (/^\P{Cc}{0,60}$/u.test(`${value}`) ? `${value}` : show(value));

function summaryOf(inspection: Inspection): string {
  const { rows, features, testRows, missing, columns = [], classCounts, delimiter, header, skipLines } = inspection;
  type Column = (typeof columns)[number];
  const list = (chosen: (column: Column) => unknown, detail: (column: Column) => string = () => "") =>
    listSome(
      columns.filter(chosen).map((column) => printable(column.name || `column ${column.position}`) + detail(column)),
    );
  const valuesOf = ({ categories = [] }: Column) => ` (${listSome(categories.map(printable), 4)})`;
  const gapsIn = (column: Column) => ` (${column.missing})`;
  const gappy = list(({ role, missing }) => role === "feature" && missing > 0, gapsIn);
  const sizes = listSome(classCounts.map(({ label, rows }) => `${printable(label)} (${rows})`));
  const labelled = classCounts.length > 0;
  const lines: [string, string | false | undefined][] = [
    ["format", inspection.format],
    ["encoding", inspection.encoding],
    ["delimiter", delimiter && show(delimiter)],
    ["decimal mark", inspection.decimal && show(inspection.decimal)],
    ["skipped", Boolean(skipLines) && count(skipLines ?? 0, "line")],
    ["header", header !== undefined && (header ? "yes" : "no")],
    ["images", inspection.imageShape && `${inspection.imageShape.join("×")}, ${inspection.color}`],
    ["data", `${count(rows, "row")}, ${count(features, "feature")}`],
    ["samples", inspection.samples && `in ${inspection.samples}`],
    ["ids", inspection.ids && listSome(inspection.ids.map(printable), 4)],
    ["test part", testRows !== undefined && count(testRows, "row")],
    ["labels", labelled ? list(({ role }) => role === "label") || inspection.labelName : "none"],
    ["classes", labelled && `${classCounts.length}: ${sizes}`],
    ["annotations", listSome(Object.keys(inspection.annotations).map(printable))],
    ["ignored", list(({ role }) => role === "ignored")],
    ["text", list(({ categories }) => categories, valuesOf)],
    ["missing", missing === 0 ? "none" : `${count(missing, "value")}${gappy && `: ${gappy}`}`],
  ];
  return toTable([
    ...lines.flatMap(([title, value]) => (value ? [[title, value]] : [])),
    ...warningRows(inspection.warnings),
  ]);
}

function previewOf({ features, featureNames, labelName = "label", firstRows, classes }: Inspection): string {
  const line = (cells: readonly (string | number | null)[], label: string | number | undefined) => [
    ...cells.slice(0, FEATURES_SHOWN).map((cell) => printable(cell ?? "?")),
    ...(features > FEATURES_SHOWN ? ["…"] : []),
    ...(classes > 0 ? ["|", printable(label ?? "")] : []),
  ];
  const names = featureNames ?? Array.from({ length: features }, (_, at) => at + 1);
  return toTable([line(names, labelName), ...firstRows.map(({ values, label }) => line(values, label))]);
}

async function inspect(path: string, flags: CommonFlags & DataFlags): Promise<void> {
  const inspection = inspectionOf(await readQuietly(path, flags));
  if (flags.json) return print(JSON.stringify(inspection));
  const guesses = inspection.notes.map((guess) => `- ${guess}`).join("\n");
  print([summaryOf(inspection), previewOf(inspection), guesses].join("\n\n").trimEnd());
}

export function addInspect(program: Command): void {
  const command = program.command("inspect <data>").description("show how a file is read").action(inspect);
  addCommonFlags(addDataFlags(command, { views: false }));
}
