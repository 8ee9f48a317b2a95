import { count } from "../../core/errors.js";
import { summarize } from "../../evaluation/class-scores.js";
import { brief, percent } from "../format.js";
import { html, type Markup } from "../markup.js";
import type { Convergence, PanelSizes } from "../sections.js";
import { SCORE_NAMES } from "../summaries.js";
import { csvLink } from "./downloads.js";
import { NARROW } from "./drawing.js";
import { chart, figure, wideChart } from "./figure.js";
import { areaOf, dot, type Plot, plotIn, trace } from "./plot.js";
import { countScale, extent, linearScale, logScale, shareScale, sizeScale } from "./scale.js";
import { type Point, textAt } from "./text.js";

const HEIGHT = 280;
const MOST_POINTS = 600;
const MOST_RANKS = 50;

export function convergenceFigure({ method, history, converged }: Convergence): Markup {
  const [low, high] = extent(history);
  const logarithmic = low > 0 && high > 100 * low;
  const y = logarithmic
    ? { scale: logScale(history), name: "Objective (logarithmic)" }
    : { scale: linearScale(history), name: "Objective" };
  const plot = plotIn(areaOf(NARROW, HEIGHT), { scale: countScale(history.length), name: "Iteration" }, y);
  const stride = Math.ceil(history.length / MOST_POINTS);
  const last: Point = [history.length, history[history.length - 1]];
  const points = history.flatMap((objective, i): Point[] => (i % stride === 0 ? [[i + 1, objective]] : []));
  const ending = converged ? "converged after" : "stopped at its limit of";
  return figure(
    "Convergence",
    `${method} ${ending} ${count(history.length, "iteration")}, with an objective of ${brief(last[1], 4)}.`,
    chart("convergence", {
      width: NARROW,
      height: HEIGHT,
      label: "The objective after each iteration",
      marks: [plot.frame, trace(plot, [...points, last], "curve"), dot(plot.at(last), 4.5, "point leader")],
    }),
  );
}

interface Estimate {
  readonly x: number;
  readonly mean: number;
  readonly spread: number;
}

/** A curve through the means, in a band of their spread. */
function bandedCurve(plot: Plot, estimates: readonly Estimate[], name: (x: number) => string) {
  const edge = (side: number) => estimates.map(({ x, mean, spread }): Point => [x, mean + side * spread]);
  return [
    plot.frame,
    trace(plot, [...edge(1), ...edge(-1).reverse()], "band"),
    trace(plot, edge(0), "curve"),
    edge(0).map((point) => dot(plot.at(point), 3.5, "point leader", `${name(point[0])}: ${percent(point[1])}`)),
  ];
}

export function cmcFigure(curves: readonly (readonly number[])[]): Markup {
  const ranks = Math.min(Math.max(...curves.map(({ length }) => length)), MOST_RANKS);
  // A rank beyond a small gallery has found every match.
  const rates = Array.from({ length: ranks }, (_, i) => summarize(curves.map((curve) => curve[i] ?? 1)));
  const estimates = rates.map(({ mean, std }, i) => ({ x: i + 1, mean, spread: std }));
  const title = "Cumulative match characteristic";
  const draw = (width: number) => {
    const [x, y] = [
      { scale: countScale(ranks), name: "Rank" },
      { scale: shareScale([0, 1]), name: "Matched" },
    ];
    const marks = bandedCurve(plotIn(areaOf(width, HEIGHT), x, y), estimates, (rank) => `Rank ${rank}`);
    return { width, height: HEIGHT, label: title, marks };
  };
  const rows = estimates.map(({ x, mean, spread }) => [x, mean, spread]);
  const spread = curves.length > 1 ? ` The mean of ${curves.length} splits, in a band of one standard deviation.` : "";
  return figure(
    title,
    `The share of probes whose match is at this rank or better.${spread}`,
    wideChart("cmc", draw, csvLink("cmc", ["rank", "matched", "standard deviation"], rows)),
    "whole",
  );
}

export function panelSizesFigure({ sizes, chosen, scoring, chance }: PanelSizes): Markup {
  const estimates = sizes.map(({ size, score, error }) => ({ x: size, mean: score, spread: error }));
  const counts = sizes.map(({ size }) => size);
  // From chance to perfect, so that the ups and downs of noise stay as small as they are.
  const scale = shareScale([
    chance ?? 1,
    1,
    ...estimates.flatMap(({ mean, spread }) => [mean - spread, mean + spread]),
  ]);
  const x = { scale: sizeScale(counts), name: "Features in the panel" };
  const plot = plotIn({ ...areaOf(NARROW, HEIGHT), top: 14 }, x, { scale, name: SCORE_NAMES[scoring] });
  const [place] = plot.at([chosen, 1]);
  const marks = [
    bandedCurve(plot, estimates, (size) => count(size, "feature")),
    html`<path class="rule" d="M${place} ${plot.top}V${plot.bottom}"/>`,
    textAt([Math.min(place, NARROW - 45), 10], "strong middle", `Chosen: ${chosen}`),
    chance !== undefined && [
      trace(
        plot,
        extent(counts).map((size) => [size, chance]),
        "front",
      ),
      textAt([plot.right - 8, plot.at([chosen, chance])[1] - 8], "label end", "Chance"),
    ],
  ];
  const rows = sizes.map(({ size, score, error }) => [size, score, error]);
  const title = "Score against panel size";
  return figure(
    title,
    "Cross-validated, with the features chosen again in each fold, in a band of one standard error. These scores chose the size, so the best is a little high; the verdict's is not.",
    chart(
      "panel-sizes",
      { width: NARROW, height: HEIGHT, label: title, marks },
      csvLink("panel-sizes", ["features", scoring, "standard error"], rows),
    ),
  );
}
