// From --domains and --target to the third argument of `fit`.
import type { Command } from "commander";
import type { FitContext } from "../core/contract.js";
import { count, SubspaceError } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { readList } from "../io/read-dataset.js";
import { type DataFlags, readCompanion } from "./data.js";
import type { ViewedData } from "./views.js";

export interface ContextFlags {
  domains?: string;
  target?: string;
}

export function addContextFlags(command: Command): Command {
  return command
    .optionsGroup("For the methods that use them:")
    .option("--domains <file>", "the camera, pose or source of each row, one to a line")
    .option("--target <file>", "unlabelled rows like those that the model will be used on");
}

/** A file with a word for each row. */
export async function readRowLabels(path: string, rows: number): Promise<string[]> {
  const labels = await readList(path);
  if (labels.length === rows) return labels;
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `${path} has ${count(labels.length, "line")}, but the data has ${rows} rows.`,
  );
}

export async function readContext(
  dataset: ViewedData,
  flags: ContextFlags & DataFlags,
): Promise<FitContext & { readonly target?: Matrix }> {
  const { domains, target } = flags;
  return {
    viewWidths: dataset.viewWidths,
    domains: domains === undefined ? dataset.domains : await readRowLabels(domains, dataset.X.rows),
    target: target === undefined ? undefined : (await readCompanion(target, flags, dataset)).X,
  };
}
