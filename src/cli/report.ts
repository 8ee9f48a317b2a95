// --report: a command's result as one HTML page.
import { existsSync } from "node:fs";
import { basename, dirname, resolve } from "node:path";
import { type Command, Option } from "commander";
import { withoutPasswords } from "../batch/queue/address.js";
import { SubspaceError } from "../core/errors.js";
import type { Pipeline } from "../core/pipeline.js";
import { describeModel, specOf } from "../core/spec.js";
import type { CrossValidation } from "../evaluation/cross-validate.js";
import { writeAtomically } from "../io/files.js";
import { type Findings, type Report, type ReportData, renderReport, sectionsOf } from "../report/index.js";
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

type Flags = ReportFlags & { seed?: number };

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

/** Folders say who and where the user is, and mean nothing to a reader. A column such as "mg/dl" is no path. */
const withoutFolder = (value: string) =>
  basename(value) !== value && basename(value) !== "" && existsSync(dirname(value)) ? nameOf(value) : value;

/** As it was typed, and as a shell would take it again. */
export function commandLine(words: readonly string[]): string {
  const shown = words.map((word) => {
    const [, flag = "", value] = /^(--[\w-]+=)?(.*)$/s.exec(withoutPasswords(word)) ?? [];
    const text = flag + withoutFolder(value);
    return /^[\w.,:=@%+/-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
  });
  return ["subspace", ...shown].join(" ");
}

/** The data set, with any test rows after its own. */
function withTestRows({ dataset, X, y, given }: ScoredData): ReportData {
  if (given === undefined) return dataset;
  const namesOf = (field: "ids" | "files") => [
    ...given.train.map((row) => dataset[field]?.[row] ?? ""),
    ...given.test.map(
      (_, k) => dataset.test?.[field]?.[k] ?? (field === "ids" && !dataset.test?.files ? `Test row ${k + 1}` : ""),
    ),
  ];
  return { ...dataset, X, y: [...y], ids: namesOf("ids"), files: namesOf("files") };
}

async function report(flags: Flags, data: ScoredData, subject: string, findings: Findings, design?: string) {
  if (flags.report === undefined) return;
  const source = (data.path === undefined ? (flags.view ?? []) : [data.path]).map(nameOf).join(", ");
  const circumstances = {
    source,
    groups: data.context.groups,
    command: commandLine(process.argv.slice(2)),
    seed: flags.seed,
  };
  await writeReport(flags.report, {
    title: `${subject} ${source}`,
    subtitle: [describeSize(data), design].filter(Boolean).join(" · "),
    ...sectionsOf({ ...withTestRows(data), groups: undefined }, { ...circumstances, ...findings }),
  });
}

/** The model that `fit` would give, since that is the one whose features are of interest. */
function fitForReport(model: Pipeline, data: ScoredData): Pick<Findings, "model" | "notes"> {
  if (model.takesKernelMatrix) return { model };
  try {
    const { X, y, context } = rowsOf(data, data.given?.train);
    return { model: model.clone().fit(X, y, context) };
  } catch (error) {
    // The scores are worth a report by themselves.
    if (error instanceof SubspaceError) return { model, notes: [`There is no list of features. ${error.message}`] };
    throw error;
  }
}

/** Does nothing without --report. */
export async function reportEvaluation(
  flags: Flags,
  data: ScoredData & { readonly description: string },
  {
    method,
    remarks,
    ...findings
  }: Findings & { method: string; model: Pipeline; validation: CrossValidation; remarks: string[] },
): Promise<void> {
  if (flags.report === undefined) return;
  const { accuracy, splits, seconds } = findings.validation;
  const description = describeModel(findings.model.steps.map(specOf));
  const ranking = { results: [{ method, description, score: accuracy, seconds: seconds / splits.length }] };
  const { model, notes = [] } = fitForReport(findings.model, data);
  await report(
    flags,
    data,
    `${method} on`,
    { ...findings, model, ranking, notes: [...notes, ...remarks] },
    data.description,
  );
}

/** Does nothing without --report. */
export const reportComparison = (flags: Flags, data: ScoredData, findings: Findings) =>
  report(flags, data, "Methods compared on", findings);

/** Does nothing without --report. */
export const reportPanel = (flags: Flags, data: ScoredData, findings: Findings) =>
  report(flags, data, "A panel of features for", findings);
