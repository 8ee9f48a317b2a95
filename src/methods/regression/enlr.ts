// Three methods on one solver. They differ only in the set that the regression targets may move in.
import type { Declaration } from "../../core/contract.js";
import type { Matrix } from "../../core/matrix.js";
import { number, type OptionValues } from "../../core/options.js";
import { solver, type Training } from "../../core/training.js";
import { decades, metric, normalize, stopping } from "../shared/common-options.js";
import { LabelRegression, labelRegression, type Regression } from "./label-regression.js";

const declaration = {
  ...labelRegression,
  name: "ENLR",
  summary: "Regression onto one-hot labels with an elastic net on the singular values of the weights.",
  options: {
    nuclearPenalty: number({
      default: 0.01,
      min: 0,
      grid: decades(-4, 0),
      doc: "λ₁, the weight of the sum of the singular values.",
    }),
    ridgePenalty: number({
      default: 0.02,
      min: 0,
      grid: [0.0002, 0.002, 0.02, 0.2, 1],
      doc: "λ₂, the weight of half the squared weights.",
    }),
    normalize,
    metric: metric("euclidean"),
    ...stopping(500, 1e-4, "the relative change of the weights"),
  },
  citation:
    "Z. Zhang, Z. Lai, Y. Xu, L. Shao, J. Wu, G.-S. Xie, Discriminative Elastic-Net Regularized Linear Regression, " +
    "IEEE Transactions on Image Processing, 2017.",
} satisfies Declaration;

type Targets = "oneHot" | "dragged" | "margin";

const elasticNetRegression = solver<
  { X: Matrix; labels: Uint32Array; targets: Targets } & OptionValues<typeof declaration.options>,
  Regression
>("Enlr");

abstract class ElasticNetRegression extends LabelRegression<typeof declaration> {
  protected abstract readonly targets: Targets;

  protected regress(training: Training): Regression {
    const { X, labels } = training;
    return training.iterate(elasticNetRegression, { X, labels, targets: this.targets, ...this.options });
  }
}

/**
 * Elastic-net regularised linear regression, for faces with few images in each class.
 *
 * @example new ENLR().fit(X, y).predict(X)
 */
export class ENLR extends ElasticNetRegression {
  static readonly declaration = declaration;
  protected readonly targets = "oneHot";
}

/**
 * ENLR in which an output may overshoot its label for free.
 *
 * @example new DENLR({ metric: "cosine" }).fit(X, y).predict(X)
 */
export class DENLR extends ElasticNetRegression {
  static readonly declaration = {
    ...declaration,
    name: "DENLR",
    summary: "Discriminative ENLR: an output may overshoot its label for free.",
  };
  protected readonly targets = "dragged";
}

/**
 * ENLR that asks only for a margin. It suits classes that spread along a curve, such as an object's poses.
 *
 * @example new MENLR().fit(X, y).predict(X)
 */
export class MENLR extends ElasticNetRegression {
  static readonly declaration = {
    ...declaration,
    name: "MENLR",
    summary: "Marginalised ENLR: the right class's output need only lead the others by 1.",
    options: {
      ...declaration.options,
      // Stopping early regularises, and 12 gives the predictions of the authors' program.
      maxIter: { ...declaration.options.maxIter, grid: [12, 500] },
    },
  };
  protected readonly targets = "margin";
}
