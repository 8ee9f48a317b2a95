import { classesFigure } from "./charts/classes.js";
import { confusionFigure, fitsTable } from "./charts/confusion.js";
import { cmcFigure, convergenceFigure, panelSizesFigure } from "./charts/curves.js";
import { downloads, textLink } from "./charts/downloads.js";
import { embeddingFigure } from "./charts/embedding.js";
import { explanationFigures } from "./charts/explanation.js";
import { featuresFigure } from "./charts/features.js";
import { figure } from "./charts/figure.js";
import { mistakesFigure } from "./charts/mistakes.js";
import { classSizesFigure, overviewFigure } from "./charts/overview.js";
import { rankingFigure } from "./charts/ranking.js";
import { rocFigure } from "./charts/roc.js";
import { timeFigure } from "./charts/time.js";
import { type Content, html, toText, trusted } from "./markup.js";
import type { Headline, Methods, Report, Sections } from "./sections.js";
import { pageStyle, reportStyle } from "./style.js";
import { permutationHeadline, summarizeComparison, summarizeValidation } from "./summaries.js";

const headline = ({ label, value, detail }: Headline) =>
  html`<div><dt>${label}</dt><dd><b>${value}</b> <small>${detail !== value && detail}</small></dd></div>`;

const headlineRow = (headlines: readonly Headline[] = []) =>
  headlines.length > 0 && html`<dl class="headlines whole">${headlines.map(headline)}</dl>`;

const item = (text: string) => html`<li>${text}</li>`;

function methodsFigure({ text, references }: Methods): Content {
  const file = [text, "", ...references.map((reference, k) => `[${k + 1}] ${reference}`)].join("\n");
  const body = html`<p class="paragraph">${text}</p><ol class="notes">${references.map(item)}</ol>`;
  return figure(
    "For a methods section",
    "What was done, to copy and edit.",
    [body, downloads(textLink("methods", file))],
    "whole",
  );
}

/** Under numbered headings. An empty part is left out. */
function inParts(parts: Readonly<Record<string, Content>>): Content {
  return Object.entries(parts)
    .map(([name, content]) => [name, toText(content)])
    .filter(([, text]) => text !== "")
    .map(([name, text], k) => html`<h2 class="part whole"><span>${k + 1}</span> ${name}</h2>${trusted(text)}`);
}

/**
 * The sections that are given, as HTML with inline SVG, for a page of your own that includes `reportStyle`.
 *
 * @example element.innerHTML = renderSections({ confusion: confusionMatrix(y, model.predict(X)) })
 */
export function renderSections(sections: Sections): string {
  const { comparison, validation, embedding, topFeatures, convergence = [], cmc = [], notes = [] } = sections;
  const implied = {
    ...(validation && summarizeValidation(validation)),
    ...(comparison && summarizeComparison(comparison)),
  };
  const {
    ranking = implied.ranking,
    confusion = implied.confusion,
    perClass = implied.perClass,
    permutation,
  } = sections;
  const headlines = [
    ...(sections.headlines ?? implied.headlines ?? []),
    ...(permutation ? [permutationHeadline(permutation)] : []),
  ];
  const warnings = [...(sections.warnings ?? []), ...(implied.warnings ?? [])];
  const { verdict, classSizes, overview, roc, predictions, panelSizes, explanation, choice, methods } = sections;
  const effort = [
    ranking && timeFigure(ranking),
    convergence.filter(({ history }) => history.length > 2).map(convergenceFigure),
  ];
  const tables = [perClass && classesFigure(perClass), predictions && mistakesFigure(predictions)];
  const parts = {
    "The verdict": [
      verdict && html`<p class="verdict whole${!verdict.betterThanChance && " doubtful"}">${verdict.text}</p>`,
      headlineRow(headlines),
      warnings.length > 0 &&
        html`<section class="figure whole warnings"><h2>Warnings</h2><ul>${warnings.map(item)}</ul></section>`,
    ],
    "The data": [classSizes && classSizesFigure(classSizes), overview && overviewFigure(overview)],
    "How good it is": [
      cmc.length > 0 && cmcFigure(cmc),
      roc && rocFigure(roc),
      embedding && embeddingFigure(embedding),
      // The two tables share a column beside a small matrix. A large one takes the whole width.
      confusion && fitsTable(confusion)
        ? [confusionFigure(confusion), toText(tables) !== "" && html`<div class="half stack">${tables}</div>`]
        : [tables[0], confusion && confusionFigure(confusion), tables[1]],
    ],
    "Why: the features": [
      panelSizes && panelSizesFigure(panelSizes),
      explanation && explanationFigures(explanation),
      topFeatures && featuresFigure(topFeatures),
    ],
    "How it was done": [
      choice && html`<div class="choice whole">${headlineRow(choice)}</div>`,
      ranking && rankingFigure(ranking),
      verdict && toText(effort) !== ""
        ? html`<details class="whole"><summary>Time and convergence</summary><div class="figures">${effort}</div></details>`
        : effort,
      methods && methodsFigure(methods),
      notes.length > 0 &&
        html`<section class="figure whole"><h2>Notes</h2><ul class="notes">${notes.map(item)}</ul></section>`,
    ],
  };
  return toText(html`<div class="subspace-report">${verdict ? inParts(parts) : Object.values(parts)}</div>`);
}

/**
 * One HTML page that needs nothing else, runs no script and makes no request.
 *
 * @example renderReport({ title: "Faces", validation: crossValidate(new LDA(), X, y) })
 */
export function renderReport(report: Report): string {
  const { title, subtitle } = report;
  const page = html`<!doctype html><html lang="en"><head><meta charset="utf-8">
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
    <meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">
    <title>${title}</title><style>${trusted(reportStyle + pageStyle)}</style></head>
    <body><header><small>subspace-learn</small><h1>${title}</h1><p>${subtitle}</p></header>
    <main>${trusted(renderSections(report))}</main></body></html>`;
  return `${toText(page)}\n`;
}
