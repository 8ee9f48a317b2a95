// The data before any model: how large the classes are, and where the samples lie.
import { count } from "../../core/errors.js";
import { sum } from "../../core/views.js";
import { percent } from "../format.js";
import { html, type Markup } from "../markup.js";
import type { ClassSize, Coloring, Overview } from "../sections.js";
import { csvLink, downloads } from "./downloads.js";
import { type Drawing, NARROW } from "./drawing.js";
import { chart, figure } from "./figure.js";
import { DISTINCT_COLORS, markOf } from "./palette.js";
import { tip } from "./plot.js";
import { extent, rangeScale } from "./scale.js";
import { scatter } from "./scatter.js";
import { fitAll, px, textAt, widest } from "./text.js";

const MOST_IN_ONE_COLUMN = 16;
const MOST_BARS = 60;

function sizeBars(sizes: readonly ClassSize[], largest: number): Drawing {
  const columns = sizes.length > MOST_IN_ONE_COLUMN ? 2 : 1;
  const [width, rows, step] = [NARROW / columns, Math.ceil(sizes.length / columns), sizes.length > 8 ? 19 : 30];
  const labels = sizes.map(({ label }) => label);
  const names = fitAll(labels, 0.4 * width);
  const start = widest(names) + 8;
  const room = width - start - widest([String(largest)]) - 20;
  const marks = sizes.map(({ label, count }, k) => {
    const [x, y] = [start + width * Math.floor(k / rows), step * ((k % rows) + 0.5)];
    const length = (room * count) / largest;
    return [
      textAt([x - 6, y], "end", names[k]),
      html`<rect x="${px(x)}" y="${px(y - 0.35 * step)}" width="${px(length)}" height="${px(0.7 * step)}" fill="${markOf(sizes.length > DISTINCT_COLORS ? 0 : k).color}">${tip(`${label}`)}</rect>`,
      textAt([x + length + 5, y], "tick", count),
    ];
  });
  return { width: NARROW, height: rows * step, label: "The number of samples in each class", marks };
}

export function classSizesFigure(sizes: readonly ClassSize[]): Markup {
  const counts = sizes.map(({ count }) => count);
  const [least, most] = extent(counts);
  const each = least === most ? `${least} each` : `${least} to ${most}`;
  const rows = sizes.map(({ label, count }) => [label, count]);
  const csv = csvLink("class-sizes", ["class", "samples"], rows);
  return figure(
    "Class sizes",
    `${count(sum(counts), "sample")} in ${count(sizes.length, "class", "classes")} of ${each}.`,
    sizes.length <= MOST_BARS ? chart("class-sizes", sizeBars(sizes, most), csv) : downloads(csv),
  );
}

export function overviewFigure({ points, explained, colorings, caption }: Overview): Markup {
  const [x, y] = (["x", "y"] as const).map((side, k) => ({
    scale: rangeScale(points.map((point) => point[side])),
    name: `PC${k + 1} (${percent(explained[k])} of the variance)`,
  }));
  const draw = ({ name, values, classes }: Coloring) =>
    scatter({
      label: `Principal components, coloured by ${name}`,
      spots: points.map((point, i) => ({ ...point, value: values[i], isNamed: point.isOutlying })),
      ...{ x, y, classes, legendTitle: name },
    });
  const csv = csvLink(
    "pca",
    ["sample", "PC1", "PC2", ...colorings.map(({ name }) => name)],
    points.map(({ name, x, y }, i) => [name, x, y, ...colorings.map(({ values }) => values[i])]),
  );
  const views = colorings.map((coloring, k) => [
    colorings.length > 1 &&
      html`<label><input type="radio" name="subspace-coloring"${k === 0 && " checked"}><span>${coloring.name}</span></label>`,
    html`<div class="view">${chart(k === 0 ? "pca" : `pca-${k + 1}`, draw(coloring))}</div>`,
  ]);
  return figure("Principal components", caption, [
    html`<div class="views">${colorings.length > 1 && html`<small>Colour by</small>`}${views}</div>`,
    html`<p class="downloads beside">${csv}</p>`,
  ]);
}
