export type { Findings, ReportData } from "./findings.js";
export { type PictureOptions, picturesOf } from "./pictures/pictures-of.js";
export { renderReport, renderSections } from "./render.js";
export type {
  Convergence,
  Embedding,
  Explanation,
  Headline,
  Methods,
  Overview,
  PanelSizes,
  Pictures,
  Predictions,
  RankedMethod,
  Ranking,
  Report,
  Roc,
  Sections,
  TopFeatures,
  Verdict,
} from "./sections.js";
export { sectionsOf } from "./sections-of.js";
export { reportStyle } from "./style.js";
