// The ways to represent a row that are worth trying, and which of them suit some data.
import type { BaseEstimator } from "../../core/estimator.js";
import { choice } from "../../core/options.js";
import { GradientOrientations } from "../image/gradient-orientations.js";
import type { ImageShape } from "../image/image-shape.js";
import { CenteredLogRatio } from "../preprocessing/centered-log-ratio.js";
import { LogTransformer } from "../preprocessing/log-transformer.js";
import { Normalizer } from "../preprocessing/normalizer.js";
import { RankScaler } from "../preprocessing/rank-scaler.js";
import { SavitzkyGolay } from "../preprocessing/savitzky-golay.js";
import { SqrtTransformer } from "../preprocessing/sqrt-transformer.js";
import { StandardNormalVariate } from "../preprocessing/standard-normal-variate.js";
import { StandardScaler } from "../preprocessing/standard-scaler.js";
import { TfidfTransformer } from "../preprocessing/tfidf-transformer.js";

// Keep in step with native/methods/auto/representations.cpp.
const [CENTER_ROWS, UNIT_ROWS, STANDARDIZE] = [1, 2, 4];

/** What some data is like. Each representation is made for one of these. */
export type Trait = "any" | "small" | "amounts" | "sparseCounts" | "spectra" | "images";

type Change = "none" | "ranks" | "sqrt" | "log" | "tfidf" | "slope" | "curvature" | "orientations";

/** The values are changed, and then the rows and columns are scaled. */
const made = (suits: Trait, change: Change, scaling = 0) => ({ suits, change, scaling });

/** Model files count on this order. Add at the end. */
export const REPRESENTATIONS = {
  standardized: made("any", "none", STANDARDIZE),
  raw: made("any", "none"),
  unitRows: made("any", "none", UNIT_ROWS),
  ranks: made("small", "ranks"),
  sqrt: made("amounts", "sqrt"),
  standardizedLog: made("amounts", "log", STANDARDIZE),
  clr: made("amounts", "log", CENTER_ROWS),
  standardizedClr: made("amounts", "log", CENTER_ROWS | STANDARDIZE),
  tfidf: made("sparseCounts", "tfidf", UNIT_ROWS),
  snv: made("spectra", "none", CENTER_ROWS | UNIT_ROWS),
  slope: made("spectra", "slope"),
  unitSlope: made("spectra", "slope", UNIT_ROWS),
  standardizedSlope: made("spectra", "slope", STANDARDIZE),
  curvature: made("spectra", "curvature"),
  unitCurvature: made("spectra", "curvature", UNIT_ROWS),
  standardizedCurvature: made("spectra", "curvature", STANDARDIZE),
  orientations: made("images", "orientations"),
};

export type Representation = keyof typeof REPRESENTATIONS;

export const REPRESENTATION_NAMES = Object.keys(REPRESENTATIONS) as [Representation, ...Representation[]];

export const representationOption = choice(REPRESENTATION_NAMES, { doc: "What is made of each row first." });

/** The ordinary transformers that give a representation. */
export function stepsFor(name: Representation, imageShape: ImageShape | null): BaseEstimator[] {
  const { change, scaling } = REPRESENTATIONS[name];
  // A new row may dip below 0 where no training row did.
  const negatives = "zero";
  if (name === "snv") return [new StandardNormalVariate()];
  if (change === "tfidf") return [new TfidfTransformer({ termFrequency: "log", negatives })];
  const first = {
    none: () => [],
    ranks: () => [new RankScaler()],
    sqrt: () => [new SqrtTransformer({ negatives })],
    log: () => [scaling & CENTER_ROWS ? new CenteredLogRatio({ negatives }) : new LogTransformer({ negatives })],
    slope: () => [new SavitzkyGolay({ derivative: 1 })],
    curvature: () => [new SavitzkyGolay({ derivative: 2 })],
    orientations: () => [new GradientOrientations({ imageShape: imageShape ?? undefined })],
  }[change]();
  return [
    ...first,
    ...(scaling & UNIT_ROWS ? [new Normalizer()] : []),
    ...(scaling & STANDARDIZE ? [new StandardScaler()] : []),
  ];
}
