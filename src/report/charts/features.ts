import { along, brief } from "../format.js";
import { html, type Markup } from "../markup.js";
import type { TopFeatures } from "../sections.js";
import { csvLink, downloads } from "./downloads.js";
import { chart, figure } from "./figure.js";
import { imagePair } from "./image.js";
import { extent } from "./scale.js";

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
  const rows = features.map(({ name, score }) => [name, score]);
  const csv = csvLink("top-features", ["feature", "score"], rows);
  const body = image
    ? chart("top-features", imagePair(image, "Score of each pixel"), csv)
    : [bars(features), downloads(csv)];
  return figure("Top features", caption, body);
}
