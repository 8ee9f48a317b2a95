import { count, SubspaceError } from "../core/errors.js";
import { encodeLabels, rowsByClass } from "../core/labels.js";
import { Pipeline } from "../core/pipeline.js";
import { chanceWarning } from "../evaluation/chance.js";
import { AutoClassifier } from "../methods/auto/auto-classifier.js";
import { checkDataset, requireLabels } from "../workflow/checks.js";
import type { Panel } from "../workflow/choose-panel.js";
import { explainModel, explainPanel } from "./analysis/explain.js";
import { fromHoldout, fromValidation, judgeValidation } from "./analysis/held-out.js";
import { methodsOf } from "./analysis/methods-text.js";
import { overviewOf } from "./analysis/overview.js";
import { rocOf } from "./analysis/roc.js";
import { kindOf, sampleNames } from "./analysis/samples.js";
import { separationOf } from "./analysis/separation.js";
import { otherWarnings, verdictOf } from "./analysis/verdict.js";
import type { Findings, ReportData } from "./findings.js";
import { convergenceOf } from "./pictures/pictures-of.js";
import type { PanelSizes, Sections } from "./sections.js";
import { choiceHeadlines, holdoutHeadlines, summarizeHoldout, summarizeValidation } from "./summaries.js";

function sizesOf({ sizes, size, scoring }: Panel, classSizes: readonly number[], rows: number): PanelSizes {
  const chance = {
    accuracy: Math.max(...classSizes) / rows,
    balancedAccuracy: 1 / classSizes.length,
    macroF1: undefined,
  }[scoring];
  return { sizes: sizes.map((each) => ({ ...each, score: each.score.mean })), chosen: size, scoring, chance };
}

/** Findings from other rows would give a report that looks right, and names the wrong samples. */
function checkRows(rows: readonly number[], { y }: ReportData): void {
  const beyond = rows.find((row) => row >= y.length);
  if (beyond === undefined) return;
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `The findings test row ${beyond}, but the data has ${count(y.length, "row")}. Give sectionsOf the rows that they came from.`,
  );
}

/**
 * A whole report on a data set and what was found in it, as plain data for `renderReport`. It fits nothing but a PCA.
 *
 * @example renderReport({ title: "Leukaemia", ...sectionsOf(dataset, { model, warnings }) })
 */
export function sectionsOf(dataset: ReportData, findings: Findings = {}): Sections {
  checkDataset(dataset, "sectionsOf");
  requireLabels(dataset, "sectionsOf");
  const data = { ...dataset, groups: findings.groups ? Array.from(findings.groups) : dataset.groups };
  const { model, validation, panel, permutation, ranking } = findings;
  const fitted = model?.isFitted ? new Pipeline([model]) : undefined;
  const last = fitted?.steps.at(-1);
  const { comparison = last instanceof AutoClassifier && !validation ? last.comparison : undefined } = findings;
  const given = (panel ?? comparison)?.holdout ?? undefined;
  checkRows(validation?.splits.flatMap(({ test }) => test) ?? given?.rows ?? [], data);

  const [{ y, groups }, names, labels] = [data, sampleNames(data), encodeLabels(data.y)];
  const holdout = validation ? judgeValidation(validation, y, groups) : given;
  const heldOut = validation
    ? fromValidation(validation, y, names)
    : given && fromHoldout(given, y, names, fitted?.classes ?? labels.classes);
  const warnings = otherWarnings(findings.warnings ?? []);
  const subject = panel ? `The panel of ${count(panel.size, "feature")}` : "The model";
  const verdict = verdictOf(holdout, { subject, scoring: (panel ?? comparison)?.scoring, permutation, warnings });

  const notes = [...(findings.notes ?? [])];
  // The scores are worth a report by themselves.
  const attempt = <Result>(what: string, make: () => Result) => {
    try {
      return make();
    } catch (error) {
      if (!(error instanceof SubspaceError)) throw error;
      notes.push(`There is no ${what}. ${error.message}`);
      return undefined;
    }
  };
  const kind = attempt("guess at the kind of data", () => kindOf(data, findings)) ?? { is: "table" };
  const overview = attempt("PCA", () => overviewOf(data, kind, names));
  const explanation = attempt("list of features", () => {
    if (panel) return explainPanel(panel, { data, names, verdict });
    return fitted && !fitted.takesKernelMatrix ? explainModel(fitted, kind, { data, names, verdict }) : undefined;
  });
  const counts = rowsByClass(labels).map(({ length }) => length);
  const chance = verdict.betterThanChance === false ? chanceWarning(holdout) : undefined;
  return {
    verdict,
    ...(validation
      ? summarizeValidation(validation)
      : given && { ...summarizeHoldout(given), headlines: holdoutHeadlines(given) }),
    warnings: [...warnings, ...(chance ? [chance] : [])],
    permutation,
    classSizes: labels.classes.map((label, code) => ({ label, count: counts[code] })),
    overview,
    roc: heldOut && rocOf(heldOut),
    embedding: heldOut && attempt("picture of the held-out samples", () => separationOf(heldOut)),
    perClass: holdout?.perClass,
    predictions: heldOut && {
      samples: heldOut.samples,
      classes: heldOut.classes,
      areProbabilities: heldOut.areProbabilities,
    },
    panelSizes: panel && sizesOf(panel, counts, y.length),
    explanation,
    choice: comparison && choiceHeadlines(comparison),
    ranking: ranking ?? comparison,
    convergence: fitted && convergenceOf(fitted),
    methods: methodsOf(data, { ...findings, comparison }, holdout, explanation),
    notes,
  };
}
