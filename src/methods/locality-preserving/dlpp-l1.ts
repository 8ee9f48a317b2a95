import type { Declaration } from "../../core/contract.js";
import type { Footprint, StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, integer, nullable, number, type OptionValues } from "../../core/options.js";
import { vector } from "../../core/state.js";
import { solver, type Training } from "../../core/training.js";
import { decades, nComponents, stopping } from "../shared/common-options.js";
import { classGraphFootprint, LinearProjection, linearMap } from "../shared/linear-projection.js";

const width = (name: string, edge: string) =>
  nullable(
    number({ above: 0, doc: `An edge ${edge} weighs exp(−distance² / ${name}). This overrides \`widthScale\`.` }),
  );

const declaration = {
  name: "DLPPL1",
  summary: "DLPP with absolute differences in place of squared ones, so that outliers pull less.",
  roles: ["transformer"],
  supervised: true,
  options: {
    nComponents: nComponents("one fewer than the classes"),
    withinWidth: width("withinWidth", "within a class"),
    betweenWidth: width("betweenWidth", "between class means"),
    widthScale: number({
      default: 1,
      above: 0,
      grid: [0.25, 1, 4, 16],
      doc: "Both widths, as a multiple of the total variance.",
    }),
    learningRate: number({
      default: 0.01,
      above: 0,
      grid: decades(-3, -1),
      doc: "The step, as a multiple of the gradient.",
    }),
    stepRule: choice(["search", "fixed"], {
      grid: ["search", "fixed"],
      doc: "Take the best of seven steps from 1/64 to 64 times `learningRate`, or always that step.",
    }),
    ...stopping(1000, 1e-4, "an axis's relative gain in one searched step, or in ten fixed ones,"),
    maxIter: integer({ default: 1000, min: 0, doc: "The most steps for each axis." }),
  },
  state: { ...linearMap, stepsPerAxis: vector("outputs") },
  citation:
    "F. Zhong, J. Zhang, D. Li, Discriminant Locality Preserving Projections Based on L1-Norm Maximization, " +
    "IEEE Transactions on Neural Networks and Learning Systems, 2014.",
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const l1DiscriminantLpp = solver<
  { X: Matrix; labels: Uint32Array; axisMaxIter: number; axisTol: number } & OptionValues<typeof declaration.options>,
  State & { converged: number }
>("DlppL1");

/**
 * Orthonormal discriminant axes for training data with gross outliers. `history` holds the ratio of between-class to
 * within-class dispersion after each step, one axis after another.
 *
 * @example new DLPPL1({ nComponents: 20 }).fitTransform(X, y)
 */
export class DLPPL1 extends LinearProjection<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training): Footprint {
    // The weights of every class are held at once.
    const seen = new Uint32Array(training.classCount);
    let pairs = 0;
    for (const label of training.labels) pairs += seen[label]++;
    return { doubles: classGraphFootprint(training, 1).doubles + pairs };
  }

  protected learn(training: Training): State {
    const { X, labels, classCount } = training;
    const { nComponents, maxIter, tol } = this.options;
    // The solver applies the stopping rule to each axis, and the loop runs until the last has stopped.
    const { converged, ...state } = training.iterate(l1DiscriminantLpp, {
      X,
      labels,
      ...this.options,
      axisMaxIter: maxIter,
      axisTol: tol,
      maxIter: maxIter * (nComponents ?? classCount - 1),
      tol: 0,
    });
    training.converged = converged === 1;
    return state;
  }

  /** How many entries of `history` belong to each axis. */
  get stepsPerAxis(): number[] {
    return [...this.state.stepsPerAxis];
  }
}
