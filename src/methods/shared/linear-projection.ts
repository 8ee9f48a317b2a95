import type { Declaration, Selector } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { BaseTransformer } from "../../core/roles.js";
import { project } from "../../core/rows.js";
import { matrix, type StateValues, vector, where } from "../../core/state.js";
import { asManyAsAsked } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";

/** x ↦ components·(x − mean), as Reduction::write saves it. */
export const linearMap = {
  mean: vector("features"),
  components: where(matrix("outputs", "features"), asManyAsAsked()),
};

export type LinearMap = StateValues<typeof linearMap>;

export interface LinearDeclaration extends Declaration {
  readonly state: typeof linearMap;
}

/** A transformer that is a linear map of the centred rows. */
export abstract class LinearProjection<D extends LinearDeclaration> extends BaseTransformer<D> {
  protected apply(X: Matrix): Matrix {
    return project(X, this.map);
  }

  /** The axes, one to a row. */
  get components(): Matrix {
    return Matrix.from(this.map.components);
  }

  get mean(): Float64Array {
    return this.map.mean.slice();
  }

  protected get map(): LinearMap {
    return this.fitted.state as LinearMap;
  }
}

/** The length of each feature's weights across the outputs. */
export function weightLengths({ rows, cols, data }: Matrix): Float64Array {
  const squares = new Float64Array(cols);
  for (let i = 0; i < rows; i++) for (let j = 0; j < cols; j++) squares[j] += data[i * cols + j] ** 2;
  return squares.map(Math.sqrt);
}

/** The positions of the scores, highest first; of equal scores, the earlier. */
export function ranking(scores: Float64Array): number[] {
  return [...scores.keys()].sort((a, b) => scores[b] - scores[a]);
}

/** A projection that a penalty keeps to few features, which its weights therefore rank. */
export abstract class SparseProjection<D extends LinearDeclaration> extends LinearProjection<D> implements Selector {
  get featureScores(): Float64Array {
    return weightLengths(this.map.components);
  }

  /** Every column, best first. Weights only tend to zero, so cut this list where it suits you. */
  get selectedFeatures(): readonly number[] {
    return ranking(this.featureScores);
  }
}

/** For a method that links every two rows of a class, and holds this many matrices of the largest class's size. */
export function classGraphFootprint({ X, labels, classCount }: Training, squares: number): Footprint {
  const sizes = new Uint32Array(classCount);
  for (const label of labels) sizes[label]++;
  const largest = sizes.reduce((most, size) => Math.max(most, size));
  return {
    doubles: 5 * X.data.length + 4 * Math.min(X.rows, X.cols) ** 2 + squares * largest ** 2 + 4 * classCount ** 2,
  };
}
