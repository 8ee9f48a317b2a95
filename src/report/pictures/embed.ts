// The rows as a model sees them, in two dimensions.
import { isTransformer } from "../../core/contract.js";
import { count } from "../../core/errors.js";
import { encodeLabels, type Label, rowsByClass } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import { Pipeline } from "../../core/pipeline.js";
import { PCA } from "../../methods/classic/pca.js";
import { percent } from "../format.js";
import type { Embedding } from "../sections.js";
import { heightOf, sampleOf } from "./sample.js";

/** Of held-out rows, and again of training rows. */
const MOST_ROWS = 400;
/** More cannot be told apart in one cloud. */
export const MOST_CLASSES = 10;
/** An axis with less of the variance than this holds only rounding. */
const NEGLIGIBLE = 1e-9;

/** The last thing that the model computes for each row before it names a class. */
function represent(model: Pipeline, X: Matrix): { Z: Matrix; source: string } {
  const { steps } = model;
  const last = steps[steps.length - 1];
  if (isTransformer(last)) return { Z: model.transform(X), source: `The output of ${last.name}` };
  // Votes say less than the space in which the neighbours were found.
  if ("decisionFunction" in last && last.name !== "KNeighborsClassifier")
    return { Z: model.decisionFunction(X), source: `The class scores of ${last.name}` };
  if (steps.length === 1) return { Z: X, source: `The rows as ${last.name} gets them` };
  return { Z: new Pipeline(steps.slice(0, -1)).transform(X), source: `The output of ${steps[steps.length - 2].name}` };
}

/** Two coordinates for each row, or one if that is all there is. */
export function flatten(Z: Matrix): { plane: Matrix; how: string } | undefined {
  if (Z.rows < 3 || Z.data.every((value, i) => value === Z.data[i % Z.cols])) return undefined;
  const pca = new PCA({ nComponents: Math.min(Z.cols, 2) });
  const plane = pca.fitTransform(Z);
  const [first, second = 0] = pca.explainedVarianceRatio;
  if (second < NEGLIGIBLE)
    return {
      plane: plane.selectColumns([0]),
      how: "from left to right; heights are random, and only set the points apart",
    };
  const how = `on two principal axes with ${percent(first + second, 0)} of the variance in ${count(Z.cols, "dimension")}`;
  const warning = first + second < 0.9 ? ", so classes that overlap here may lie apart in others" : "";
  return { plane, how: Z.cols === 2 ? "in both dimensions" : how + warning };
}

export function embed(
  model: Pipeline,
  X: Matrix,
  y: readonly Label[],
  heldOut: ReadonlySet<number>,
): Embedding | undefined {
  const classes = rowsByClass(encodeLabels(y));
  const shown = classes.toSorted((a, b) => b.length - a.length).slice(0, MOST_CLASSES);
  // The same share of each class, but some rows of even the smallest.
  const choose = (unseen: boolean) => {
    const groups = shown.map((rows) => rows.filter((row) => heldOut.has(row) === unseen));
    const share = MOST_ROWS / groups.flat().length;
    return groups.flatMap((rows) => sampleOf(rows, Math.max(Math.floor(share * rows.length), 10)));
  };
  const unseen = choose(true);
  const rows = [...unseen, ...choose(false)];
  const { Z, source } = represent(model, X.selectRows(rows));
  const flat = flatten(Z);
  if (flat === undefined) return undefined;

  const { plane, how } = flat;
  const predicted = unseen.length > 0 && model.roles.includes("classifier") ? model.predict(X.selectRows(unseen)) : [];
  const points = rows.map((row, i) => ({
    row,
    x: plane.get(i, 0),
    y: plane.cols > 1 ? plane.get(i, 1) : heightOf(row),
    label: y[row],
    ...(i < unseen.length && { predicted: predicted[i] ?? y[row] }),
  }));
  const heldOutOnly = unseen.length > 0 && model.needsLabels;
  const drawn = heldOutOnly ? unseen.length : rows.length;
  const ofClasses = classes.length > MOST_CLASSES ? `, from ${MOST_CLASSES} of the ${classes.length} classes` : "";
  const caption = [
    `${source}, ${how}.`,
    drawn < y.length && `It shows ${drawn} of the ${y.length} rows${ofClasses}.`,
    unseen.length === 0 &&
      model.needsLabels &&
      "The model was fitted on these rows, so new ones may separate less well.",
    heldOutOnly &&
      unseen.length < rows.length &&
      "The solid points are held-out rows. The training rows are not drawn, as a model separates those even in noise.",
  ];
  return { points, heldOutOnly, caption: caption.filter(Boolean).join(" ") };
}
