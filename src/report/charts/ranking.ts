import { count } from "../../core/errors.js";
import type { Scores } from "../../evaluation/class-scores.js";
import type { Omission } from "../../methods/auto/comparison.js";
import { along, duration, percent } from "../format.js";
import { type Content, html, type Markup } from "../markup.js";
import type { RankedMethod, Ranking } from "../sections.js";
import { SCORE_NAMES } from "../summaries.js";
import { figure } from "./plot.js";
import { type Scale, shareScale } from "./scale.js";

/** Below this place, the methods that were dropped early are folded away. */
const ALWAYS_SHOWN = 6;

export const standing = ({ tiedWithBest, droppedEarly }: RankedMethod, place: number) =>
  place === 0 || tiedWithBest ? "leader" : droppedEarly ? "dropped" : "behind";

function errorBar({ mean, std, folds }: Scores, scale: Scale): Markup {
  const x = (score: number) => along(scale.at(score));
  const grid = scale.ticks.map(({ at }) => html`<line class="grid" x1="${along(at)}" x2="${along(at)}" y2="100%"/>`);
  const splits = [...new Set(folds)].map((score) => html`<circle class="split" cx="${x(score)}" cy="50%" r="2"/>`);
  return html`<svg width="100%" height="100%" aria-hidden="true">${grid}
    <line class="spread" x1="${x(mean - std)}" x2="${x(mean + std)}" y1="50%" y2="50%"/>${splits}
    <circle class="mark" cx="${x(mean)}" cy="50%" r="5.5"/></svg>`;
}

function rankingRow(result: RankedMethod, place: number, scale: Scale): Markup {
  const { method, description, score, seconds, droppedEarly } = result;
  const remarks = [
    description !== method && description,
    droppedEarly && `dropped after ${count(score.folds.length, "split")}`,
  ];
  return html`<li class="${standing(result, place)}"><span class="place">${place + 1}</span>
    <span class="name"><b>${method}</b> <small>${remarks.filter(Boolean).join(" · ")}</small></span>
    <span class="range">${errorBar(score, scale)}</span>
    <span class="score"><b>${percent(score.mean)}</b>${score.folds.length > 1 && html` <small>± ${(100 * score.std).toFixed(1)}</small>`}</span>
    <small class="time">${seconds !== undefined && duration(seconds)}</small></li>`;
}

function omissions(list: readonly Omission[] | undefined, fate: string, open: boolean): Content {
  if (list === undefined || list.length === 0) return false;
  const reasons = list.map(({ method, reason }) => html`<li><b>${method}</b>: ${reason}</li>`);
  return html`<details${open && " open"}><summary>${count(list.length, "method")} ${fate}</summary><ul>${reasons}</ul></details>`;
}

function explain({ results, scoring = "accuracy" }: Ranking): string {
  const leaders = results.filter((result, place) => standing(result, place) === "leader").length;
  const sentences = [
    results.some(({ score }) => score.folds.length > 1)
      ? `${SCORE_NAMES[scoring]} on each split, with the mean and one standard deviation to either side.`
      : `${SCORE_NAMES[scoring]} on one split, which gives no spread.`,
    leaders > 1 && `The splits cannot tell apart the ${leaders} in blue.`,
    results.length > 1 && "The best of several scores tends to be a little high.",
  ];
  return sentences.filter(Boolean).join(" ");
}

export function rankingFigure(ranking: Ranking): Markup {
  const { results, failed, skipped } = ranking;
  const scale = shareScale(results.flatMap(({ score: { mean, std, folds } }) => [mean - std, mean + std, ...folds]));
  const ticks = scale.ticks.map(
    ({ at, text }) => html`<text class="tick" x="${along(at)}" y="12" text-anchor="middle">${text}</text>`,
  );
  const list = (rows: readonly Markup[]) => html`<ol class="ranking">
    <li aria-hidden="true"><span class="range"><svg width="100%" height="100%">${ticks}</svg></span></li>${rows}</ol>`;
  const rows = results.map((result, place) => rankingRow(result, place, scale));
  const folded = rows.splice(Math.max(results.findLastIndex(({ droppedEarly }) => !droppedEarly) + 1, ALWAYS_SHOWN));
  const body = [
    rows.length > 0 && list(rows),
    folded.length > 0 &&
      html`<details><summary>${count(folded.length, "more method")} dropped early</summary>${list(folded)}</details>`,
    omissions(failed, "failed", true),
    omissions(skipped, "not tried", false),
  ];
  return figure(results.length === 1 ? "Scores" : "Ranking", results.length > 0 && explain(ranking), body, "whole");
}
