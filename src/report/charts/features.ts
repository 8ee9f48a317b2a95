import { along, brief } from "../format.js";
import { html, type Markup } from "../markup.js";
import type { Pixels, TopFeatures } from "../sections.js";
import { figure } from "./plot.js";
import { extent } from "./scale.js";

const LEVELS = 32;

type Ramp = readonly (readonly number[])[];
const GREYS: Ramp = [
  [16, 16, 20],
  [250, 250, 250],
];
const HEAT: Ramp = [
  [14, 12, 44],
  [88, 28, 124],
  [186, 56, 104],
  [246, 134, 60],
  [252, 246, 176],
];

function colorOn(ramp: Ramp, fraction: number): string {
  const place = fraction * (ramp.length - 1);
  const stop = Math.min(Math.floor(place), ramp.length - 2);
  return `rgb(${ramp[stop].map((from, k) => Math.round(from + (place - stop) * (ramp[stop + 1][k] - from))).join(" ")})`;
}

/** One path for each shade, which is far shorter than a rectangle for each pixel. */
function picture({ height, width, values }: Pixels, ramp: Ramp, name: string): Markup {
  const [low, high] = extent(values);
  const paths = Array.from({ length: LEVELS }, () => "");
  for (const [i, value] of values.entries()) {
    paths[Math.round(((LEVELS - 1) * (value - low)) / (high - low || 1))] +=
      `M${i % width} ${Math.floor(i / width)}h1v1h-1z`;
  }
  const shades = paths.map(
    (path, level) => path !== "" && html`<path fill="${colorOn(ramp, level / (LEVELS - 1))}" d="${path}"/>`,
  );
  const colors = ramp.map((color) => `rgb(${color.join(" ")})`).join();
  return html`<figure><svg viewBox="0 0 ${width} ${height}" role="img" aria-label="${name}">${shades}</svg>
    <figcaption>${name}<span class="ramp">${brief(low, 2)}<i style="background:linear-gradient(90deg,${colors})"></i>${brief(high, 2)}</span></figcaption></figure>`;
}

function bars(features: TopFeatures["features"]): Markup {
  const [low, high] = extent([0, ...features.map(({ score }) => score)]);
  const rows = features.map(
    ({ name, score }) => html`<li><span title="${name}">${name}</span>
      <svg width="100%" height="12" aria-hidden="true"><rect width="${along((score - low) / (high - low || 1))}" height="12" rx="3"/></svg>
      <small>${brief(score, 2)}</small></li>`,
  );
  return html`<ol class="bars">${rows}</ol>`;
}

export function featuresFigure({ features, image, caption }: TopFeatures): Markup {
  const pictures =
    image &&
    html`<div class="pictures">${picture(image.mean, GREYS, "Mean image")}${picture(image.scores, HEAT, "Score of each pixel")}</div>`;
  return figure("Top features", caption, pictures ?? bars(features));
}
