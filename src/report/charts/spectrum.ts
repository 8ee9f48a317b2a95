// Each class's mean spectrum, and under it how much the model relies on each band.
import { brief } from "../format.js";
import { html } from "../markup.js";
import type { Spectrum } from "../sections.js";
import type { Drawing } from "./drawing.js";
import { placeNames } from "./labels.js";
import { LONGEST_KEY, legend, lineKey } from "./legend.js";
import { DISTINCT_COLORS, markOf } from "./palette.js";
import { gutterOf, plotIn, tip, trace } from "./plot.js";
import { extent, rangeScale } from "./scale.js";
import { fitAll, type Point, px } from "./text.js";

const [UPPER, LOWER] = [210, 190];
const BANDS_NAMED = 3;

export function spectrumDrawing({ axis, positions, means, bands }: Spectrum, measure: string, width: number): Drawing {
  const scale = rangeScale([...positions, ...bands.flatMap(({ from, to }) => [from, to])], 0.005);
  const heights = { scale: rangeScale(means.flatMap(({ values }) => extent(values))), name: "Class mean" };
  const [least, most] = extent([0, ...bands.map(({ reliance }) => reliance)]);
  const reliances = { scale: rangeScale([least, 1.12 * most], 0.01), name: measure };
  const gutter = Math.max(gutterOf(heights), gutterOf(reliances));
  const upper = plotIn({ left: 0, top: 0, right: width, bottom: UPPER }, { scale }, heights, gutter);
  const lower = plotIn(
    { left: 0, top: UPPER, right: width, bottom: UPPER + LOWER },
    { scale, name: axis },
    reliances,
    gutter,
  );

  const bars = bands.map(({ name, from, to, reliance }) => {
    const [[left, base], [right, top]] = [lower.at([from, 0]), lower.at([to, reliance])];
    return { name, reliance, left, right, base, top, at: [px((left + right) / 2), top] as Point };
  });
  const leading = bars
    .filter(({ reliance }) => reliance > 0)
    .sort((a, b) => b.reliance - a.reliance)
    .slice(0, BANDS_NAMED);
  // Points all the way up each bar keep the names off it.
  const taken = bars.flatMap(({ at: [x, top], base }) =>
    Array.from({ length: (base - top) / 10 + 1 }, (_, i): Point => [x, top + 10 * i]),
  );
  const isColored = means.length <= DISTINCT_COLORS;
  const labels = means.map(({ label }) => label);
  const keys = isColored
    ? fitAll(labels, LONGEST_KEY).map((name, code) => lineKey(name, "line", markOf(code).color))
    : [lineKey(`${means.length} classes`, "faint")];
  const below = legend(keys, [gutter, UPPER + LOWER + 4], width);
  const marks = [
    upper.frame,
    leading.map(
      ({ left, right }) => html`<path class="band" d="M${left} ${upper.top}H${right}V${upper.bottom}H${left}z"/>`,
    ),
    means.map(({ label, values }, code) => {
      const points = values.map((value, j): Point => [positions[j], value]);
      return trace(upper, points, isColored ? "thin" : "faint", isColored ? markOf(code).color : undefined, `${label}`);
    }),
    lower.frame,
    bars.map(
      ({ name, reliance, left, right, base, top }) =>
        html`<path class="weight" d="M${left} ${base}V${top}H${right}V${base}z">${tip(`${name}: ${brief(reliance, 2)}`)}</path>`,
    ),
    placeNames(taken, leading, lower),
    below.marks,
  ];
  return { width, height: below.bottom, label: "Mean spectra, and the model's reliance on each band", marks };
}
