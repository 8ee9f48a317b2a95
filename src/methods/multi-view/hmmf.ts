import { checkResult } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError, show } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import { checkLabels, type Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice, nullable, number, type OptionValues, resolveOptions } from "../../core/options.js";
import { Random } from "../../core/random.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { largestInRows, softmaxRows } from "../../core/rows.js";
import { matrix, optional, type Rule, vector, where, wrongSize } from "../../core/state.js";
import { counts, nonNegative, sumsTo } from "../../core/state-rules.js";
import { solver, type Training } from "../../core/training.js";
import { type Rows, splitViews, sum } from "../../core/views.js";
import { decades, nComponents, seed as seedOption, stopping } from "../shared/common-options.js";
import { perView } from "../shared/per-view.js";
import { groupOfEachView, type ViewGroups, viewGroups } from "./view-groups.js";

const SHAPES = ["full", "diagonal", "spherical"] as const;

/** The groups' latent vectors, and their covariances, lie one after another in the other tensors. */
const fitsGroups: Rule<Float64Array, { groups: ViewGroups | null }> = (latentSizes, { options, sizes }) => {
  const groups = new Set(groupOfEachView(options.groups, sizes.views)).size;
  if (latentSizes.length !== groups) return wrongSize(latentSizes.length, "groups", groups);
  if (Math.max(...latentSizes) !== sizes.largestLatentSize) return 'does not match the rows of "loadings"';
  const entries = sum(Array.from(latentSizes, (size) => size * size));
  return entries !== sizes.covarianceEntries && 'does not match the columns of "posteriors"';
};

const declaration = {
  name: "HMMF",
  summary: "Hierarchical multi-view multi-feature fusion: Gaussian classes in a latent space for each group of views.",
  roles: ["transformer", "classifier"],
  supervised: true,
  multiView: true,
  readsColumns: true,
  options: {
    groups: nullable(viewGroups("Which views share a latent vector, as in [[0, 1], [2]]. By default none do.")),
    nComponents: {
      ...perView(nComponents("one fewer than the classes")),
      expects: "an integer ≥ 1, or null, or an array with one for each group",
      doc: "The size of a group's latent vector. By default one fewer than the classes, or the group's rank if less.",
    },
    noiseCovariance: choice(SHAPES, { grid: SHAPES, doc: "The form of each view's noise covariance." }),
    classCovariance: choice(SHAPES, { grid: SHAPES, doc: "The form of each class's latent covariance." }),
    noiseRidge: number({
      default: 0.1,
      min: 0,
      grid: decades(-2, 0),
      doc: "Added to each noise variance, as a share of the view's mean column variance.",
    }),
    classShrinkage: number({
      default: 10,
      min: 0,
      grid: decades(0, 2),
      doc: "κ: each class's covariance is drawn to the identity as if by this many further rows.",
    }),
    ...stopping(50, 1e-5, "the gain in log-likelihood for each entry of the data"),
  },
  state: {
    mean: vector("features"),
    loadings: matrix("largestLatentSize", "features"),
    gains: matrix("largestLatentSize", "features"),
    independentNoise: where(vector("features"), nonNegative),
    correlatedNoise: optional(matrix("largestRank", "features")),
    latentSizes: where(vector("groups"), counts, sumsTo("outputs"), fitsGroups),
    classMeans: matrix("classes", "outputs"),
    classRoots: matrix("classes", "covarianceEntries"),
    pulls: matrix("classes", "outputs"),
    posteriors: matrix("classes", "covarianceEntries"),
    offsets: vector("classes"),
  },
  citation:
    "J. Li, H. Yong, B. Zhang, M. Li, L. Zhang, D. Zhang, A Probabilistic Hierarchical Model for Multi-view and " +
    "Multi-feature Classification, AAAI, 2018.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;
type Layout = { viewWidths: readonly number[]; groupOfView: Uint32Array };
type Model = State & Layout;
type Draws = Record<"latentDraws" | "independentDraws" | "correlatedDraws", Matrix | undefined>;

const fusion = solver<OptionValues<typeof declaration.options> & Layout & { X: Matrix; labels: Uint32Array }, State>(
  "Hmmf",
);
const classScores = operation<Model & { X: Matrix }, { scores: Matrix }>("hmmfScores");
const fuse = operation<Model & { X: Matrix; probabilities: Matrix }, { Z: Matrix }>("hmmfFuse");
const generate = operation<Model & Draws & { labels: Uint32Array }, { X: Matrix }>("hmmfSample");

/**
 * A generative classifier for views that come in groups. `transform` gives each group's expected latent vector, side
 * by side, and `history` the penalised log-likelihood.
 *
 * @example new HMMF({ groups: [[0, 1], [2]] }).fit([sift, cnn, topics], y).predictProba([sift, cnn, topics])
 */
export class HMMF extends BaseTransformingClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint({ X, viewWidths, classCount }: Training) {
    const { groups, nComponents } = this.options;
    const widths = groups?.map((group) => sum(group.map((view) => viewWidths[view] ?? 0))) ?? viewWidths;
    const ranks = widths.map((width) => Math.min(width, X.rows));
    const wanted = Math.max(...[nComponents].flat().map((size) => size ?? classCount - 1));
    const covariances = classCount * sum(ranks.map((rank) => Math.min(rank, wanted) ** 2));
    return {
      doubles: 7 * X.data.length + 5 * Math.max(...ranks) ** 2 + 6 * covariances,
      remedy: covariances > X.data.length ? "Lower nComponents" : undefined,
    };
  }

  protected learn(training: Training): State {
    const { X, labels, viewWidths } = training;
    const { groups, nComponents } = this.options;
    const groupOfView = groupOfEachView(groups, viewWidths.length);
    const groupCount = (groups ?? viewWidths).length;
    if (Array.isArray(nComponents) && nComponents.length !== groupCount) {
      throw new SubspaceError(
        "INVALID_OPTION",
        `The option nComponents has ${count(nComponents.length, "value")}, but X has ${count(groupCount, "group")}.`,
      );
    }
    return training.iterate(fusion, { X, labels, viewWidths, groupOfView, ...this.options });
  }

  protected apply(X: Matrix): Matrix {
    return fuse({ X, probabilities: softmaxRows(this.#scores(X)), ...this.#model }).Z;
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(this.#scores(X));
  }

  /** The log of each class's posterior probability, up to a constant for each row. */
  decisionFunction(X: Rows): Matrix {
    return this.#scores(this.checkRows(X));
  }

  predictProba(X: Rows): Matrix {
    return softmaxRows(this.decisionFunction(X));
  }

  /** Draws a new row for each label, as one matrix for each view. */
  sample(labels: ArrayLike<Label>, seed = 0): Matrix[] {
    const model = this.#model;
    const codes = this.#codesOf(labels);
    const random = new Random(resolveOptions("sample", { seed: seedOption }, { seed }).seed);
    const draw = (cols: number) => {
      const draws = new Matrix(codes.length, cols);
      for (let i = 0; i < draws.data.length; i++) draws.data[i] = random.normal();
      return draws;
    };
    const { X } = generate({
      ...model,
      labels: codes,
      latentDraws: draw(model.classMeans.cols),
      independentDraws: draw(this.nFeaturesIn),
      correlatedDraws: model.correlatedNoise && draw(model.correlatedNoise.rows * this.viewWidths.length),
    });
    return splitViews(X, this.viewWidths);
  }

  /** For each column, the variance that the latent vectors leave unexplained. */
  get noiseVariances(): Float64Array {
    const { independentNoise, correlatedNoise } = this.state;
    const variances = independentNoise.slice();
    correlatedNoise?.data.forEach((value, i) => {
      variances[i % variances.length] += value * value;
    });
    return variances;
  }

  get #model(): Model {
    const { viewWidths } = this;
    return { ...this.state, viewWidths, groupOfView: groupOfEachView(this.options.groups, viewWidths.length) };
  }

  #scores(X: Matrix): Matrix {
    return checkResult(classScores({ X, ...this.#model }).scores, this.name);
  }

  #codesOf(labels: ArrayLike<Label>): Uint32Array {
    const checked = checkLabels(labels, labels?.length, "labels");
    if (checked.length === 0) throw new SubspaceError("INVALID_INPUT", "There are no labels to draw rows for.");
    return Uint32Array.from(checked, (label) => {
      const code = this.classes.indexOf(label);
      if (code >= 0) return code;
      throw new SubspaceError("INVALID_INPUT", `This HMMF was not fitted on a class ${show(label)}.`);
    });
  }
}
