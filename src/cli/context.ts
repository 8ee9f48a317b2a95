// From --groups, --domains and --target to a data set that is ready for a fit.
import { existsSync, statSync } from "node:fs";
import { type Command, Option } from "commander";
import { count, SubspaceError } from "../core/errors.js";
import type { Dataset, ReadOptions } from "../io/data/dataset.js";
import { readList } from "../io/read-dataset.js";
import { fileOfView } from "../io/read-views.js";
import type { AuditOptions } from "../workflow/audit/audit-dataset.js";
import { type PreparedData, type PrepareOptions, prepareData } from "../workflow/prepare-data.js";
import { type DataFlags, readCompanion, readData } from "./data.js";
import { usageError } from "./flags.js";
import { collectNotes, note } from "./output.js";

export interface ContextFlags {
  domains?: string;
  target?: string;
}

export const groupsOption = () =>
  new Option(
    "--groups <column-or-file>",
    "keep the rows of a group, such as a patient, in one fold; replicates finds them, and none groups nothing",
  );

/** Every file that a command reads, which no output may replace. */
export function filesRead(
  path: string | undefined,
  flags: DataFlags & ContextFlags & { test?: string; splits?: string },
) {
  const { test, groups, labels, y, splits, domains, target, view = [] } = flags;
  const files = view.map((each) => fileOfView(each).file);
  return [path, test, groups, labels, y, splits, domains, target, ...files].filter((file) => typeof file === "string");
}

export function addContextFlags(command: Command): Command {
  return command
    .optionsGroup("For the methods that use them:")
    .option("--domains <file>", "the camera, pose or source of each row, one to a line")
    .option("--target <file>", "unlabelled rows like those that the model will be used on");
}

/** A file with a word for each row. */
async function readRowLabels(path: string, rows: number): Promise<string[]> {
  const labels = await readList(path);
  if (labels.length === rows) return labels;
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `${path} has ${count(labels.length, "line")}, but the data has ${rows} rows.`,
  );
}

const KEYWORDS = new Map<unknown, AuditOptions["groups"]>([
  ["none", false],
  ["replicates", "replicates"],
]);

const isFile = (source: ReadOptions["groups"]): source is string =>
  typeof source === "string" && existsSync(source) && !statSync(source).isDirectory();

/** Whether --groups asks for groups, and does not turn them off. */
export const asksForGroups = ({ groups }: DataFlags) => groups !== undefined && (groups !== "none" || isFile(groups));

const hasColumn = ({ annotations = {}, featureNames = [] }: Dataset, name: string) =>
  Object.hasOwn(annotations, name) || featureNames.includes(name);

/** Reads the data. --groups is a file if there is one, else a column, else a keyword. */
export async function readGrouped(
  path: string | undefined,
  flags: DataFlags,
): Promise<{ dataset: Dataset; groups?: AuditOptions["groups"] }> {
  const { groups: source } = flags;
  if (isFile(source)) {
    const dataset = await readData(path, { ...flags, groups: undefined });
    return { dataset, groups: await readRowLabels(source, dataset.X.rows) };
  }
  if (KEYWORDS.has(source)) {
    const { result: dataset, notes } = await collectNotes(() => readData(path, { ...flags, groups: undefined }));
    if (!hasColumn(dataset, `${source}`)) {
      for (const guess of notes) note(guess);
      return { dataset, groups: KEYWORDS.get(source) };
    }
    // Only a file with a column of this very name is read a second time.
    if (path === "-")
      throw usageError(`--groups ${source} is ambiguous on standard input. Give the column's position.`);
  }
  return { dataset: await readData(path, flags) };
}

/** Reads --domains and --target, and tells the user what is done to the data. */
export async function prepare(
  dataset: Dataset,
  flags: ContextFlags & DataFlags,
  options: PrepareOptions = {},
): Promise<PreparedData> {
  const { domains, target } = flags;
  const prepared = prepareData(dataset, {
    ...options,
    domains: domains === undefined ? undefined : await readRowLabels(domains, dataset.X.rows),
    target:
      target === undefined ? undefined : (await readCompanion(target, { ...flags, groups: undefined }, dataset)).X,
  });
  for (const remark of prepared.remarks) note(remark);
  return prepared;
}
