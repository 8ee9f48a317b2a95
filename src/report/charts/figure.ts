import { type Content, html, type Markup } from "../markup.js";
import { downloads, svgLink } from "./downloads.js";
import { type Drawing, inPage, NARROW, WIDE } from "./drawing.js";

export function figure(title: string, caption: Content, body: Content, kind: "half" | "whole" = "half"): Markup {
  return html`<section class="figure ${kind}"><h2>${title}</h2><p class="caption">${caption}</p>${body}</section>`;
}

/** A drawing with its download, as `name`.svg, and perhaps that of its numbers. */
export const chart = (name: string, drawing: Drawing, csv?: Markup): Content => [
  inPage(drawing),
  downloads(svgLink(name, drawing), csv),
];

/** For a whole figure. It is drawn at two widths, and the style sheet shows one. */
export function wideChart(name: string, draw: (width: number) => Drawing, csv?: Markup): Content {
  const wide = draw(WIDE);
  return [inPage(wide, "wide"), inPage(draw(NARROW), "narrow"), downloads(svgLink(name, wide), csv)];
}

/** The first cell of each row names it. Columns are aligned right, unless they are among `texts`. */
export function table(heads: readonly string[], rows: readonly (readonly Content[])[], texts: number[] = []): Markup {
  const kind = (column: number) => (column === 0 || texts.includes(column)) && html` class="text"`;
  const lines = rows.map(
    ([name, ...cells]) =>
      html`<tr><th scope="row"${kind(0)}>${name}</th>${cells.map((cell, j) => html`<td${kind(j + 1)}>${cell}</td>`)}</tr>`,
  );
  return html`<div class="scroller" tabindex="0"><table class="listing"><thead><tr>${heads.map(
    (head, j) => html`<th scope="col"${kind(j)}>${head}</th>`,
  )}</tr></thead><tbody>${lines}</tbody></table></div>`;
}

export const folded = (summary: string, body: Content) => html`<details><summary>${summary}</summary>${body}</details>`;

const MOST_FOLDED = 100;

/** A table of which only the first rows are open. */
export function longTable(
  heads: readonly string[],
  rows: readonly Content[][],
  open: number,
  texts?: number[],
): Content {
  const rest = rows.slice(open, open + MOST_FOLDED);
  const summary = open + rest.length < rows.length ? `The next ${rest.length}` : `${rest.length} more`;
  return [table(heads, rows.slice(0, open), texts), rest.length > 0 && folded(summary, table(heads, rest, texts))];
}
