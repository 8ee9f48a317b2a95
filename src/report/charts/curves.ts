import { count } from "../../core/errors.js";
import { summarize } from "../../evaluation/class-scores.js";
import { brief, percent } from "../format.js";
import type { Markup } from "../markup.js";
import type { Convergence } from "../sections.js";
import { dot, figure, type Point, plot, trace } from "./plot.js";
import { countScale, extent, linearScale, logScale, shareScale } from "./scale.js";

const MOST_POINTS = 600;
const MOST_RANKS = 50;

export function convergenceFigure({ method, history, converged }: Convergence): Markup {
  const [low, high] = extent(history);
  const logarithmic = low > 0 && high > 100 * low;
  const axes = { x: countScale(history.length), y: logarithmic ? logScale(history) : linearScale(history) };
  const stride = Math.ceil(history.length / MOST_POINTS);
  const last: Point = [history.length, history[history.length - 1]];
  const points = history.flatMap((objective, i): Point[] => (i % stride === 0 ? [[i + 1, objective]] : []));
  const ending = converged ? "converged after" : "stopped at its limit of";
  return figure(
    "Convergence",
    `${method} ${ending} ${count(history.length, "iteration")}, with an objective of ${brief(last[1], 4)}.`,
    plot(axes, { x: "Iteration", y: logarithmic ? "Objective (logarithmic)" : "Objective" }, [
      trace(axes, [...points, last], "curve"),
      dot(axes, last, 4.5, "mark leader"),
    ]),
  );
}

export function cmcFigure(curves: readonly (readonly number[])[]): Markup {
  const ranks = Math.min(Math.max(...curves.map(({ length }) => length)), MOST_RANKS);
  // A rank beyond a small gallery has found every match.
  const rates = Array.from({ length: ranks }, (_, i) => summarize(curves.map((curve) => curve[i] ?? 1)));
  const axes = { x: countScale(ranks), y: shareScale([0, 1]) };
  const edge = (side: number) => rates.map(({ mean, std }, i): Point => [i + 1, mean + side * std]);
  const dots = edge(0).map((point) => dot(axes, point, 3, "mark leader", `Rank ${point[0]}: ${percent(point[1])}`));
  const spread = curves.length > 1 ? ` The mean of ${curves.length} splits, in a band of one standard deviation.` : "";
  return figure(
    "Cumulative match characteristic",
    `The share of probes whose match is at this rank or better.${spread}`,
    plot(axes, { x: "Rank", y: "Matched" }, [
      trace(axes, [...edge(1), ...edge(-1).reverse()], "band"),
      trace(axes, edge(0), "curve"),
      dots,
    ]),
    "whole",
  );
}
