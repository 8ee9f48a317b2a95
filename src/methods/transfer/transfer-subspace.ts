import type { Declaration } from "../../core/contract.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { number, type OptionValues } from "../../core/options.js";
import { project } from "../../core/rows.js";
import { matrix } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import { decades, normalize, penaltySchedule, stopping } from "../shared/common-options.js";
import { type LinearMap, LinearProjection, linearMap } from "../shared/linear-projection.js";
import { warnIfRidgeSwamps } from "../shared/swamping.js";

const declaration = {
  name: "TransferSubspace",
  summary: "Regression onto the labels, in a space where the unlabelled target rows are mixtures of the labelled ones.",
  roles: ["transformer"],
  supervised: true,
  options: {
    ridgePenalty: number({
      default: 0.02,
      above: 0,
      grid: [0.005, 0.02, 0.1, 0.5],
      doc: "σ, the weight of ‖W‖². With too little, wide data lets every target row map to zero.",
    }),
    groupPenalty: number({ default: 1, min: 0, doc: "γ, the weight of the length of each target row's mixture." }),
    noisePenalty: number({
      default: 0.01,
      min: 0,
      grid: decades(-3, -1),
      doc: "λ, the price of what the mixtures leave unexplained.",
    }),
    initialDrag: number({ default: 0, min: 0, doc: "How far beyond ±1 the goals start. The paper has 1." }),
    normalize,
    ...penaltySchedule(0.2, 1.2, 1e9),
    ...stopping(200, 1e-6, "the largest violation of a constraint"),
  },
  state: { ...linearMap, components: matrix("classes", "features") },
  citation:
    "M. Liao, X. Gu, Face recognition based on dictionary learning and subspace learning, Digital Signal Processing, 2019.",
} satisfies Declaration;

export type TransferOptions = OptionValues<typeof declaration.options>;

/** The map, and the other unknowns of the problem, which a model does not keep. */
type Transfer = LinearMap & { reconstruction: Matrix; noise: Matrix; goals: Matrix };

const transferSubspace = solver<{ X: Matrix; labels: Uint32Array; target?: Matrix } & TransferOptions, Transfer>(
  "TransferSubspace",
);

export function learnTransfer(training: Training, options: TransferOptions): Transfer {
  const { X, labels, target } = training;
  warnIfRidgeSwamps(training, options);
  return training.iterate(transferSubspace, { X, labels, target, ...options });
}

export function transferFootprint({ X, target = X, classCount }: Training): Footprint {
  const rows = X.rows + target.rows;
  return {
    doubles: 9 * X.rows * target.rows + 4 * rows * (X.cols + 2 * classCount) + 3 * Math.min(rows, X.cols) ** 2,
    remedy: "Pass a smaller target: the map also applies to rows that it has not seen.",
  };
}

/**
 * A linear map to one output for each class. Without a `target`, the training rows stand in for it.
 *
 * @example new TransferSubspace().fit(X, y, { target }).transform(target)
 */
export class TransferSubspace extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training) {
    return transferFootprint(training);
  }

  protected learn(training: Training): LinearMap {
    return learnTransfer(training, this.options);
  }

  protected override apply(X: Matrix): Matrix {
    return project(X, this.map, this.options.normalize);
  }
}
