// What a report can show, as plain data.
import type { Label } from "../core/labels.js";
import type { Confusion, Scores, Scoring } from "../evaluation/class-scores.js";
import type { ClassResult } from "../evaluation/holdout.js";
import type { PermutationTest } from "../evaluation/permutation-test.js";
import type { Comparison, Omission } from "../methods/auto/comparison.js";
import type { FeatureTest } from "../workflow/test-features.js";

/** A figure to be read first. */
export interface Headline {
  readonly label: string;
  readonly value: string;
  readonly detail?: string;
}

export interface RankedMethod {
  readonly method: string;
  readonly score: Scores;
  readonly description?: string;
  /** To fit and predict on one split. */
  readonly seconds?: number;
  readonly tiedWithBest?: boolean;
  readonly droppedEarly?: boolean;
}

export interface Ranking {
  /** Best first. */
  readonly results: readonly RankedMethod[];
  /** By default, accuracy. */
  readonly scoring?: Scoring;
  /** Those of a comparison, if its members are blended. */
  readonly weights?: readonly number[];
  readonly failed?: readonly Omission[];
  readonly skipped?: readonly Omission[];
}

export interface EmbeddedRow {
  /** Counted from 0. */
  readonly row: number;
  readonly x: number;
  readonly y: number;
  readonly label: Label;
  /** Only for a row that the model was not fitted on. */
  readonly predicted?: Label;
  /** By default, its row number. */
  readonly name?: string;
}

export interface Embedding {
  readonly points: readonly EmbeddedRow[];
  readonly caption: string;
  readonly title?: string;
  /** The name of each axis that has a unit. */
  readonly axes?: { readonly x: string; readonly y?: string };
  /** The x at which the prediction changes. */
  readonly boundary?: number;
  /** All the classes, so that each has the mark that it has in other figures. */
  readonly classes?: readonly Label[];
  /** Whether the rows that the model was fitted on are left undrawn. It separates those even if they are noise. */
  readonly heldOutOnly?: boolean;
}

/** Values row by row, from the top left. */
export interface Pixels {
  readonly height: number;
  readonly width: number;
  readonly values: readonly number[];
}

export interface ScoredImage {
  readonly scores: Pixels;
  readonly mean: Pixels;
}

export interface TopFeatures {
  /** Best first. */
  readonly features: readonly { readonly name: string; readonly score: number }[];
  /** If the rows are images: the score of every pixel, and the mean image. */
  readonly image?: ScoredImage;
  readonly caption: string;
}

export interface Convergence {
  readonly method: string;
  /** The objective after each iteration. */
  readonly history: readonly number[];
  readonly converged: boolean;
}

export interface Pictures {
  readonly embedding?: Embedding;
  readonly topFeatures?: TopFeatures;
  /** One for each iterative step. */
  readonly convergence?: readonly Convergence[];
}

export interface Verdict {
  /** One sentence. */
  readonly text: string;
  /** Whether the model beats chance. Undefined if that was not tested. */
  readonly betterThanChance?: boolean;
}

export interface ClassSize {
  readonly label: Label;
  readonly count: number;
}

/** The class or an annotation of each point. */
export interface Coloring {
  readonly name: string;
  readonly values: readonly (Label | null)[];
  /** The distinct values, or null for numbers that are shown on a ramp. */
  readonly classes: readonly Label[] | null;
}

/** The first two principal components, found without labels. */
export interface Overview {
  readonly points: readonly (Pick<EmbeddedRow, "row" | "x" | "y"> & {
    readonly name: string;
    readonly isOutlying: boolean;
  })[];
  /** Each component's share of the variance. */
  readonly explained: readonly number[];
  readonly colorings: readonly Coloring[];
  readonly caption: string;
}

export interface TestedSample {
  /** Counted from 0. */
  readonly row: number;
  readonly name: string;
  readonly label: Label;
  readonly predicted: Label;
  /** For each of the classes. */
  readonly scores?: readonly number[];
}

/** What models said of rows that they had not seen. A row is there as often as it was tested. */
export interface Predictions {
  readonly samples: readonly TestedSample[];
  readonly classes: readonly Label[];
  /** Otherwise a score is a margin: the class's lead over the best of the others. */
  readonly areProbabilities: boolean;
}

export interface RocLine {
  readonly auc: number;
  /** The corners of the curve. */
  readonly points: readonly (readonly [falsePositiveRate: number, truePositiveRate: number])[];
}

export interface Roc {
  /** Each is of one class against the rest. `code` is its place among all the classes. */
  readonly curves: readonly (RocLine & { readonly label: Label; readonly code: number })[];
  /** Their mean, if there are several. */
  readonly mean?: RocLine;
  readonly caption: string;
}

/** A feature, or a band of a spectrum or a patch of an image with the test of its most telling column. */
export interface ExplainedFeature extends FeatureTest {
  readonly description?: string;
  /** How far the lead of a row's own class falls when this is taken from another class. Undefined if not measured. */
  readonly reliance?: number;
  /** For a panel: the share of the folds that chose it. */
  readonly frequency?: number;
}

export interface Box {
  readonly quartiles: readonly number[];
  /** The ends of the whiskers. */
  readonly low: number;
  readonly high: number;
}

export interface BoxPlots {
  readonly classes: readonly Label[];
  /** Those that are drawn, each with the place of its class. */
  readonly samples: readonly { readonly name: string; readonly code: number }[];
  /** A value for each sample, and a box for each class. What is missing is null. */
  readonly features: readonly {
    readonly name: string;
    readonly values: readonly (number | null)[];
    readonly boxes: readonly (Box | null)[];
  }[];
  readonly caption: string;
}

export interface HeatMap {
  readonly classes: readonly Label[];
  /** The mean z-score in each class. */
  readonly features: readonly { readonly name: string; readonly means: readonly (number | null)[] }[];
  readonly caption: string;
}

export interface Spectrum {
  /** What `positions` are. */
  readonly axis: string;
  readonly positions: readonly number[];
  readonly means: readonly { readonly label: Label; readonly values: readonly number[] }[];
  readonly bands: readonly {
    readonly name: string;
    readonly from: number;
    readonly to: number;
    readonly reliance: number;
  }[];
}

/** The features that matter. Only a model that beats chance has one of the pictures. */
export interface Explanation {
  readonly title: string;
  readonly caption: string;
  /** Best first. */
  readonly features: readonly ExplainedFeature[];
  /** The unit of reliance. */
  readonly measure?: string;
  /** For a panel: how many of the features are in it. */
  readonly panelSize?: number;
  readonly boxes?: BoxPlots;
  readonly heatMap?: HeatMap;
  readonly spectrum?: Spectrum;
  readonly image?: ScoredImage;
}

export interface PanelSizes {
  readonly sizes: readonly { readonly size: number; readonly score: number; readonly error: number }[];
  readonly chosen: number;
  readonly scoring: Scoring;
  /** The score of guessing. */
  readonly chance?: number;
}

/** For a paper's methods section. */
export interface Methods {
  readonly text: string;
  /** The text cites them as [1], [2] and so on. */
  readonly references: readonly string[];
}

/** The part of a cross-validation's result that is shown. */
export interface Validated extends Readonly<Record<Scoring, Scores>> {
  readonly confusion: Confusion;
  readonly auc?: Scores | null;
}

/** Each is optional. */
export interface Sections extends Pictures {
  /** With it, the figures stand in numbered parts. */
  readonly verdict?: Verdict;
  readonly classSizes?: readonly ClassSize[];
  readonly overview?: Overview;
  readonly roc?: Roc;
  /** They give the list of misclassified samples. */
  readonly predictions?: Predictions;
  readonly panelSizes?: PanelSizes;
  readonly explanation?: Explanation;
  /** What was chosen. These stand before the ranking. */
  readonly choice?: readonly Headline[];
  readonly methods?: Methods;
  /** AutoClassifier's. It gives the headlines, ranking and confusion matrix, unless they are given too. */
  readonly comparison?: Comparison;
  /** What `crossValidate` returned. It gives the headlines and confusion matrix in the same way. */
  readonly validation?: Validated;
  /** What `permutationTest` returned. It adds a headline. */
  readonly permutation?: PermutationTest;
  readonly headlines?: readonly Headline[];
  readonly ranking?: Ranking;
  readonly confusion?: Confusion & { readonly caption?: string };
  /** Each class's sensitivity and specificity. */
  readonly perClass?: readonly ClassResult[];
  /** A curve from `cmc` for each split. */
  readonly cmc?: readonly (readonly number[])[];
  /** What could make the figures untrue. They stand right below the headlines. */
  readonly warnings?: readonly string[];
  readonly notes?: readonly string[];
}

export interface Report extends Sections {
  readonly title: string;
  readonly subtitle?: string;
}
