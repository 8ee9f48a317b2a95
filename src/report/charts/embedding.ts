import { encodeLabels, rowsByClass } from "../../core/labels.js";
import { distinctParts, shorten } from "../format.js";
import { html, type Markup } from "../markup.js";
import type { EmbeddedRow, Embedding } from "../sections.js";
import { type Axes, dot, figure, textAt } from "./plot.js";
import { bareScale } from "./scale.js";

/** How many classes can be told apart by colour. */
export const COLORS = 10;

const median = (values: readonly number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];
const isHeldOut = ({ predicted }: EmbeddedRow) => predicted !== undefined;
const isWrong = (point: EmbeddedRow) => isHeldOut(point) && point.predicted !== point.label;

function mark(axes: Axes, point: EmbeddedRow, color: string, radius: number): Markup {
  const { x, y, row, label, predicted } = point;
  if (!isHeldOut(point)) return dot(axes, [x, y], radius - 0.5, `fitted ${color}`);
  const tip = `Row ${row + 1}: ${shorten(label, 60)}${isWrong(point) ? `, taken for ${shorten(predicted ?? "", 60)}` : ""}`;
  return dot(axes, [x, y], radius, `${isWrong(point) ? "wrong" : "held"} ${color}`, tip);
}

const key = (kind: string, text: string | number) =>
  html`<li title="${text}"><svg width="12" height="12" aria-hidden="true"><circle class="${kind}" cx="6" cy="6" r="4.5"/></svg><span>${text}</span></li>`;

export function embeddingFigure({ points, caption }: Embedding): Markup {
  const labels = encodeLabels(points.map(({ label }) => label));
  const color = (code: number) => `c${code % COLORS}`;
  const axes = { x: bareScale(points.map(({ x }) => x)), y: bareScale(points.map(({ y }) => y)) };
  const layer = (i: number) => Number(isHeldOut(points[i])) + Number(isWrong(points[i]));
  const marks = [...points.keys()]
    .sort((a, b) => layer(a) - layer(b))
    .map((i) => mark(axes, points[i], color(labels.codes[i]), points.length > 300 ? 3.5 : 4.5));
  const parts = distinctParts(labels.classes);
  // Names on the plot, so that it can be read without telling colours apart.
  const names = rowsByClass(labels).map((rows, code) => {
    const [x, y] = [median(rows.map((i) => points[i].x)), median(rows.map((i) => points[i].y))];
    const side = axes.x.at(x) < 0.2 ? "start" : axes.x.at(x) > 0.8 ? "end" : "";
    return textAt(axes, [x, y], [0, -9], `label strong ${side}`, shorten(parts[code], 14));
  });
  const kinds = [
    points.some(isHeldOut) && key("held", "held out"),
    points.some(isWrong) && key("wrong", "held out and mislabelled by the model"),
    !points.every(isHeldOut) && key("fitted", "fitted on"),
  ];
  return figure("Embedding", caption, [
    html`<svg class="scatter" width="100%" height="340" role="img" aria-label="The rows in two dimensions, by class">${marks}${names}</svg>`,
    html`<ul class="legend">${labels.classes.map((label, code) => key(`held ${color(code)}`, label))}</ul>`,
    html`<ul class="legend">${kinds}</ul>`,
  ]);
}
