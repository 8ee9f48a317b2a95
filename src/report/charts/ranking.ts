import { count } from "../../core/errors.js";
import type { Scores } from "../../evaluation/class-scores.js";
import type { Omission } from "../../methods/auto/comparison.js";
import { along, duration, percent } from "../format.js";
import { type Content, html, type Markup } from "../markup.js";
import type { RankedMethod, Ranking } from "../sections.js";
import { SCORE_NAMES } from "../summaries.js";
import { csvLink, downloads } from "./downloads.js";
import { figure, folded } from "./figure.js";
import { type Scale, shareScale } from "./scale.js";

/** The leaders are open, but no fewer and no more methods than these. */
const [LEAST_OPEN, MOST_OPEN] = [3, 5];

/** Those that ran every split. A score from only some of the splits cannot be set beside theirs. */
export const finishersOf = (results: readonly RankedMethod[]) => results.filter(({ droppedEarly }) => !droppedEarly);

export const standing = ({ tiedWithBest, droppedEarly }: RankedMethod, place: number) =>
  droppedEarly ? "dropped" : place === 0 || tiedWithBest ? "leader" : "behind";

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
  const spread = score.folds.length > 1 && html` <small>± ${(100 * score.std).toFixed(1)}</small>`;
  return html`<li class="${standing(result, place)}"><span class="place">${place + 1}</span>
    <span class="name"><b>${method}</b> <small>${remarks.filter(Boolean).join(" · ")}</small></span>
    <span class="range">${!droppedEarly && errorBar(score, scale)}</span>
    <span class="score">${!droppedEarly && html`<b>${percent(score.mean)}</b>${spread}`}</span>
    <small class="time">${seconds !== undefined && duration(seconds)}</small></li>`;
}

function omissions(list: readonly Omission[] | undefined, fate: string, open: boolean): Content {
  if (list === undefined || list.length === 0) return false;
  const reasons = list.map(({ method, reason }) => html`<li><b>${method}</b>: ${reason}</li>`);
  return html`<details${open && " open"}><summary>${count(list.length, "method")} ${fate}</summary><ul>${reasons}</ul></details>`;
}

function explain({ results, scoring = "accuracy", weights }: Ranking): string {
  const leaders = results.filter((result, place) => standing(result, place) === "leader").length;
  const sentences = [
    results.some(({ score }) => score.folds.length > 1)
      ? `${SCORE_NAMES[scoring]} on each split, with the mean and one standard deviation to either side.`
      : `${SCORE_NAMES[scoring]} on one split, which gives no spread.`,
    leaders > 1 && `The splits cannot tell apart the ${leaders} in blue.`,
    results.length > 1 && "The best of several scores tends to be too high.",
    weights && "The final model weighs its members by likelihood, so they need not come first here.",
  ];
  return sentences.filter(Boolean).join(" ");
}

function rankingCsv(results: readonly RankedMethod[], scoring: string): Markup {
  const rows = results.map(({ method, description, score, seconds, droppedEarly }) => {
    const { mean, std, folds } = score;
    return [method, description, mean, std, folds.length, droppedEarly ? "yes" : "no", seconds];
  });
  return csvLink(
    "ranking",
    ["method", "model", scoring, "standard deviation", "splits", "dropped early", "seconds"],
    rows,
  );
}

export function rankingFigure(ranking: Ranking): Markup {
  const { failed, skipped, scoring = "accuracy" } = ranking;
  const finishers = finishersOf(ranking.results);
  const results = [...finishers, ...ranking.results.filter(({ droppedEarly }) => droppedEarly)];
  const scale = shareScale(finishers.flatMap(({ score: { mean, std, folds } }) => [mean - std, mean + std, ...folds]));
  const ticks = scale.ticks.map(
    ({ at, text }) => html`<text class="tick" x="${along(at)}" y="12" text-anchor="middle">${text}</text>`,
  );
  const list = (rows: readonly Markup[]) => html`<ol class="ranking">
    <li aria-hidden="true"><span class="range"><svg width="100%" height="100%">${ticks}</svg></span></li>${rows}</ol>`;
  const rows = results.map((result, place) => rankingRow(result, place, scale));
  const leaders = finishers.findLastIndex(({ tiedWithBest }) => tiedWithBest) + 1;
  // Without a test of ties, nothing says who the leaders are.
  const wanted = leaders === 0 ? Infinity : Math.min(Math.max(leaders, LEAST_OPEN), MOST_OPEN);
  const rest = rows.splice(Math.min(wanted, finishers.length));
  const body = [
    rows.length > 0 && list(rows),
    rest.length > 0 &&
      folded(
        `${count(rest.length, "more method")}${rows.length === finishers.length ? " dropped early" : ""}`,
        list(rest),
      ),
    omissions(failed, "failed", true),
    omissions(skipped, "not tried", false),
    results.length > 0 && downloads(rankingCsv(results, scoring)),
  ];
  return figure(results.length === 1 ? "Scores" : "Ranking", results.length > 0 && explain(ranking), body, "whole");
}
