import { count } from "../../core/errors.js";
import { sum } from "../../core/views.js";
import type { Confusion } from "../../evaluation/class-scores.js";
import { along, distinctParts, percent, shorten } from "../format.js";
import { html, type Markup } from "../markup.js";
import { csvLink, downloads, svgLink } from "./downloads.js";
import { type Drawing, inPage } from "./drawing.js";
import { figure } from "./figure.js";
import { gridOf } from "./grid.js";
import { tip } from "./plot.js";
import { textAt, widthOf } from "./text.js";

/** More classes are drawn, since a table of them would not fit. */
const MOST_IN_TABLE = 12;
const MISTAKES_LISTED = 5;
const MOST_DRAWN = 5000;

export const fitsTable = ({ classes }: Confusion) => classes.length <= MOST_IN_TABLE;

/** The square root keeps one mistake in a large class visible. */
const depth = (share: number) => 0.1 + 0.9 * Math.sqrt(share);

function table({ classes, counts }: Confusion): Markup {
  const names = distinctParts(classes);
  const upright = names.some((name) => name.length > (names.length > 4 ? 2 : 28 / names.length));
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

/** Those that are not 0, largest first. */
function cellsOf({ counts }: Confusion) {
  const cells = counts.flatMap((row, i) => {
    const total = sum(row);
    return row.flatMap((taken, j) => (taken > 0 ? [{ i, j, taken, total }] : []));
  });
  return cells.sort((a, b) => b.taken - a.taken);
}

type Cells = ReturnType<typeof cellsOf>;

function heatmap(classes: Confusion["classes"], cells: Cells): Drawing {
  const grid = gridOf(classes, classes, { x: "Predicted class", y: "True class" });
  const { left, top, side, width, height } = grid;
  const squares = cells.slice(0, MOST_DRAWN).map(({ i, j, taken, total }) => {
    const shade = 0.1 + 0.9 * depth(taken / total);
    const name = `${shorten(classes[i], 60)} → ${shorten(classes[j], 60)}: ${taken} of ${total}`;
    return [
      html`<rect class="${i === j ? "hit" : "miss"}" ${grid.square(i, j)} opacity="${shade.toFixed(2)}">${tip(name)}</rect>`,
      widthOf(String(taken), 10) <= side &&
        textAt(
          [left + side * (j + 0.5), top + side * (i + 0.5) - 0.5],
          `${side < 24 ? "tiny " : ""}count middle${shade > 0.8 ? " deep" : ""}`,
          taken,
        ),
    ];
  });
  return { width, height, label: `The confusion of ${classes.length} classes`, marks: [grid.frame, squares] };
}

function commonestMistakes(classes: Confusion["classes"], cells: Cells): Markup | false {
  const mistakes = cells
    .filter(({ i, j }) => i !== j)
    .slice(0, MISTAKES_LISTED)
    .map(
      ({ i, j, taken, total }) =>
        html`<li><b>${classes[i]}</b> was taken for <b>${classes[j]}</b> in ${taken} of ${count(total, "row")}</li>`,
    );
  return mistakes.length > 0 && html`<h3>Commonest mistakes</h3><ul class="mistakes">${mistakes}</ul>`;
}

export function confusionFigure(confusion: Confusion & { readonly caption?: string }): Markup {
  const { classes, counts, caption = "" } = confusion;
  const [all, right] = [sum(counts.map(sum)), sum(counts.map((row, i) => row[i]))];
  const cells = cellsOf(confusion);
  const drawing = heatmap(classes, cells);
  const isTable = fitsTable(confusion);
  const rows = counts.map((row, i) => [classes[i], ...row]);
  return figure(
    "Confusion matrix",
    [
      `${caption} True classes run down and predicted ones across; ${all - right} of ${count(all, "prediction")} missed.`,
      cells.length > MOST_DRAWN && ` Only the ${MOST_DRAWN} largest counts are drawn.`,
    ],
    [
      isTable ? table(confusion) : [inPage(drawing), commonestMistakes(classes, cells)],
      downloads(svgLink("confusion", drawing), csvLink("confusion", ["true class", ...classes], rows)),
    ],
    isTable ? "half" : "whole",
  );
}
