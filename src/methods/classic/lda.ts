import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError } from "../../core/errors.js";
import type { Path, StateOf } from "../../core/estimator.js";
import { isList, Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { number, type Option, orAuto, widened } from "../../core/options.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { firstRows, largestOutputs, project, softmaxRows } from "../../core/rows.js";
import { matrix, vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { classSizes, classWeightOption, weightsOfClasses } from "../shared/class-weight.js";
import { nComponents } from "../shared/common-options.js";

const priorsOption: Option<null | "equal" | readonly number[]> = {
  type: "structured",
  default: null,
  choices: ["equal"],
  expects: '"equal", a list of numbers > 0, or null',
  doc: "In place of `classWeight`: how common each of `classes` is, in any unit. By default, as in the training rows.",
  read(value) {
    if (value === null || value === "equal") return value;
    const list = isList(value) ? Array.from(value) : [];
    const isPositive = (prior: unknown): prior is number => typeof prior === "number" && prior > 0 && prior < Infinity;
    return list.length > 0 && list.every(isPositive) ? Object.freeze(list) : undefined;
  },
};

const declaration = {
  name: "LDA",
  summary: "Linear discriminant analysis, with a shrunk covariance.",
  roles: ["transformer", "classifier"],
  supervised: true,
  options: {
    nComponents: nComponents("all: normally one fewer than the classes. `predict` always uses all"),
    shrinkage: orAuto(
      widened(
        number({
          min: 0,
          max: 1,
          grid: [0.01, 0.1, 0.3, 0.6],
          doc:
            'How far the covariance moves towards a multiple of the identity. "ledoitWolf" is scikit-learn\'s estimate; ' +
            '"auto" is that made free of the unit, and raised for classes of two or three rows.',
        }),
        "ledoitWolf",
      ),
    ),
    classWeight: classWeightOption,
    priors: priorsOption,
  },
  pathOption: "shrinkage",
  state: {
    mean: vector("features"),
    components: matrix("outputs", "features"),
    explainedVarianceRatio: vector("outputs"),
    coefficients: matrix("classes", "features"),
    intercept: vector("classes"),
  },
  citation:
    "R. A. Fisher, The Use of Multiple Measurements in Taxonomic Problems, Annals of Eugenics, 1936. " +
    "O. Ledoit, M. Wolf, A Well-Conditioned Estimator for Large-Dimensional Covariance Matrices, " +
    "Journal of Multivariate Analysis, 2004.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

type Problem = { X: Matrix; labels: Uint32Array; priors: Float64Array | null };

const lda = operation<Problem & { shrinkage: number | null; asScikitLearn: boolean }, State>("lda");
const ldaPath = operation<Problem & Path, { predictions: Matrix }>("ldaPath");

/**
 * Gaussian classes with one shared covariance, and the axes that separate them best.
 * With more features than rows it forms no d×d matrix.
 *
 * @example new LDA().fit(X, y).predictProba(X)
 */
export class LDA extends BaseTransformingClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (this.options.classWeight !== null && this.options.priors !== null) {
      throw new SubspaceError("INVALID_OPTION", "LDA takes classWeight or priors, not both.");
    }
  }

  protected learn(training: Training): State {
    const { shrinkage, nComponents } = this.options;
    const all = lda({
      ...this.#problem(training),
      shrinkage: typeof shrinkage === "number" ? shrinkage : null,
      asScikitLearn: shrinkage === "ledoitWolf",
    });
    this.checkAtMost("nComponents", all.components.rows, "the number of directions in which the class means differ");
    return {
      ...all,
      components: firstRows(all.components, nComponents),
      explainedVarianceRatio: all.explainedVarianceRatio.slice(0, nComponents ?? undefined),
    };
  }

  protected override predictAlong(training: Training, path: Path): Matrix {
    return ldaPath({ ...this.#problem(training), ...path }).predictions;
  }

  protected apply(X: Matrix): Matrix {
    const { mean, components } = this.state;
    return project(X, { mean, components });
  }

  protected classify(X: Matrix): Uint32Array {
    return largestOutputs(X, this.#scoring);
  }

  /** The log of each class's posterior probability, up to a constant for each row. */
  decisionFunction(X: Rows): Matrix {
    return project(this.checkRows(X), this.#scoring);
  }

  predictProba(X: Rows): Matrix {
    return softmaxRows(this.decisionFunction(X));
  }

  /** The discriminant axes, one to a row, scaled to unit within-class variance. */
  get components(): Matrix {
    return Matrix.from(this.state.components);
  }

  /** Each axis's share of the between-class variance. */
  get explainedVarianceRatio(): Float64Array {
    return this.state.explainedVarianceRatio.slice();
  }

  #problem(training: Training): Problem {
    const masses = this.#classMasses(training);
    const total = masses?.reduce((sum, mass) => sum + mass) ?? 1;
    return { X: training.X, labels: training.labels, priors: masses?.map((mass) => mass / total) ?? null };
  }

  /** The priors up to a factor, or null for the frequencies of the classes. */
  #classMasses({ classes, labels }: Training): Float64Array | null {
    const { classWeight, priors } = this.options;
    if (classWeight !== null) {
      const sizes = classSizes(classes.length, labels);
      return weightsOfClasses(classWeight, classes, labels).map((weight, code) => weight * sizes[code]);
    }
    if (priors === null) return null;
    if (priors === "equal") return new Float64Array(classes.length).fill(1);
    if (priors.length === classes.length) return Float64Array.from(priors);
    throw new SubspaceError(
      "INVALID_OPTION",
      `The option priors of LDA has ${count(priors.length, "value")}, but there are ${classes.length} classes. ` +
        "Give one for each class, in the order of the sorted labels.",
    );
  }

  get #scoring() {
    const { mean, coefficients, intercept } = this.state;
    return { mean, components: coefficients, intercept };
  }
}
