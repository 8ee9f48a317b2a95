import { duration, percent } from "../format.js";
import type { Content } from "../markup.js";
import type { Ranking } from "../sections.js";
import { SCORE_NAMES } from "../summaries.js";
import { NARROW } from "./drawing.js";
import { chart, figure } from "./figure.js";
import { placeNames } from "./labels.js";
import { areaOf, dot, plotIn, trace } from "./plot.js";
import { finishersOf, standing } from "./ranking.js";
import { logScale, shareScale } from "./scale.js";
import type { Point } from "./text.js";

const HEIGHT = 300;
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
  const timed = finishersOf(results).flatMap((result, place) => {
    if (result.seconds === undefined) return [];
    const point: Point = [Math.max(result.seconds, SHORTEST_SECONDS), result.score.mean];
    return [{ point, name: result.method, kind: standing(result, place) }];
  });
  if (timed.length < 2) return false;
  const points = timed.map(({ point }) => point);
  const score = SCORE_NAMES[scoring];
  const times = points.map(([x]) => x);
  const plot = plotIn(
    areaOf(NARROW, HEIGHT),
    { scale: logScale(times, duration), name: "Time to fit and predict on one split" },
    { scale: shareScale(points.map(([, y]) => y)), name: score },
  );
  const dots = timed.map(({ point, name, kind }) =>
    dot(plot.at(point), 5, `point ${kind}`, `${name}: ${percent(point[1])} in ${duration(point[0])}`),
  );
  const named = timed.map(({ point, name }) => ({ at: plot.at(point), name }));
  const marks = [
    plot.frame,
    trace(plot, frontOf(points), "front"),
    dots.toReversed(),
    placeNames(points.map(plot.at), named, plot),
  ];
  const title = `${score} against time`;
  return figure(
    title,
    "Higher and further left is better. The dashed line follows the best score to be had in each time.",
    chart("time", { width: NARROW, height: HEIGHT, label: title, marks }),
  );
}
