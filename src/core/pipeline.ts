import {
  type AsyncFitContext,
  type Classifier,
  type Estimator,
  FITTED,
  type FitContext,
  isClassifier,
  isClusterer,
  isMetric,
  isTransformer,
  type Role,
  type Transformer,
  UPSTREAM,
} from "./contract.js";
import { SubspaceError, show } from "./errors.js";
import { BaseEstimator } from "./estimator.js";
import type { Label } from "./labels.js";
import type { Matrix } from "./matrix.js";
import { optionsWith } from "./setting.js";
import { type Rows, Samples } from "./views.js";
import { dataToFit, fitInWorker } from "./workers/fit-async.js";

function flatten(steps: readonly Estimator[]): BaseEstimator[] {
  const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);
  if (!Array.isArray(steps) || steps.length === 0) {
    throw invalid(`A Pipeline takes an array of at least one estimator, not ${show(steps)}.`);
  }
  const flat: unknown[] = steps.flatMap((step) => (step instanceof Pipeline ? step.steps : [step]));
  return Array.from(flat, (step, i) => {
    if (!(step instanceof BaseEstimator)) {
      throw invalid(`Step ${i} of the Pipeline is ${show(step)}, not an estimator such as new PCA().`);
    }
    if (flat.indexOf(step) < i) throw invalid(`The same ${step.name} is in the Pipeline twice. Use clone().`);
    if (i < flat.length - 1 && !step.roles.includes("transformer")) {
      throw invalid(`${step.name} has no transform, so it can only be the last step of a Pipeline.`);
    }
    if (i > 0 && step.takesKernelMatrix)
      throw invalid(`With a precomputed kernel, ${step.name} must be the first step.`);
    return step;
  });
}

/** A step's output for the next. Views survive only a step that leaves each column in its place, or makes its own. */
export function handOn(step: BaseEstimator & Transformer, rows: Rows): Rows {
  if (step.transformLazily !== undefined) return step.transformLazily(rows);
  const output = step.transform(rows);
  const keepsViews = step.declaration.keepsColumns && step.viewWidths.length > 1;
  return keepsViews ? Samples.read(output).cutInto(step.viewWidths) : output;
}

/**
 * Transformers followed by any estimator, fitted and applied as one. It transforms and predicts as its last step does.
 * The steps are fitted in place, so give each pipeline its own. A pipeline among the steps is spliced in.
 *
 * @example new Pipeline([new StandardScaler(), new PCA({ nComponents: 20 }), new LDA()]).fit(X, y).predict(X)
 */
export class Pipeline implements Transformer, Classifier {
  readonly name = "Pipeline";
  readonly steps: readonly BaseEstimator[];

  constructor(steps: readonly Estimator[]) {
    this.steps = Object.freeze(flatten(steps));
  }

  fit(X: Rows, y?: ArrayLike<Label>, context?: FitContext): this {
    const earlier = this.steps.map((step) => step[FITTED]);
    try {
      let rows: Rows = X;
      let shared = context;
      for (const step of this.#leading) {
        rows = handOn(step.fit(rows, y, shared), rows);
        // From here on the rows carry their own views.
        shared = { ...shared, viewWidths: undefined, target: shared?.target && handOn(step, shared.target) };
      }
      // A last step that tests itself must fit these again inside its splits.
      if (this.#leading.some((step) => step.needsLabels)) {
        shared = { ...shared, [UPSTREAM]: { steps: this.#leading, X, context: context ?? {} } };
      }
      this.#last.fit(rows, y, shared);
      return this;
    } catch (error) {
      for (const [i, step] of this.steps.entries()) step[FITTED] = earlier[i];
      throw error;
    }
  }

  async fitAsync(X: Rows, y?: ArrayLike<Label>, context: AsyncFitContext = {}): Promise<this> {
    // A step that stands alone may have a better way than one worker.
    if (this.steps.length === 1) await this.#last.fitAsync(X, y, context);
    else await fitInWorker(this.steps, dataToFit(X, y, context), context);
    return this;
  }

  fitTransform(X: Rows, y?: ArrayLike<Label>, context?: FitContext): Matrix {
    if (!isTransformer(this.#last)) throw this.#lacks("transform");
    return this.fit(X, y, context).transform(X);
  }

  transform(X: Rows): Matrix {
    if (!isTransformer(this.#last)) throw this.#lacks("transform");
    return this.#last.transform(this.#prepare(X));
  }

  predict(X: Rows): Label[] {
    const last = this.#last;
    if (!(isClassifier(last) || isClusterer(last)) || last.predict === undefined) throw this.#lacks("predict");
    return last.predict(this.#prepare(X));
  }

  fitPredict(X: Rows, y?: ArrayLike<Label>, context?: FitContext): number[] {
    const last = this.#last;
    if (!isClusterer(last)) throw this.#lacks("fitPredict");
    this.fit(X, y, context);
    return [...last.labels];
  }

  score(X: Rows, y: ArrayLike<Label>): number {
    return this.#classifier.score(this.#prepare(X), y);
  }

  decisionFunction(X: Rows): Matrix {
    if (this.#classifier.decisionFunction === undefined) throw this.#lacks("decisionFunction");
    return this.#classifier.decisionFunction(this.#prepare(X));
  }

  predictProba(X: Rows): Matrix {
    if (this.#classifier.predictProba === undefined) throw this.#lacks("predictProba");
    return this.#classifier.predictProba(this.#prepare(X));
  }

  distances(A: Rows, B?: Rows): Matrix {
    if (!isMetric(this.#last)) throw this.#lacks("distances");
    return this.#last.distances(this.#prepare(A), B && this.#prepare(B));
  }

  /**
   * An unfitted pipeline with the same options, except for any `changes`, which are named as in a search.
   *
   * @example pipeline.clone({ cost: 10, "PCA.nComponents": 5, "kernel.gamma": 0.1 })
   */
  clone(changes: object = {}): this {
    const options = optionsWith(this.steps, changes);
    return new Pipeline(this.steps.map((step, i) => step.clone(options[i]))) as this;
  }

  get roles(): readonly Role[] {
    return this.#last.roles.filter((role) => role !== "selector");
  }

  get needsLabels(): boolean {
    return this.steps.some((step) => step.needsLabels);
  }

  get isFitted(): boolean {
    return this.steps.every((step) => step.isFitted);
  }

  get takesKernelMatrix(): boolean {
    return this.steps[0].takesKernelMatrix;
  }

  get acceptsMissing(): boolean {
    return this.steps[0].acceptsMissing;
  }

  get nFeaturesIn(): number {
    return this.steps[0].nFeaturesIn;
  }

  get classes(): readonly Label[] {
    return this.#classifier.classes;
  }

  /** The clusters of the training rows, if the last step is a clusterer. */
  get labels(): readonly number[] {
    if (!isClusterer(this.#last)) throw this.#lacks("labels");
    return this.#last.labels;
  }

  get warnings(): readonly string[] {
    return this.steps.flatMap((step) => step.warnings);
  }

  get #leading(): (BaseEstimator & Transformer)[] {
    return this.steps.slice(0, -1).filter((step) => isTransformer(step));
  }

  get #last(): Estimator {
    return this.steps[this.steps.length - 1];
  }

  get #classifier(): Classifier {
    if (!isClassifier(this.#last)) throw this.#lacks(isClusterer(this.#last) ? "classes" : "predict");
    return this.#last;
  }

  #prepare(X: Rows): Rows {
    return this.#leading.reduce((rows: Rows, step) => handOn(step, rows), X);
  }

  #lacks(method: string): SubspaceError {
    return new SubspaceError("UNSUPPORTED", `This model ends in ${this.#last.name}, which has no ${method}.`);
  }
}
