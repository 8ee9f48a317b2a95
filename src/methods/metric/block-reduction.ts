// A separate PCA for each view, which reads the views one at a time.
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { indices, matrix, type StateValues, vector, where } from "../../core/state.js";
import { ascending, asManyAsAsked, distinct } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import { type Samples, sum } from "../../core/views.js";

/** Only the features that vary in training are kept, in order, with a row of `axes` each. */
export const blockReduction = {
  features: where(indices("varyingFeatures", "features"), distinct, ascending),
  mean: vector("varyingFeatures"),
  axes: where(matrix("varyingFeatures", "components"), asManyAsAsked("components")),
};

type Reduction = StateValues<typeof blockReduction>;

const fitBlockReduction = operation<
  { X: Matrix; nComponents: number; whiten: boolean },
  Reduction & { Z: Matrix; rank: number }
>("fitBlockReduction");
const reduceBlock = operation<{ X: Matrix } & Reduction, { Z: Matrix }>("reduceBlock");

/** `blocks` are the reduced training rows, and `rank` is the most components that any view could fill. */
export function fitReduction(training: Training, nComponents: number, whiten: boolean) {
  const { samples, viewWidths } = training;
  const parts = viewWidths.map((_, view) => {
    training.stopIfAborted();
    return fitBlockReduction({ X: samples.view(view), nComponents, whiten });
  });
  const kept = sum(parts.map(({ features }) => features.length));
  const reduction = {
    features: new Uint32Array(kept),
    mean: new Float64Array(kept),
    axes: new Matrix(kept, nComponents),
  };
  let [start, firstFeature] = [0, 0];
  for (const [view, { features, mean, axes }] of parts.entries()) {
    reduction.features.set(
      features.map((feature) => firstFeature + feature),
      start,
    );
    reduction.mean.set(mean, start);
    reduction.axes.data.set(axes.data, start * nComponents);
    start += features.length;
    firstFeature += viewWidths[view];
  }
  return { reduction, blocks: parts.map(({ Z }) => Z), rank: Math.max(...parts.map(({ rank }) => rank)) };
}

/** Each view on its principal axes, with rows of unit length. */
export function reduceViews(samples: Samples, { features, mean, axes }: Reduction): Matrix[] {
  let [end, endFeature] = [0, 0];
  return samples.viewWidths.map((width, view) => {
    const [start, firstFeature] = [end, endFeature];
    endFeature += width;
    while (end < features.length && features[end] < endFeature) end++;
    return reduceBlock({
      X: samples.view(view),
      features: features.subarray(start, end).map((feature) => feature - firstFeature),
      mean: mean.subarray(start, end),
      axes: new Matrix(end - start, axes.cols, axes.data.subarray(start * axes.cols, end * axes.cols)),
    }).Z;
  });
}
