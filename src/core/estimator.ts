import { checkMatrix, findNonFinite, overflowError } from "./checks.js";
import {
  ALONG,
  type AsyncFitContext,
  type Declaration,
  type Estimator,
  FITTED,
  type FitContext,
  type Role,
} from "./contract.js";
import { count, SubspaceError, show } from "./errors.js";
import type { Fitted, FittedStep } from "./fitted.js";
import { checkLabels, type EncodedLabels, encodeLabels, type Label } from "./labels.js";
import { Matrix } from "./matrix.js";
import { type OptionValues, resolveOptions } from "./options.js";
import { requireMemory } from "./runtime.js";
import { optionsWith, type QualifiedSetting } from "./setting.js";
import { type StepSpec, specOf } from "./spec.js";
import { elementsOf, findStateFault, type Outline, type StateValues, type Tensors } from "./state.js";
import { Training } from "./training.js";
import { type Rows, Samples } from "./views.js";
import { dataToFit, fitInWorker } from "./workers/fit-async.js";

export type StateOf<D extends Declaration> = StateValues<D["state"]>;

/** A method's class, as the registry and the command line see it. */
export interface MethodClass {
  readonly declaration: Declaration;
  /** For an estimator that is made of others: the classes that they may have, and a check of its saved findings. */
  readonly composition?: {
    readonly methods: readonly MethodClass[];
    areFindings(value: unknown, members: number): boolean;
  };
  new (options?: object): BaseEstimator;
}

export interface Footprint {
  /** About how many a fit holds at its peak. */
  readonly doubles: number;
  /** What to do about data that is too large, if there is something better than using less of it. */
  readonly remedy?: string;
}

/** Rows to predict for, and the values of an option to do it with. */
export interface Path {
  readonly queries: Matrix;
  readonly values: Float64Array;
}

const NO_LABELS: EncodedLabels = { classes: [], codes: new Uint32Array() };

/** Input handling and the fitted state, for every method. A subclass has a static `declaration` and says how to `learn`. */
export abstract class BaseEstimator<D extends Declaration = Declaration> implements Estimator {
  readonly declaration: D;
  /** With the defaults filled in. */
  readonly options: OptionValues<D["options"]>;
  [FITTED]: Fitted | undefined;

  constructor(options: Partial<OptionValues<D["options"]>> = {}) {
    this.declaration = (new.target as unknown as { declaration: D }).declaration;
    this.options = resolveOptions<D["options"]>(this.name, this.declaration.options, options);
    this.checkOptions();
  }

  /** Refuses options that are allowed singly but not together. */
  protected checkOptions(): void {}

  /** Whether `fit` needs labels. For some methods the options decide. */
  get needsLabels(): boolean {
    return this.declaration.supervised;
  }

  protected abstract learn(training: Training): StateOf<D>;

  /** This suits a method that factors the smaller Gram matrix. */
  protected footprint({ X, classCount }: Training): Footprint {
    return { doubles: 3 * X.data.length + 4 * Math.min(X.rows, X.cols) ** 2 + 10 * (X.rows + X.cols) * classCount };
  }

  /** For a declaration with a `pathOption`: a row of class numbers for each value, or of −1 where it cannot tell. */
  protected predictAlong?(training: Training, path: Path): Matrix;

  fit(X: Rows, y?: ArrayLike<Label>, context: FitContext = {}): this {
    const training = this.startTraining(X, y, context);
    return this.finishTraining(training, this.learn(training));
  }

  async fitAsync(X: Rows, y?: ArrayLike<Label>, context: AsyncFitContext = {}): Promise<this> {
    await fitInWorker([this], dataToFit(X, y, context), context);
    return this;
  }

  /** What it would predict for the queries with each value of its `pathOption`, where that is cheaper than a fit. */
  [ALONG](X: Rows, y: ArrayLike<Label>, context: FitContext, queries: Rows, values: readonly number[]) {
    const training = this.startTraining(X, y, context);
    const path = { queries: Samples.read(queries).X, values: Float64Array.from(values) };
    const codes = this.predictAlong?.(training, path);
    return values.map((_, k) =>
      codes === undefined || codes.get(k, 0) < 0
        ? undefined
        : Array.from(codes.row(k), (code) => training.classes[code]),
    );
  }

  /** Checks the input, and that there is memory for the fit. */
  protected startTraining(X: Rows, y: ArrayLike<Label> | undefined, context: FitContext): Training {
    const samples = Samples.read(X, "X", this.acceptsMissing);
    const { takesPairs } = this.declaration;
    const needsLabels = this.needsLabels && !(takesPairs && context?.pairs !== undefined);
    const labels = needsLabels ? this.#checkClasses(y, samples.rows) : NO_LABELS;
    const training = new Training(this.name, samples, labels, context);
    const task = () => `Fitting ${this.name} to ${count(samples.rows, "row")} of ${count(samples.cols, "feature")}`;
    const { doubles, remedy } = this.footprint(training);
    requireMemory(task, doubles, remedy);
    return training;
  }

  protected finishTraining(training: Training, learnt: StateOf<D>): this {
    const { samples, composite } = training;
    this[FITTED] = {
      features: samples.cols,
      viewWidths: Object.freeze([...training.viewWidths]),
      classes: Object.freeze(training.classes),
      state: this.#checkState(learnt, {
        features: samples.cols,
        viewWidths: training.viewWidths,
        classes: training.classes,
      }),
      history: Object.freeze(training.history),
      converged: training.converged,
      warnings: Object.freeze(training.warnings),
      ...(composite && { composite }),
    };
    return this;
  }

  /** An unfitted estimator with the same options, except for any `changes`, which are named as in a search. */
  clone(changes: Partial<OptionValues<D["options"]>> | QualifiedSetting = {}): this {
    const [options] = optionsWith([this], changes);
    return new (this.constructor as new (options: object) => this)(options);
  }

  get name(): string {
    return this.declaration.name;
  }

  get roles(): readonly Role[] {
    return this.declaration.roles;
  }

  get isFitted(): boolean {
    return this[FITTED] !== undefined;
  }

  get takesKernelMatrix(): boolean {
    const kernel: unknown = this.options.kernel;
    return (Object(kernel).type ?? kernel) === "precomputed";
  }

  get acceptsMissing(): boolean {
    return false;
  }

  get nFeaturesIn(): number {
    return this.fitted.features;
  }

  /** The columns of each view that it was fitted on. */
  get viewWidths(): readonly number[] {
    return this.fitted.viewWidths;
  }

  /** The distinct training labels, in order. Empty if the method is unsupervised. */
  get classes(): readonly Label[] {
    return this.fitted.classes;
  }

  /** The objective after each iteration. Empty for a closed form. */
  get history(): readonly number[] {
    return this.fitted.history;
  }

  get nIter(): number {
    return this.history.length;
  }

  /** False if the loop ended at `maxIter`, which for some methods is the normal outcome. */
  get converged(): boolean {
    return this.fitted.converged;
  }

  get warnings(): readonly string[] {
    return this.fitted.warnings;
  }

  protected get fitted(): Fitted {
    const fitted = this[FITTED];
    if (fitted === undefined) throw new SubspaceError("NOT_FITTED", `This ${this.name} is not fitted. Call fit first.`);
    return fitted;
  }

  protected get state(): StateOf<D> {
    return this.fitted.state as StateOf<D>;
  }

  /** For a method that goes on learning after `fit`. If the new state is faulty, the old one stays. */
  protected replaceState(learnt: StateOf<D>, warnings: readonly string[]): void {
    const { fitted } = this;
    const state = this.#checkState(learnt, fitted);
    this[FITTED] = { ...fitted, state, warnings: Object.freeze(warnings) };
  }

  /** Reads rows that the fitted model is to be applied to. */
  protected checkRows(X: Rows): Matrix {
    // The usual case goes straight through, as it may be one row of thousands a second.
    if (X instanceof Matrix && X.cols === this.fitted.features) return checkMatrix(X, "X", this.acceptsMissing);
    return this.checkSamples(X).X;
  }

  /** The same, cut into the views of the fit, and without joining views that came apart. */
  protected checkSamples(X: Rows): Samples {
    const { features, viewWidths } = this.fitted;
    const samples = Samples.read(X, "X", this.acceptsMissing);
    const mismatch = (given: string, fitted: string | number) =>
      new SubspaceError("SHAPE_MISMATCH", `${given}, but this ${this.name} was fitted on ${fitted}.`);
    const given = samples.viewWidths;
    if (given.length > 1 && viewWidths.length > 1 && given.join() !== viewWidths.join()) {
      throw mismatch(`The views have ${given.join(", ")} columns`, viewWidths.join(", "));
    }
    if (samples.cols !== features) throw mismatch(`X has ${count(samples.cols, "column")}`, features);
    return viewWidths.length > 1 ? samples.cutInto(viewWidths) : samples;
  }

  /** Refuses an option that asks for more than this data can give. `source` says where the limit comes from. */
  protected checkAtMost(option: keyof D["options"] & string, limit: number, source: string): void {
    const value = this.options[option];
    if (typeof value !== "number" || value <= limit) return;
    throw new SubspaceError(
      "INVALID_OPTION",
      `The option ${option} of ${this.name} is ${value}, but here it can be at most ${limit}, ${source}.`,
    );
  }

  #checkClasses(y: ArrayLike<Label> | undefined, rows: number): EncodedLabels {
    if (y === undefined) throw new SubspaceError("INVALID_INPUT", `${this.name} needs labels: call fit(X, y).`);
    const labels = encodeLabels(checkLabels(y, rows));
    if (labels.classes.length >= 2) return labels;
    throw new SubspaceError(
      "DEGENERATE_DATA",
      `${this.name} needs at least two classes, but every label is ${show(labels.classes[0])}.`,
    );
  }

  /** Keeps the declared tensors, once it is sure that they are finite and that a saved copy would load. */
  #checkState(learnt: Tensors, data: Omit<Outline, "state">): Tensors {
    const table = this.declaration.state;
    const state = Object.fromEntries(Object.keys(table).map((name) => [name, learnt[name]]));
    for (const tensor of Object.values(state)) {
      if (tensor !== undefined && findNonFinite(elementsOf(tensor)) >= 0) throw overflowError(this.name);
    }
    const fault = findStateFault(table, this.options, { ...data, state });
    if (fault !== undefined) throw new SubspaceError("INTERNAL", `In the fitted ${this.name}, ${fault}.`);
    return state;
  }
}

/** A fitted step as plain data. */
export const captureStep = (step: BaseEstimator): FittedStep => ({ ...specOf(step), fitted: step[FITTED] as Fitted });

/** Estimators from their descriptions, fitted if those are. */
export function restoreSteps(
  steps: readonly (StepSpec | FittedStep)[],
  classes: readonly MethodClass[],
): BaseEstimator[] {
  return steps.map((step) => {
    const Method = classes.find(({ declaration }) => declaration.name === step.method);
    if (Method === undefined) throw new SubspaceError("INVALID_OPTION", `There is no method ${show(step.method)}.`);
    const estimator = new Method(step.options);
    if ("fitted" in step) estimator[FITTED] = step.fitted;
    return estimator;
  });
}
