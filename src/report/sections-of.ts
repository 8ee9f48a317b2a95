import { AutoClassifier } from "../methods/auto/auto-classifier.js";
import type { Findings, ReportData } from "./findings.js";
import type { Sections } from "./sections.js";

/**
 * A whole report on a data set and what was found in it, as plain data for `renderReport`.
 *
 * @example renderReport({ title: "Leukaemia", ...sectionsOf(dataset, { model, warnings }) })
 */
export function sectionsOf(_data: ReportData, findings: Findings): Sections {
  const { model, validation, permutation, warnings, notes, ranking } = findings;
  const { comparison = model instanceof AutoClassifier && !validation ? model.comparison : undefined } = findings;
  return { comparison, validation, permutation, warnings, notes, ranking };
}
