// --report: a command's result as one HTML page.
import { basename, resolve } from "node:path";
import { type Command, Option } from "commander";
import { SubspaceError } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import type { Pipeline } from "../core/pipeline.js";
import { describeModel, specOf } from "../core/spec.js";
import type { CrossValidation } from "../evaluation/cross-validate.js";
import { holdoutSplit } from "../evaluation/splits.js";
import { writeAtomically } from "../io/files.js";
import type { Comparison } from "../methods/auto/comparison.js";
import { picturesOf, type Report, renderReport, type Sections } from "../report/index.js";
import { rowsOf } from "../workflow/prepare-data.js";
import { usageError } from "./flags.js";
import { note, refuseToOverwrite } from "./output.js";
import type { ScoredData } from "./scored-data.js";
import { describeSize } from "./summary.js";

export interface ReportFlags {
  report?: string;
  output?: string;
  view?: string[];
}

type Findings = Pick<Sections, "warnings" | "permutation">;

export const reportOption = () => new Option("--report <file>", "also write the result as an HTML page, with charts");

export function addReportFlag(command: Command): Command {
  return command.optionsGroup("Reporting:").addOption(reportOption());
}

/** Call it before the work, with every file that is read. */
export function checkReportPath(
  { report, output, view = [] }: ReportFlags,
  inputs: readonly (string | undefined)[],
): void {
  if (report !== undefined && output !== undefined && resolve(report) === resolve(output))
    throw usageError("--report and --output name the same file. Choose another name for one.");
  refuseToOverwrite(report, [...inputs, ...view]);
}

export async function writeReport(path: string, report: Report): Promise<void> {
  await writeAtomically(path, renderReport(report));
  note(`Wrote the report: ${path}`);
}

export const nameOf = (path: string) => basename(resolve(path));

function heading(data: ScoredData, flags: ReportFlags) {
  const { path } = data;
  const files = path === undefined ? (flags.view ?? []) : [path];
  return {
    source: files.map(nameOf).join(", "),
    size: describeSize(data),
  };
}

function rowsOutside(rows: readonly number[], y: readonly Label[]): number[] {
  const inside = new Set(rows);
  return [...y.keys()].filter((row) => !inside.has(row));
}

/** Fits a copy of the model on some rows, so that the pictures can show rows that it has not seen. */
function picturesOn(model: Pipeline, data: ScoredData, train: readonly number[], flags: ReportFlags): Sections {
  const { y, context } = data;
  const { featureNames, imageShape } = data.dataset;
  const X = model.takesKernelMatrix ? data.X.selectColumns(train) : data.X;
  const fromMatlab = /\.mat(\.gz)?(:|$)/i.test(data.path ?? flags.view?.[0] ?? "");
  try {
    const rows = rowsOf({ X, y, context }, train);
    const fitted = model.clone().fit(rows.X, rows.y, rows.context);
    return picturesOf(fitted, X, y, {
      heldOut: rowsOutside(train, y),
      featureNames: model.takesKernelMatrix ? undefined : featureNames,
      imageShape,
      pixelOrder: fromMatlab ? "columns" : "rows",
    });
  } catch (error) {
    // The scores are worth a report by themselves.
    if (error instanceof SubspaceError) return { notes: [`There are no pictures of the model. ${error.message}`] };
    throw error;
  }
}

/** Does nothing without --report. */
export async function reportEvaluation(
  flags: ReportFlags,
  data: ScoredData & { readonly description: string },
  {
    method,
    model,
    validation,
    remarks,
    ...findings
  }: Findings & { method: string; model: Pipeline; validation: CrossValidation; remarks: string[] },
): Promise<void> {
  if (flags.report === undefined) return;
  const { accuracy, splits, seconds } = validation;
  const { source, size } = heading(data, flags);
  const description = describeModel(model.steps.map(specOf));
  const { notes = [], ...pictures } = picturesOn(model, data, splits[0].train, flags);
  const origin =
    splits.length > 1 && pictures.embedding ? ["The pictures of the model come from the first split."] : [];
  await writeReport(flags.report, {
    title: `${method} on ${source}`,
    subtitle: `${size} · ${data.description}`,
    ...findings,
    validation,
    ranking: { results: [{ method, description, score: accuracy, seconds: seconds / splits.length }] },
    ...pictures,
    notes: [...origin, ...notes, ...remarks],
  });
}

/** Does nothing without --report. `best` takes the rows of `data`, and need not be fitted. */
export async function reportComparison(
  flags: ReportFlags,
  data: ScoredData,
  { comparison, best, ...findings }: Findings & { comparison: Comparison; best: Pipeline },
): Promise<void> {
  if (flags.report === undefined) return;
  const { source, size } = heading(data, flags);
  const held = comparison.holdout?.rows ?? [];
  const groups = data.context.groups && Array.from(data.context.groups);
  // If every row was held out in turn, the pictures need a share of their own.
  const test = held.length < data.y.length ? held : holdoutSplit(data.y, { share: 0.2, seed: 0, groups }).test;
  const { notes, ...pictures } = picturesOn(best, data, rowsOutside(test, data.y), flags);
  const origin = `The pictures of the model are of ${comparison.chosen[0]}${test.length > 0 ? ", fitted without the held-out rows" : ""}.`;
  await writeReport(flags.report, {
    title: `Methods compared on ${source}`,
    subtitle: size,
    ...findings,
    comparison,
    ...pictures,
    notes: notes ?? [origin],
  });
}
