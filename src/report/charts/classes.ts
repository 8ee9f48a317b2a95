import type { ClassResult } from "../../evaluation/holdout.js";
import { percent } from "../format.js";
import { html, type Markup } from "../markup.js";
import { figure } from "./plot.js";

const MOST_LISTED = 12;

/** All the classes, or if they are many, those that are found least often. */
export const classesToList = (perClass: readonly ClassResult[]): readonly ClassResult[] =>
  perClass.length <= MOST_LISTED
    ? perClass
    : perClass.toSorted((a, b) => (a.sensitivity ?? 1) - (b.sensitivity ?? 1)).slice(0, MOST_LISTED);

const share = (value: number | null) => (value === null ? "–" : percent(value));

export function classesFigure(perClass: readonly ClassResult[]): Markup {
  const rows = classesToList(perClass).map(
    ({ label, count, sensitivity, specificity }) =>
      html`<tr><th scope="row">${label}</th><td>${count}</td><td>${share(sensitivity)}</td><td>${share(specificity)}</td></tr>`,
  );
  const heads = ["Class", "Samples", "Sensitivity", "Specificity"].map((name) => html`<th scope="col">${name}</th>`);
  const cut =
    rows.length < perClass.length ? ` These are the ${rows.length} least sensitive of ${perClass.length}.` : "";
  return figure(
    "Each class",
    `Sensitivity is the share of a class that was found, and specificity the share of the rest that was not taken for it.${cut}`,
    html`<div class="scroller" tabindex="0"><table class="classes"><thead><tr>${heads}</tr></thead><tbody>${rows}</tbody></table></div>`,
  );
}
