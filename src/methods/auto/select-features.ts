import type { Declaration, Selector } from "../../core/contract.js";
import { SubspaceError, show, suggestion } from "../../core/errors.js";
import { BaseEstimator, type Footprint, type MethodClass, restoreSteps, type StateOf } from "../../core/estimator.js";
import { rowsByClass } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import { boolean, integer, nullable, type Option } from "../../core/options.js";
import type { Progress } from "../../core/progress.js";
import { BaseTransformer } from "../../core/roles.js";
import { type StepSpec, specOf } from "../../core/spec.js";
import { indices, vector, where } from "../../core/state.js";
import { distinct, sized } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { anova } from "../../evaluation/f-test.js";
import { StandardScaler } from "../preprocessing/standard-scaler.js";
import { RLAR } from "../regression/rlar.js";
import * as selection from "../selection/index.js";

const SELECTORS: readonly MethodClass[] = [...Object.values(selection), RLAR];
const DEFAULT_COUNT = 20;

const create = (spec: StepSpec) => restoreSteps([spec], SELECTORS)[0] as BaseEstimator & Selector;

/** A selector is kept as its name and options, which can be saved and sent to a worker. */
const by: Option<string | StepSpec | Selector> = {
  type: "structured",
  default: "fTest",
  choices: ["fTest"],
  expects: '"fTest", a selector, its name, or { method, options }',
  doc: "What ranks the columns: a one-way F-test of each, or a selector that weighs them together.",
  read(value, place) {
    const given =
      value instanceof BaseEstimator ? specOf(value) : typeof value === "string" ? { method: value } : value;
    const { method, options, ...stray } = Object(given);
    if (typeof method !== "string" || Object.keys(stray).length > 0) return undefined;
    const names = ["fTest", ...SELECTORS.map(({ declaration }) => declaration.name)];
    const name = names.find((known) => known.toLowerCase() === method.toLowerCase());
    if (name === "fTest") return options === undefined ? name : undefined;
    if (name !== undefined) return specOf(create({ method: name, options }));
    const help = suggestion(method, names) || ` It takes: ${names.join(", ")}.`;
    throw new SubspaceError("INVALID_OPTION", `${place} names ${show(method)}, which ranks no features.${help}`);
  },
};

const countOf = (count: number | null, features: number) => count ?? Math.min(DEFAULT_COUNT, features);

/** Sorting the numbers themselves is many times faster than sorting their positions, so that finds the cut. */
function bestOf(scores: Float64Array, count: number): Uint32Array {
  const least = scores.toSorted()[scores.length - count];
  const columns = [...scores.keys()].filter((column) => scores[column] >= least);
  return Uint32Array.from(columns.sort((a, b) => scores[b] - scores[a]).slice(0, count));
}

const declaration = {
  name: "SelectFeatures",
  summary: "Hands on the best columns, so that in a pipeline a panel of features is chosen inside each fold.",
  roles: ["transformer", "selector"],
  supervised: true,
  readsColumns: true,
  options: {
    count: nullable(
      integer({
        min: 1,
        grid: [5, 10, 20, 50],
        doc: `How many columns to keep. By default ${DEFAULT_COUNT}, or all if there are fewer.`,
      }),
    ),
    by,
    standardize: boolean({
      default: true,
      doc: "Show a selector the columns at equal variance, so that their units do not rank them.",
    }),
  },
  state: {
    scores: vector("features"),
    selected: where(
      indices("outputs", "features"),
      distinct,
      sized<{ count: number | null }>("outputs", ({ options, sizes }) => countOf(options.count, sizes.features)),
    ),
  },
} satisfies Declaration;

/**
 * Its output is the chosen columns with their values unchanged, best first.
 *
 * @example crossValidate(new Pipeline([new SelectFeatures({ count: 10 }), new StandardScaler(), new LDA()]), X, y)
 */
export class SelectFeatures extends BaseTransformer<typeof declaration> implements Selector {
  static readonly declaration = declaration;

  override get needsLabels(): boolean {
    return this.#selector()?.needsLabels ?? true;
  }

  /** A selector answers for its own memory. */
  protected override footprint({ X, classCount }: Training): Footprint {
    return { doubles: (classCount + 10) * X.cols };
  }

  protected learn(training: Training): StateOf<typeof declaration> {
    const { cols } = training.X;
    this.checkAtMost("count", cols, "the number of features");
    const scores = this.#score(training);
    return { scores, selected: bestOf(scores, countOf(this.options.count, cols)) };
  }

  protected apply(X: Matrix): Matrix {
    return X.selectColumns(this.selectedFeatures);
  }

  /** The F statistics, or the selector's own scores. */
  get featureScores(): Float64Array {
    return this.state.scores.slice();
  }

  get selectedFeatures(): readonly number[] {
    return Array.from(this.state.selected);
  }

  #selector() {
    const { by } = this.options;
    return typeof by === "string" ? undefined : create(by as StepSpec);
  }

  #score(training: Training): Float64Array {
    const { X, labels, classes, context } = training;
    const selector = this.#selector();
    if (selector === undefined) {
      const { statistics, withinFreedom } = anova(X, rowsByClass({ classes, codes: labels }));
      if (withinFreedom.some((freedom) => freedom > 0)) return statistics;
      const reason = X.rows > classes.length ? "every column is constant" : "each class has only one row";
      throw new SubspaceError("DEGENERATE_DATA", `An F-test cannot rank the features, as ${reason}.`);
    }
    const rows = this.options.standardize ? new StandardScaler().fitTransform(X) : X;
    const onProgress = (progress: Progress) => training.report(progress);
    selector.fit(rows, this.needsLabels ? labels : undefined, { signal: context.signal, onProgress });
    training.warnings.push(...selector.warnings);
    training.converged = selector.converged;
    return selector.featureScores;
  }
}
