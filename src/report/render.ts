import { classesFigure } from "./charts/classes.js";
import { confusionFigure } from "./charts/confusion.js";
import { cmcFigure, convergenceFigure } from "./charts/curves.js";
import { embeddingFigure } from "./charts/embedding.js";
import { featuresFigure } from "./charts/features.js";
import { rankingFigure } from "./charts/ranking.js";
import { timeFigure } from "./charts/time.js";
import { html, toText, trusted } from "./markup.js";
import type { Headline, Report, Sections } from "./sections.js";
import { pageStyle, reportStyle } from "./style.js";
import { permutationHeadline, summarizeComparison, summarizeValidation } from "./summaries.js";

const headline = ({ label, value, detail }: Headline) =>
  html`<div><dt>${label}</dt><dd><b>${value}</b> <small>${detail}</small></dd></div>`;

const item = (text: string) => html`<li>${text}</li>`;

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
  const content = [
    headlines.length > 0 && html`<dl class="headlines whole">${headlines.map(headline)}</dl>`,
    warnings.length > 0 &&
      html`<section class="figure whole warnings"><h2>Warnings</h2><ul>${warnings.map(item)}</ul></section>`,
    ranking && rankingFigure(ranking),
    cmc.length > 0 && cmcFigure(cmc),
    embedding && embeddingFigure(embedding),
    confusion && confusionFigure(confusion),
    perClass && classesFigure(perClass),
    ranking && timeFigure(ranking),
    topFeatures && featuresFigure(topFeatures),
    convergence.filter(({ history }) => history.length > 2).map(convergenceFigure),
    notes.length > 0 &&
      html`<section class="figure whole"><h2>Notes</h2><ul class="notes">${notes.map(item)}</ul></section>`,
  ];
  return toText(html`<div class="subspace-report">${content}</div>`);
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
