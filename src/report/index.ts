export type { Findings, ReportData } from "./findings.js";
export { type PictureOptions, picturesOf } from "./pictures/pictures-of.js";
export { renderReport, renderSections } from "./render.js";
export type {
  Convergence,
  Embedding,
  Headline,
  Pictures,
  RankedMethod,
  Ranking,
  Report,
  Sections,
  TopFeatures,
} from "./sections.js";
export { sectionsOf } from "./sections-of.js";
export { reportStyle } from "./style.js";
