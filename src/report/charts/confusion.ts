import { count } from "../../core/errors.js";
import { sum } from "../../core/views.js";
import type { Confusion } from "../../evaluation/class-scores.js";
import { along, distinctParts, percent } from "../format.js";
import { html, type Markup } from "../markup.js";
import { figure } from "./plot.js";

/** With more classes there is no room for counts and names. */
const MOST_IN_TABLE = 12;
const MISTAKES_LISTED = 5;
const MOST_DRAWN = 5000;

/** The square root keeps one mistake in a large class visible. */
const depth = (share: number) => 0.1 + 0.9 * Math.sqrt(share);

function table({ classes, counts }: Confusion): Markup {
  const names = distinctParts(classes);
  const upright = names.length > 4 && names.some((name) => name.length > 2);
  const rows = counts.map((row, i) => {
    const total = sum(row);
    const cells = row.map((taken, j) => {
      if (taken === 0) return html`<td class="none">0</td>`;
      const shade = depth(taken / total);
      return html`<td class="${i === j ? "hit" : "miss"}${shade > 0.8 && " deep"}" style="--depth:${along(shade)}"
        title="${percent(taken / total)} of the class">${taken}</td>`;
    });
    return html`<tr><th scope="row" title="${classes[i]}"><span>${names[i]}</span></th>${cells}</tr>`;
  });
  const heads = classes.map((label, j) => html`<th scope="col" title="${label}"><span>${names[j]}</span></th>`);
  return html`<div class="scroller" tabindex="0"><table class="confusion${upright && " upright"}" style="--classes:${classes.length}">
    <thead><tr><td></td>${heads}</tr></thead><tbody>${rows}</tbody></table></div>`;
}

function heatmap({ classes, counts }: Confusion): Markup {
  const cells = counts
    .flatMap((row, i) => {
      const total = sum(row);
      return row.flatMap((taken, j) => (taken > 0 ? [{ i, j, taken, total }] : []));
    })
    .sort((a, b) => b.taken - a.taken);
  const squares = cells.slice(0, MOST_DRAWN).map(
    ({ i, j, taken, total }) => html`<rect class="${i === j ? "hit" : "miss"}" x="${j}" y="${i}" width="1" height="1"
      opacity="${(0.2 + 0.8 * depth(taken / total)).toFixed(2)}"><title>${classes[i]} → ${classes[j]}: ${taken} of ${total}</title></rect>`,
  );
  const mistakes = cells.filter(({ i, j }) => i !== j);
  const commonest = mistakes
    .slice(0, MISTAKES_LISTED)
    .map(
      ({ i, j, taken, total }) =>
        html`<li><b>${classes[i]}</b> was taken for <b>${classes[j]}</b> in ${taken} of ${count(total, "row")}</li>`,
    );
  return html`<svg class="heatmap" viewBox="0 0 ${classes.length} ${classes.length}" role="img"
    aria-label="The confusion of ${classes.length} classes">${squares}</svg>
    ${cells.length > MOST_DRAWN && html`<p class="caption">Only the ${MOST_DRAWN} largest counts are drawn.</p>`}
    ${mistakes.length > 0 && html`<h3>Commonest mistakes</h3><ul class="mistakes">${commonest}</ul>`}`;
}

export function confusionFigure(confusion: Confusion & { readonly caption?: string }): Markup {
  const { classes, counts, caption = "" } = confusion;
  const [all, right] = [sum(counts.map(sum)), sum(counts.map((row, i) => row[i]))];
  return figure(
    "Confusion matrix",
    `${caption} True classes run down and predicted ones across; ${all - right} of ${count(all, "prediction")} missed.`,
    classes.length <= MOST_IN_TABLE ? table(confusion) : heatmap(confusion),
  );
}
