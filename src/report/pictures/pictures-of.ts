import type { Estimator } from "../../core/contract.js";
import { count, SubspaceError, show, suggestion } from "../../core/errors.js";
import { checkLabels, type Label } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import { Pipeline } from "../../core/pipeline.js";
import { type Rows, Samples } from "../../core/views.js";
import type { ImageShape } from "../../methods/image/image-shape.js";
import { ranking } from "../../methods/shared/linear-projection.js";
import type { Convergence, Pictures, TopFeatures } from "../sections.js";
import { embed } from "./embed.js";
import { guessHeightAndWidth, type PixelOrder, toPixels } from "./image-layout.js";
import { scoreFeatures } from "./score-features.js";

export interface PictureOptions {
  /** The rows of X that the model was not fitted on, counted from 0. By default it is taken to have seen them all. */
  readonly heldOut?: readonly number[];
  readonly featureNames?: readonly string[];
  /** [height, width] if the rows are images, or null if they are not. By default it is guessed from the columns. */
  readonly imageShape?: ImageShape | null;
  /** Whether an image is stored row by row (the default), or column by column as in MATLAB. */
  readonly pixelOrder?: PixelOrder;
}

const OPTIONS = ["heldOut", "featureNames", "imageShape", "pixelOrder"];
const FEATURES_LISTED = 12;

function checkOptions(options: PictureOptions, { rows, cols }: Matrix): void {
  const refuse = (fault: string) => {
    throw new SubspaceError("INVALID_OPTION", fault);
  };
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined) refuse(`picturesOf has no option "${unknown}".${suggestion(unknown, OPTIONS)}`);
  const { heldOut = [], featureNames, imageShape, pixelOrder = "rows" } = options;
  if (!Array.isArray(heldOut) || !heldOut.every((row) => Number.isInteger(row) && row >= 0 && row < rows))
    refuse(`heldOut must list rows of X, from 0 to ${rows - 1}.`);
  if (featureNames !== undefined && featureNames.length !== cols)
    refuse(`featureNames has ${count(featureNames.length, "name")}, but X has ${count(cols, "column")}.`);
  if (
    imageShape &&
    !(imageShape.every((side) => Number.isInteger(side) && side > 0) && cols % (imageShape[0] * imageShape[1]) === 0)
  )
    refuse(`Rows of ${count(cols, "value")} cannot be images of ${imageShape.join("×")}. Correct imageShape.`);
  if (pixelOrder !== "rows" && pixelOrder !== "columns")
    refuse(`pixelOrder must be "rows" or "columns", not ${show(pixelOrder)}.`);
}

/** An AutoClassifier stands for the best of the pipelines that it kept. */
function asPipeline(model: Estimator): Pipeline {
  const steps = new Pipeline([model]).steps.flatMap((step): Estimator[] =>
    "members" in step && Array.isArray(step.members) ? [step.members[0]] : [step],
  );
  return new Pipeline(steps);
}

export const convergenceOf = (model: Estimator): Convergence[] =>
  asPipeline(model)
    .steps.filter(({ history }) => history.length > 0)
    .map(({ name, history, converged }) => ({ method: name, history, converged }));

function topFeaturesOf(model: Pipeline, X: Matrix, y: readonly Label[], options: PictureOptions): TopFeatures {
  const { featureNames, imageShape, pixelOrder: order = "rows" } = options;
  const { scores, means, caption } = scoreFeatures(model, X, y);
  const features = ranking(scores)
    .slice(0, FEATURES_LISTED)
    .map((column) => ({ name: featureNames?.[column] ?? `Feature ${column + 1}`, score: scores[column] }));
  const shape = imageShape === undefined ? guessHeightAndWidth(X, order) : imageShape;
  if (!shape) return { features, caption };
  return {
    features,
    image: { scores: toPixels(scores, { shape, order }), mean: toPixels(means, { shape, order }) },
    caption: imageShape ? caption : `${caption} The rows look like images of ${shape.join("×")}.`,
  };
}

/**
 * The embedding, top features and convergence of a fitted model, as plain data for `renderReport`. It fits nothing
 * but a PCA, and applies the model to fewer than a thousand rows.
 *
 * @example picturesOf(model.fit(X.selectRows(train), train.map((row) => y[row])), X, y, { heldOut: test })
 */
export function picturesOf(model: Estimator, X: Rows, y: ArrayLike<Label>, options: PictureOptions = {}): Pictures {
  const pipeline = asPipeline(model);
  const rows = Samples.read(X, "X", pipeline.acceptsMissing).X;
  const labels = checkLabels(y, rows.rows);
  checkOptions(options, rows);
  return {
    embedding: embed(pipeline, rows, labels, new Set(options.heldOut)),
    topFeatures: pipeline.takesKernelMatrix ? undefined : topFeaturesOf(pipeline, rows, labels, options),
    convergence: convergenceOf(pipeline),
  };
}
