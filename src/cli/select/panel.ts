// `subspace select` without a method: a panel of features, and how well it classifies.
import { count } from "../../core/errors.js";
import { SIGNIFICANCE } from "../../evaluation/chance.js";
import type { Scoring } from "../../evaluation/class-scores.js";
import { toCsvLine } from "../../io/data/write/csv.js";
import { writeAtomically } from "../../io/files.js";
import { saveWithNotes } from "../../io/model/save.js";
import { formatToWrite } from "../../io/write-dataset.js";
import { choosePanel, type Panel, type PanelFeature } from "../../workflow/choose-panel.js";
import { filesRead } from "../context.js";
import { type CommonFlags, usageError } from "../flags.js";
import { note, percent, print, printOrWrite, refuseToOverwrite, toTable, warningRows } from "../output.js";
import { withProgress } from "../progress.js";
import { methodWithRole, type RecipeFlags, readSettings } from "../recipe.js";
import { checkReportPath, type ReportFlags, reportPanel } from "../report.js";
import { readScoredData, type ScoredFlags } from "../scored-data.js";
import * as summary from "../summary.js";

export interface PanelFlags extends CommonFlags, ReportFlags, ScoredFlags, Omit<RecipeFlags, "method"> {
  top?: number;
  output?: string;
  by?: string;
  log?: boolean;
  scoring?: Scoring;
  repeats?: number;
}

function selectorOf({ by, set, scale }: PanelFlags) {
  if (scale === "unit") throw usageError("--scale unit needs every column, so a panel cannot have it. Try --log.");
  if (by === undefined || by.toLowerCase() === "ftest") {
    if (set !== undefined) throw usageError("--set needs --method or --by, as the F-test has no options.");
    return undefined;
  }
  const Selector = methodWithRole(by, "selector");
  return { method: Selector.declaration.name, options: { ...readSettings(Selector, set) } };
}

function sizesOf({ sizes, size: chosen, scoring }: Panel): string {
  const rows = sizes.map(({ size, score, error }) => [
    String(size),
    percent(score.mean),
    (100 * error).toFixed(1),
    size === chosen ? "<- the panel" : "",
  ]);
  return toTable([["features", `cross-validated ${summary.SCORE_NAMES[scoring]}`, "standard error", ""], ...rows]);
}

const titleOf = ({ name, category }: PanelFeature) => (category === undefined ? name : `${name}=${category}`);

function featuresOf({ features, size }: Panel): string {
  const rows = features.slice(0, size).map((feature, place) => {
    const { higherIn, lowerIn, effect, qValue, frequency } = feature;
    const figures = [effect?.toFixed(2), qValue?.toPrecision(2)].map((figure) => figure ?? "-");
    const direction = higherIn === null ? "-" : `${higherIn} > ${lowerIn}`;
    return [String(place + 1), titleOf(feature), direction, ...figures, `${Math.round(100 * frequency)} % of folds`];
  });
  return toTable([["", "feature", "direction", "effect (d)", "q-value", "chosen in"], ...rows]);
}

const COLUMNS = ["higherIn", "lowerIn", "effect", "statistic", "pValue", "qValue", "frequency"] as const;

function tableOf({ features, size }: Panel, delimiter: string): string {
  const rows = features.map((feature, place) => [
    ...[place + 1, titleOf(feature), place < size ? "yes" : "no"],
    ...COLUMNS.map((column) => feature[column] ?? ""),
  ]);
  return [["rank", "feature", "inPanel", ...COLUMNS], ...rows].map((row) => toCsvLine(row, delimiter)).join("\n");
}

function verdictOf({ size, features, holdout, rankedBy, description }: Panel, isGiven: boolean): string[][] {
  const why = isGiven ? "" : ", the fewest within one standard error of the best";
  const found = features.filter(({ qValue }) => qValue !== null && qValue < SIGNIFICANCE).length;
  const accuracy = holdout ? summary.describeHoldout(holdout) : "No rows were held out to measure it.";
  return [
    ["panel", `${count(size, "feature")}${why}`],
    ["model", `ranked by ${rankedBy === "fTest" ? "an F-test" : rankedBy}, then ${description}`],
    ["tests", `${found} of ${count(features.length, "feature")} at q < ${SIGNIFICANCE}`],
    ["accuracy", accuracy],
  ];
}

export async function selectPanel(path: string | undefined, flags: PanelFlags): Promise<void> {
  const { output, top: size, log: logarithms, scoring, folds, repeats, seed } = flags;
  const by = selectorOf(flags);
  const format = output === undefined ? undefined : formatToWrite(output);
  const isTable = /\.(csv|tsv|txt|json)$/i.test(output ?? "");
  refuseToOverwrite(output, filesRead(path, flags));
  checkReportPath(flags, filesRead(path, flags));
  const data = await readScoredData(path, flags, { useOwnTest: true, holdsOut: true });
  refuseToOverwrite(output, data.dataset.files ?? []);
  if (size === 0 || (size ?? 0) > data.X.cols)
    throw usageError(`--top must be from 1 to ${data.X.cols}, the number of features.`);

  const start = performance.now();
  const options = { size, by, logarithms, scoring, folds, repeats, seed, split: data.given };
  const { model, notes, panel, warnings, remarks } = await withProgress("Selecting", ({ onSplit }) =>
    choosePanel(data, { ...options, onSplit }),
  );
  for (const remark of remarks) note(remark);
  const seconds = summary.secondsSince(start);
  const json = JSON.stringify({
    ...summary.factsOf(data),
    ...panel,
    features: panel.features.slice(0, panel.size),
    ...{ seconds, model: isTable ? undefined : output, warnings },
  });
  const verdict = [
    ["data", summary.describeSize(data)],
    ...verdictOf(panel, size !== undefined),
    ...warningRows(warnings),
    ...summary.holdoutRows(panel.holdout),
    ["time", summary.describeTime(seconds)],
  ];
  print(flags.json ? json : [sizesOf(panel), featuresOf(panel), toTable(verdict)].join("\n\n"));

  if (isTable) await printOrWrite(format === "json" ? json : tableOf(panel, format === "tsv" ? "\t" : ","), output);
  else if (output !== undefined) {
    await writeAtomically(output, saveWithNotes(model, notes));
    note(`Wrote the model, which needs only ${count(panel.size, "feature")}: ${output}`);
  }
  await reportPanel(flags, data, { panel, model, warnings, isSizeGiven: size !== undefined });
}
