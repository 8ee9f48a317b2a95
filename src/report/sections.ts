// What a report can show, as plain data.
import type { Label } from "../core/labels.js";
import type { Confusion, Scores, Scoring } from "../evaluation/class-scores.js";
import type { ClassResult } from "../evaluation/holdout.js";
import type { PermutationTest } from "../evaluation/permutation-test.js";
import type { Comparison, Omission } from "../methods/auto/comparison.js";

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
}

export interface Embedding {
  readonly points: readonly EmbeddedRow[];
  readonly caption: string;
}

/** Values row by row, from the top left. */
export interface Pixels {
  readonly height: number;
  readonly width: number;
  readonly values: readonly number[];
}

export interface TopFeatures {
  /** Best first. */
  readonly features: readonly { readonly name: string; readonly score: number }[];
  /** If the rows are images: the score of every pixel, and the mean image. */
  readonly image?: { readonly scores: Pixels; readonly mean: Pixels };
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

/** The part of a cross-validation's result that is shown. */
export interface Validated extends Readonly<Record<Scoring, Scores>> {
  readonly confusion: Confusion;
  readonly auc?: Scores | null;
}

/** Each is optional. */
export interface Sections extends Pictures {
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
