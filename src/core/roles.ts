// The public methods of each role, around the one or two steps that a method must supply.
import { checkResult } from "./checks.js";
import type { Classifier, Clusterer, Declaration, FitContext, Transformer } from "./contract.js";
import { BaseEstimator } from "./estimator.js";
import { accuracy, type Label } from "./labels.js";
import type { Matrix } from "./matrix.js";
import type { Rows } from "./views.js";

export abstract class BaseTransformer<D extends Declaration> extends BaseEstimator<D> implements Transformer {
  /** Maps rows that have been checked. */
  protected abstract apply(X: Matrix): Matrix;

  transform(X: Rows): Matrix {
    return checkResult(this.apply(this.checkRows(X)), this.name);
  }

  fitTransform(X: Rows, y?: ArrayLike<Label>, context?: FitContext): Matrix {
    return this.fit(X, y, context).transform(X);
  }
}

/** Its state must have `labels`, the cluster of each training row. */
export abstract class BaseClusterer<D extends Declaration> extends BaseEstimator<D> implements Clusterer {
  get labels(): number[] {
    return Array.from(this.fitted.state.labels as Uint32Array);
  }

  fitPredict(X: Rows, y?: ArrayLike<Label>, context?: FitContext): number[] {
    return this.fit(X, y, context).labels;
  }
}

function decode(codes: Uint32Array, classes: readonly Label[]): Label[] {
  const labels: Label[] = [];
  for (const code of codes) labels.push(classes[code]);
  return labels;
}

export abstract class BaseClassifier<D extends Declaration> extends BaseEstimator<D> implements Classifier {
  /** The class number of each row, for rows that have been checked. */
  protected abstract classify(X: Matrix): Uint32Array;

  predict(X: Rows): Label[] {
    return decode(this.classify(this.checkRows(X)), this.classes);
  }

  score(X: Rows, y: ArrayLike<Label>): number {
    return accuracy(y, this.predict(X));
  }
}

export abstract class BaseTransformingClassifier<D extends Declaration>
  extends BaseTransformer<D>
  implements Classifier
{
  /** The class number of each row, for rows that have been checked. */
  protected abstract classify(X: Matrix): Uint32Array;

  predict(X: Rows): Label[] {
    return decode(this.classify(this.checkRows(X)), this.classes);
  }

  score(X: Rows, y: ArrayLike<Label>): number {
    return accuracy(y, this.predict(X));
  }
}
