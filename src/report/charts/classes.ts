import type { ClassResult } from "../../evaluation/holdout.js";
import { percent } from "../format.js";
import type { Markup } from "../markup.js";
import { csvLink, downloads } from "./downloads.js";
import { figure, longTable } from "./figure.js";

const MOST_LISTED = 12;

const inOrder = (perClass: readonly ClassResult[]) =>
  perClass.length <= MOST_LISTED ? perClass : perClass.toSorted((a, b) => (a.sensitivity ?? 1) - (b.sensitivity ?? 1));

/** All the classes, or if they are many, those that are found least often. */
export const classesToList = (perClass: readonly ClassResult[]): readonly ClassResult[] =>
  inOrder(perClass).slice(0, MOST_LISTED);

const share = (value: number | null) => (value === null ? "–" : percent(value));

export function classesFigure(perClass: readonly ClassResult[]): Markup {
  const heads = ["Class", "Tested", "Sensitivity", "Specificity"];
  const rows = inOrder(perClass).map((each) => [
    each.label,
    each.count,
    share(each.sensitivity),
    share(each.specificity),
  ]);
  const csv = csvLink(
    "classes",
    heads.map((head) => head.toLowerCase()),
    perClass.map(({ label, count, sensitivity, specificity }) => [label, count, sensitivity, specificity]),
  );
  const order = perClass.length > MOST_LISTED ? " The least sensitive come first." : "";
  return figure(
    "Each class",
    `Sensitivity is the share of a class that was found, and specificity the share of the rest that was not taken for it.${order}`,
    [longTable(heads, rows, MOST_LISTED), downloads(csv)],
  );
}
