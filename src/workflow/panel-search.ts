// Panels of each size on the folds of some rows. Every fold ranks the features for itself.
import { SubspaceError } from "../core/errors.js";
import { Pipeline } from "../core/pipeline.js";
import type { Watch } from "../core/progress.js";
import { byMean, type Scores, type Scoring, scoresOverSplits } from "../evaluation/class-scores.js";
import { type LabelledData, pick } from "../evaluation/labelled-data.js";
import type { Split } from "../evaluation/splits.js";
import { isFailure, type Outcome, runTrial, type Success } from "../evaluation/trial.js";
import { classWeightFor } from "../methods/auto/candidates.js";
import { type PartitionOptions, partition } from "../methods/auto/partition.js";
import type { SelectFeatures } from "../methods/auto/select-features.js";
import { LDA } from "../methods/classic/lda.js";
import { type Cleaning, cleaningSteps } from "../methods/preprocessing/cleaning.js";
import { LogTransformer } from "../methods/preprocessing/log-transformer.js";
import { OneHotEncoder } from "../methods/preprocessing/one-hot-encoder.js";
import { StandardScaler } from "../methods/preprocessing/standard-scaler.js";
import { ranking } from "../methods/shared/linear-projection.js";

const SIZES = [1, 2, 3, 5, 7, 10, 15, 20, 30, 50, 100, 200];

export interface PanelSize {
  readonly size: number;
  readonly score: Scores;
  /** The standard error of the score. */
  readonly error: number;
}

export interface SearchSettings extends PartitionOptions, Pick<Watch, "signal"> {
  readonly selector: SelectFeatures;
  readonly cleaning: Cleaning;
  readonly logarithms: boolean;
  readonly scoring: Scoring;
  readonly size?: number;
}

export class PanelSearch {
  readonly #data: LabelledData;
  readonly #settings: SearchSettings;

  constructor(data: LabelledData, settings: SearchSettings) {
    [this.#data, this.#settings] = [data, settings];
  }

  /** Every column, best first. A column of categories is as good as its best one. */
  rank(rows: readonly number[]): number[] {
    const [{ X, y }, { selector, cleaning, signal }] = [this.#data, this.#settings];
    const ranker = selector.clone();
    const { steps } = new Pipeline([...this.#front(cleaning), ranker]).fit(X.selectRows(rows), pick(y, rows), {
      signal,
    });
    const outputs = steps.find((step) => step instanceof OneHotEncoder)?.outputs;
    const order = ranking(ranker.featureScores);
    return outputs ? [...new Set(order.map((output) => outputs[output].column))] : order;
  }

  /** The model that takes these columns alone, not yet fitted. */
  modelFor(columns: readonly number[]): Pipeline {
    const { cleaning, scoring } = this.#settings;
    const categorical = [...columns.keys()].filter((k) => cleaning.categorical.includes(columns[k]));
    const classifier = new LDA({ classWeight: classWeightFor(scoring) });
    return new Pipeline([...this.#front({ ...cleaning, categorical }), new StandardScaler(), classifier]);
  }

  test(columns: readonly number[], split: Split): Outcome {
    const { X, y } = this.#data;
    const trial = { models: [this.modelFor(columns)], split, scores: true };
    return runTrial(trial, { X: X.selectColumns(columns), y }, { signal: this.#settings.signal })[0];
  }

  /** The size that was asked for, or else the smallest within one standard error of the best. */
  chooseSize(rows: readonly number[]) {
    const [{ X, y }, { scoring, size: wanted }] = [this.#data, this.#settings];
    const { splits, folds } = partition(this.#data, rows, this.#settings);
    const rankings = splits.map(({ train }) => this.rank(train));
    const truths = splits.map(({ test }) => pick(y, test));
    const candidates = new Set([...SIZES.map((size) => Math.min(size, X.cols)), wanted ?? 1].sort((a, b) => a - b));
    let failure: Outcome | undefined;
    const sizes = [...candidates].flatMap((size): PanelSize[] => {
      const outcomes = splits.map((split, s) => this.test(rankings[s].slice(0, size), split));
      // A feature or two may be constant within every class of some fold, which leaves nothing to fit.
      failure = outcomes.find(isFailure) ?? failure;
      if (outcomes.some(isFailure)) return [];
      const predictions = (outcomes as Success[]).map((outcome) => outcome.predictions);
      const score = scoresOverSplits(truths, predictions, scoring);
      // Repeats test the same rows again, so they do not narrow it.
      return [{ size, score, error: score.std / Math.sqrt(folds) }];
    });
    const [best] = sizes.toSorted((a, b) => byMean(a.score, b.score));
    if (best === undefined && failure !== undefined && isFailure(failure))
      throw new SubspaceError(failure.code, `No panel could be fitted. ${failure.message}`);
    const smallest = sizes.find(({ score }) => score.mean >= best.score.mean - best.error - 1e-12) ?? best;
    return { size: wanted ?? smallest.size, sizes, rankings, folds };
  }

  #front(cleaning: Cleaning) {
    // A new row may dip below 0 where no training row did.
    return [
      ...cleaningSteps(cleaning),
      ...(this.#settings.logarithms ? [new LogTransformer({ negatives: "zero" })] : []),
    ];
  }
}
