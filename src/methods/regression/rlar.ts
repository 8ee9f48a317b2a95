import type { Declaration, Selector } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, nullable, number, type OptionValues } from "../../core/options.js";
import { largestInRows } from "../../core/rows.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { metric, nNeighbors, normalize, stopping } from "../shared/common-options.js";
import { ranking, weightLengths } from "../shared/linear-projection.js";
import { robustLossSparsity, smoothing } from "../shared/sparsity-options.js";
import { LabelRegression, labelRegression, type Regression } from "./label-regression.js";

const declaration = {
  ...labelRegression,
  name: "RLAR",
  summary: "Robust locality-aware regression: it learns its own margin targets and its own neighbours in each class.",
  roles: ["transformer", "classifier", "selector"],
  readsColumns: true,
  options: {
    ...robustLossSparsity(0.2, { above: 0 }),
    locality: number({
      default: 1,
      min: 0,
      grid: [0, 0.1, 1, 3],
      doc: "β, how strongly the outputs of neighbouring classmates are pulled together.",
    }),
    nNeighbors: nullable(
      nNeighbors(3, "How many classmates each row is linked to. By default 7 if every class has over 10 rows, else 3."),
    ),
    smoothing,
    normalize: { ...normalize, default: false, doc: "Scale each row to unit length first." },
    decision: choice(["nearest", "largest"], {
      doc: "`predict` takes the class of the nearest training row, or that of the largest output.",
    }),
    metric: metric("euclidean"),
    ...stopping(30, 1e-4, "the relative fall of the objective"),
  },
  citation: "L. Hu, W. Zhang, Robust Locality-Aware Regression for Labeled Data Classification, arXiv, 2020.",
} satisfies Declaration;

const localityAwareRegression = solver<
  { X: Matrix; labels: Uint32Array } & OptionValues<typeof declaration.options>,
  Regression
>("Rlar");

/**
 * A general-purpose discriminant regression, which also ranks the features. It squares no error.
 *
 * @example new RLAR().fit(X, y).predict(X)
 */
export class RLAR extends LabelRegression<typeof declaration> implements Selector {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    const { rows } = training.X;
    const edges = rows * Math.min(this.options.nNeighbors ?? 7, rows);
    return { doubles: super.footprint(training).doubles + training.X.data.length + 8 * edges };
  }

  protected regress(training: Training): Regression {
    return training.iterate(localityAwareRegression, { X: training.X, labels: training.labels, ...this.options });
  }

  protected override classify(X: Matrix): Uint32Array {
    return this.options.decision === "largest" ? largestInRows(this.apply(X)) : super.classify(X);
  }

  /** With `decision: "largest"`, the outputs themselves. */
  override decisionFunction(X: Rows): Matrix {
    return this.options.decision === "largest" ? this.transform(X) : super.decisionFunction(X);
  }

  get featureScores(): Float64Array {
    return weightLengths(this.state.components);
  }

  /** Every column, best first. Weights only tend to zero, so cut this list where it suits you. */
  get selectedFeatures(): readonly number[] {
    return ranking(this.featureScores);
  }
}
