import type { Declaration } from "../../core/contract.js";
import { SubspaceError } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import { checkLabels } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { nullable, type Option } from "../../core/options.js";
import { matrix, type Rule, scalar, shared, vector, where } from "../../core/state.js";
import { nonNegative, positive, sized } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { type ImageShape, imageShape } from "../image/image-shape.js";
import { classWeightOption, weightsOfClasses } from "../shared/class-weight.js";
import { applyBlend, type Blend, fitBlend } from "./blend.js";
import { CalibratedClassifier } from "./calibrated-classifier.js";
import { REPRESENTATION_NAMES, type Representation, representationOption } from "./representations.js";
import { allRows, inBatches, productsOf, suitableRepresentations } from "./represented-rows.js";

const representations: Option<readonly Representation[]> = {
  type: "structured",
  default: [],
  expects: "a list of the representations of SpanCoordinates",
  doc: "Those to try. By default, all that suit the data.",
  read(value, place) {
    if (!Array.isArray(value) || value.length === 0) return undefined;
    const names = value.map((name) => representationOption.read(name, place));
    return names.every((name) => name !== undefined) ? Object.freeze([...new Set(names)]) : undefined;
  },
};

const areKnown: Rule<Float64Array, { imageShape: ImageShape | null }> = (positions, { options }) =>
  positions.some((at) => [undefined, options.imageShape ?? "orientations"].includes(REPRESENTATION_NAMES[at])) &&
  "holds one that is unknown, or that does not go with the options";

const declaration = {
  name: "KernelRidgeBlend",
  summary: "Kernel ridge classifiers on many representations of the rows, averaged by their leave-one-out likelihood.",
  roles: ["classifier"],
  supervised: true,
  options: {
    representations: nullable(representations),
    classWeight: classWeightOption,
    imageShape: { ...nullable(imageShape), doc: "For rows that are grey images: their gradient orientations join in." },
  },
  state: {
    rows: shared(matrix("samples", "features")),
    representations: where(vector("parts"), areKnown),
    gammaScales: where(vector("parts"), nonNegative),
    weights: where(vector("parts"), positive),
    kernelMeans: matrix("parts", "samples"),
    coefficients: where(
      matrix("logits", "samples"),
      sized("logits", ({ sizes }) => sizes.parts * sizes.classes),
    ),
    intercepts: matrix("parts", "classes"),
    exponent: where(scalar(), positive),
  },
} satisfies Declaration;

type State = StateOf<typeof declaration>;

export function stateOfBlend({ parts, weights, exponent }: Blend, rows: Matrix): State {
  const stacked = (pieces: Float64Array[], cols: number) => {
    const data = new Float64Array(pieces.length * pieces[0].length);
    for (const [k, piece] of pieces.entries()) data.set(piece, k * piece.length);
    return new Matrix(data.length / cols, cols, data);
  };
  const [means, coefficients, intercepts] = [
    parts.map(({ mean }) => mean),
    parts.map(({ components }) => components.data),
    parts.map(({ intercept }) => intercept),
  ];
  return {
    rows,
    representations: Float64Array.from(parts, ({ representation }) => REPRESENTATION_NAMES.indexOf(representation)),
    gammaScales: Float64Array.from(parts, ({ gammaScale }) => gammaScale),
    weights: Float64Array.from(weights),
    kernelMeans: stacked(means, rows.rows),
    coefficients: stacked(coefficients, rows.rows),
    intercepts: stacked(intercepts, intercepts[0].length),
    exponent,
  };
}

function blendOfState(state: State): Blend {
  const { representations, gammaScales, kernelMeans, coefficients, intercepts, weights, exponent } = state;
  const [classes, samples] = [intercepts.cols, coefficients.cols];
  const parts = Array.from(representations, (at, k) => ({
    representation: REPRESENTATION_NAMES[at],
    gammaScale: gammaScales[k],
    mean: kernelMeans.row(k),
    components: new Matrix(
      classes,
      samples,
      coefficients.data.subarray(k * classes * samples, (k + 1) * classes * samples),
    ),
    intercept: intercepts.row(k),
  }));
  return { parts, weights, exponent };
}

/**
 * A classifier for few rows that has nothing to tune, and whose probabilities are calibrated. With `groups`, whole
 * groups are left out. Each call that predicts reads the training rows again, so give it many rows at once.
 *
 * @example new KernelRidgeBlend().fit(X, y).predictProba(X)
 */
export class KernelRidgeBlend extends CalibratedClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (!this.options.representations?.includes("orientations") || this.options.imageShape !== null) return;
    throw new SubspaceError(
      "INVALID_OPTION",
      'The representation "orientations" of KernelRidgeBlend needs imageShape.',
    );
  }

  protected override footprint({ X }: Training) {
    return { doubles: 2 * X.data.length + 10 * X.rows ** 2, remedy: "With this many rows, try LDA or SVC." };
  }

  protected learn(training: Training): State {
    const { X, labels, classes, classCount, context } = training;
    const { classWeight, imageShape } = this.options;
    const groups = context.groups && checkLabels(context.groups, X.rows, "groups");
    if (groups?.every((group) => group === groups[0])) {
      throw new SubspaceError("DEGENERATE_DATA", "KernelRidgeBlend leaves out whole groups, but there is only one.");
    }
    const source = { X, rows: allRows(X), imageShape };
    const classWeights = classWeight === null ? undefined : weightsOfClasses(classWeight, classes, labels);
    const represented = productsOf(source, this.options.representations ?? suitableRepresentations(source));
    const blend = fitBlend(represented, { labels, classCount, classWeights, groups }, () => {
      training.stopIfAborted();
      return true;
    });
    return stateOfBlend(blend, Matrix.from(X));
  }

  /** Each representation's share of the average, largest first. */
  get representationWeights(): Partial<Record<Representation, number>> {
    const { parts, weights } = blendOfState(this.state);
    const shares = new Map<Representation, number>();
    for (const [k, { representation }] of parts.entries()) {
      shares.set(representation, (shares.get(representation) ?? 0) + weights[k]);
    }
    return Object.fromEntries([...shares].sort(([, a], [, b]) => b - a));
  }

  protected probabilities(X: Matrix): Matrix {
    const [blend, { rows }] = [blendOfState(this.state), this.state];
    const names = [...new Set(blend.parts.map(({ representation }) => representation))];
    const source = { X: rows, rows: allRows(rows), imageShape: this.options.imageShape };
    return inBatches(X, rows, this.classes.length, (queries) =>
      applyBlend(blend, new Map(productsOf({ ...source, queries }, names, false))),
    );
  }
}
