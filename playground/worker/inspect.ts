// How a source reads, and what else could be picked in it.
import { type Dataset, type Label, listColumns, openDataset, type SavedModel } from "subspace-learn";
import { withoutFlags } from "../control-names.js";
import { type Column, type Inspection, messageOf, type Offers, type Preview, type Source } from "../protocol.js";
import { count, loadModel, prepare, read, sizeOf, sizesOf } from "./data.js";

const [CORNER_ROWS, CORNER_COLUMNS] = [6, 5];
/** Of thousands of features, a list offers this many at each end, where labels and ids are found. */
const OFFERED_AT_EACH_END = 100;

function columnsOf(names: readonly (string | undefined)[], describes = (_at: number) => false): Column[] {
  const isOffered = (at: number) => Math.min(at, names.length - 1 - at) < OFFERED_AT_EACH_END || describes(at);
  return [...names.keys()].filter(isOffered).map((at) => {
    const name = names[at];
    const isUnique = name && names.indexOf(name) === names.lastIndexOf(name);
    return isUnique ? { name, value: name } : { name: `${name || "unnamed"} (${at + 1})`, value: String(at + 1) };
  });
}

/** After a pick that fails, the lists are those that it was picked from. */
function readWithoutPicks({ file, options }: Source, saved?: SavedModel): Promise<Dataset | undefined> {
  const { label, id, groups, ...rest } = options;
  const isPicked = [label, id, groups].some((pick) => pick !== undefined);
  return isPicked ? openDataset(file, { ...rest, for: saved }).catch(() => undefined) : Promise.resolve(undefined);
}

async function offersOf({ file, options }: Source, dataset: Dataset | undefined): Promise<Offers> {
  const { sheets, columns, rows, sampleSheet } = await listColumns(file, options);
  const reported = dataset?.reading?.columns;
  const own = reported
    ? columnsOf(
        reported.map(({ name }) => name),
        (at) => reported[at].role !== "feature" || reported[at].type === "text",
      )
    : columnsOf(options.samples === "columns" ? [...columns.slice(0, 1), ...rows] : columns);
  // These add the columns of a sheet that the reader found by itself, and those of a format that is no table.
  const known = new Set([...sampleSheet, ...own.map(({ value }) => value)]);
  const described = [dataset?.labelName ?? [], Object.keys(dataset?.annotations ?? {})].flat();
  const isList = sampleSheet.length === 1;
  const found = isList ? [] : described.filter((name) => !known.has(name) && !/^column \d+$/.test(name));
  return { sheets, sampleSheet: isList ? [] : columnsOf(sampleSheet), table: [...columnsOf(found), ...own] };
}

function cornerOf({ X, y, ids, featureNames, categories }: Dataset, groups?: ArrayLike<Label>): string[][] {
  const features = Array.from({ length: Math.min(X.cols, CORNER_COLUMNS) }, (_, column) => column);
  const cell = (value: number, column: number) =>
    Number.isNaN(value) ? "missing" : (categories?.[column]?.[value] ?? String(Number(value.toPrecision(6))));
  const columns = [
    [ids ? "Id" : "Number", (row: number) => ids?.[row] ?? row + 1] as const,
    ...(y.length > 0 ? [["Label", (row: number) => y[row]] as const] : []),
    ...(groups ? [["Group", (row: number) => groups[row]] as const] : []),
    ...features.map(
      (at) => [featureNames?.[at] ?? `feature ${at + 1}`, (row: number) => cell(X.row(row)[at], at)] as const,
    ),
    ...(X.cols > features.length ? [[`${X.cols - features.length} more`, () => "…"] as const] : []),
  ];
  const rows = Array.from({ length: Math.min(X.rows, CORNER_ROWS) }, (_, row) =>
    columns.map(([, of]) => String(of(row))),
  );
  return [columns.map(([name]) => name), ...rows];
}

function layoutOf(dataset: Dataset, groups?: ArrayLike<Label>): string {
  const { reading, labelName, X } = dataset;
  return [
    `${sizeOf(dataset)}${labelName ? ` from “${labelName}”` : ""}.`,
    groups && `The samples form ${count(new Set(Array.from(groups)).size, "group")}.`,
    reading?.samples && `In the file, the samples are the ${reading.samples}.`,
    X.rows > CORNER_ROWS && `These are the first ${CORNER_ROWS}.`,
  ]
    .filter(Boolean)
    .join(" ");
}

function previewOf(dataset: Dataset, notes: string[], warnings: string[], groups?: ArrayLike<Label>): Preview {
  return {
    size: sizeOf(dataset),
    layout: layoutOf(dataset, groups),
    labelName: dataset.labelName,
    corner: cornerOf(dataset, dataset.groups),
    classes: [...sizesOf(dataset.y)].map(([label, size]) => [String(label), size]),
    notes: [...dataset.notes, ...notes].map(withoutFlags),
    warnings: warnings.filter((warning) => warning !== dataset.whyNoLabels).map(withoutFlags),
  };
}

interface Input {
  readonly source: Source;
  readonly purpose: "train" | "apply";
  readonly model?: File;
}

export async function inspect({ source, purpose, model }: Input): Promise<Inspection> {
  // A faulty model is reported where it was chosen.
  const saved = model && (await loadModel(model).catch(() => undefined));
  let dataset: Dataset | undefined;
  let preview: Preview | undefined;
  let fault: string | undefined;
  try {
    dataset = await read(source, saved);
    preview = previewOf(dataset, [], dataset.warnings ?? []);
    if (purpose === "train") {
      if (dataset.y.length === 0) throw new Error(dataset.whyNoLabels ?? "It has no labels. Add them with --labels.");
      const { remarks, audit } = await prepare(source);
      const split = dataset.test ? ["Only the training rows are used here."] : [];
      preview = previewOf(dataset, [...split, ...remarks], audit.warnings, audit.groups);
    }
  } catch (error) {
    fault = withoutFlags(messageOf(error));
  }
  return { offers: await offersOf(source, dataset ?? (await readWithoutPicks(source, saved))), preview, fault };
}
