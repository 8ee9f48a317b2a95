import type { Label } from "./labels.js";
import type { Matrix } from "./matrix.js";
import type { OptionTable } from "./options.js";
import type { PairLists } from "./pairs.js";
import type { Watch } from "./progress.js";
import type { StateTable } from "./state.js";
import type { AsyncOptions } from "./tasks.js";
import type { LazyViews, Rows } from "./views.js";

export type Role = "transformer" | "classifier" | "selector" | "clusterer" | "metric";

/** Everything that is said about a method, said once. */
export interface Declaration {
  readonly name: string;
  readonly summary: string;
  readonly roles: readonly Role[];
  /** Whether `fit` needs labels. */
  readonly supervised: boolean;
  /** Whether `pairs` in the context can take the place of labels. */
  readonly takesPairs?: boolean;
  /** Whether it tells views apart. */
  readonly multiView?: boolean;
  /** Whether each output column is the same input column, rescaled. */
  readonly keepsColumns?: boolean;
  /** Whether it treats each column on its own, so that turning the rows in space would change what it predicts. */
  readonly readsColumns?: boolean;
  readonly options: OptionTable;
  /** The option of which a search can try many values for the price of a few fits, through `predictAlong`. */
  readonly pathOption?: string;
  /** The shapes of what it learns and what must hold of it, which are checked after each fit and on loading. */
  readonly state: StateTable;
  readonly citation?: string;
}

export interface FitContext extends Watch {
  /** For a method that aligns domains: the camera, pose or source that each row came from. */
  readonly domains?: ArrayLike<Label>;
  /** For a method that validates itself: rows of one group, such as a patient, are kept on one side of each split. */
  readonly groups?: ArrayLike<Label>;
  /** For a metric: judgements on pairs of rows, in place of labels. */
  readonly pairs?: PairLists;
  /** For a transfer method: unlabelled rows like those that it will be used on. */
  readonly target?: Rows;
  /** For views that are given side by side in one matrix: the number of columns of each. */
  readonly viewWidths?: readonly number[];
  readonly [UPSTREAM]?: Upstream;
}

/** The context of `fitAsync`. There `signal` takes effect at once, and `onProgress` is called on the calling thread. */
export interface AsyncFitContext extends FitContext, AsyncOptions {}

/** The key under which a search reaches an estimator's `predictAlong`. It is not public. */
export const ALONG: unique symbol = Symbol("along");

/** The key under which a trial reaches an estimator that reads a split's rows where they lie. It is not public. */
export const ON_SPLIT: unique symbol = Symbol("onSplit");

/** The key, in a fit's context, of the steps before it in a Pipeline that learnt from the labels. It is not public. */
export const UPSTREAM: unique symbol = Symbol("upstream");

export interface Upstream {
  readonly steps: readonly Estimator[];
  /** What the first of them was given. */
  readonly X: Rows;
  readonly context: FitContext;
}

/** The key under which Pipeline and the model file reach an estimator's outcome. It is not public. */
export const FITTED: unique symbol = Symbol("fitted");

export interface Estimator {
  readonly name: string;
  readonly roles: readonly Role[];
  /** Whether `fit` needs labels. */
  readonly needsLabels: boolean;
  readonly isFitted: boolean;
  /** Whether the columns of X are kernel values against the training rows, so that a split must cut them too. */
  readonly takesKernelMatrix: boolean;
  /** Whether NaN in X stands for a missing value. Otherwise it is an error. */
  readonly acceptsMissing: boolean;
  /** The number of columns that it was fitted on. */
  readonly nFeaturesIn: number;
  /** What the last fit found doubtful, though not wrong. */
  readonly warnings: readonly string[];
  /** Learns from the rows of X. If it fails or is aborted, the earlier model stays as it was. */
  fit(X: Rows, y?: ArrayLike<Label>, context?: FitContext): this;
  /** The same in a worker, so that the calling thread stays free. Leave X unchanged until it has ended. */
  fitAsync(X: Rows, y?: ArrayLike<Label>, context?: AsyncFitContext): Promise<this>;
  /** An unfitted estimator with the same options, except for any `changes`, which are named as in a search. */
  clone(changes?: object): this;
}

export interface Transformer extends Estimator {
  transform(X: Rows): Matrix;
  fitTransform(X: Rows, y?: ArrayLike<Label>, context?: FitContext): Matrix;
  /** For a transformer whose output is several large views: a pipeline hands these on in place of one matrix. */
  transformLazily?(X: Rows): LazyViews;
}

export interface Classifier extends Estimator {
  /** The distinct training labels, in the order of the columns of `decisionFunction` and `predictProba`. */
  readonly classes: readonly Label[];
  predict(X: Rows): Label[];
  /** The share of rows that it labels correctly. */
  score(X: Rows, y: ArrayLike<Label>): number;
  /** Each of the library's classifiers has it: a score for each class, of which the largest is the prediction. */
  decisionFunction?(X: Rows): Matrix;
  predictProba?(X: Rows): Matrix;
}

export interface Selector extends Estimator {
  /** How much each input column matters. Higher is better. */
  readonly featureScores: Float64Array;
  /** The columns that it chose, counted from 0, best first. */
  readonly selectedFeatures: readonly number[];
}

export interface Clusterer extends Estimator {
  /** The cluster of each training row. Clusters are numbered from 0, largest first. */
  readonly labels: readonly number[];
  fitPredict(X: Rows, y?: ArrayLike<Label>, context?: FitContext): number[];
  /** The cluster of each new row, where the method can tell. */
  predict?(X: Rows): number[];
}

export interface Metric extends Estimator {
  /** How unlike each row of A is to each row of B, or of A itself. */
  distances(A: Rows, B?: Rows): Matrix;
}

export const isMetric = (model: Estimator): model is Metric => model.roles.includes("metric");
export const isClusterer = (model: Estimator): model is Clusterer => model.roles.includes("clusterer");
export const isSelector = (model: Estimator): model is Selector => model.roles.includes("selector");
export const isTransformer = (model: Estimator): model is Transformer => model.roles.includes("transformer");
export const isClassifier = (model: Estimator): model is Classifier => model.roles.includes("classifier");
