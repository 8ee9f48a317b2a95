import { duration, percent, shorten } from "../format.js";
import { type Content, html } from "../markup.js";
import type { Ranking } from "../sections.js";
import { SCORE_NAMES } from "../summaries.js";
import { placeNames } from "./labels.js";
import { dot, figure, PLOT_HEIGHT, type Point, plot, textAt, trace } from "./plot.js";
import { standing } from "./ranking.js";
import { logScale, shareScale } from "./scale.js";

/** Names are placed once for each of these least widths, and the style sheet shows one set. */
const WIDTHS = { narrow: 230, wide: 400 };
const SHORTEST_SECONDS = 1e-4;

/** The staircase of the best score to be had in each time. */
function frontOf(points: readonly Point[]): Point[] {
  const steps: Point[] = [];
  for (const [seconds, score] of points.toSorted((a, b) => a[0] - b[0])) {
    const best = steps.at(-1)?.[1];
    if (best === undefined) steps.push([seconds, score]);
    else if (score > best) steps.push([seconds, best], [seconds, score]);
  }
  return steps;
}

export function timeFigure({ results, scoring = "accuracy" }: Ranking): Content {
  const timed = results.flatMap((result, place) => {
    if (result.seconds === undefined) return [];
    const point: Point = [Math.max(result.seconds, SHORTEST_SECONDS), result.score.mean];
    return [{ point, name: result.method, kind: standing(result, place) }];
  });
  if (timed.length < 2) return false;
  const points = timed.map(({ point }) => point);
  const axes = {
    x: logScale(
      points.map(([x]) => x),
      duration,
    ),
    y: shareScale(points.map(([, y]) => y)),
  };
  const dots = timed.map(({ point, name, kind }) =>
    dot(axes, point, 5.5, `mark ${kind}`, `${name}: ${percent(point[1])} in ${duration(point[0])}`),
  );
  const names = timed.map(({ name }) => shorten(name, 22));
  const labels = Object.entries(WIDTHS).map(([size, width]) => {
    const pixels = points.map(([x, y]): Point => [width * axes.x.at(x), PLOT_HEIGHT * (1 - axes.y.at(y))]);
    const placed = placeNames(pixels, names, width);
    return html`<g class="${size}">${placed.map((offset, i) => offset && textAt(axes, points[i], offset, "label", names[i]))}</g>`;
  });
  const score = SCORE_NAMES[scoring];
  return figure(
    `${score} against time`,
    "Higher and further left is better. The dashed line follows the best score to be had in each time.",
    plot(axes, { x: "Time to fit and predict on one split", y: score }, [
      trace(axes, frontOf(points), "front"),
      dots.toReversed(),
      labels,
    ]),
  );
}
