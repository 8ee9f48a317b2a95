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
export { reportStyle } from "./style.js";
