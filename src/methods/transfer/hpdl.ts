import { checkResult } from "../../core/checks.js";
import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { integer, number, type OptionValues } from "../../core/options.js";
import { BaseClassifier } from "../../core/roles.js";
import { largestInRows } from "../../core/rows.js";
import { matrix } from "../../core/state.js";
import { classIndices } from "../../core/state-rules.js";
import { solver, type Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { decades, normalize, stopping } from "../shared/common-options.js";
import { warnIfClassesOppose } from "../shared/opposite-classes.js";
import { warnIfRidgeSwamps } from "../shared/swamping.js";
import { TransferSubspace } from "./transfer-subspace.js";

const declaration = {
  name: "HPDL",
  summary: "A small pair of dictionaries for each class; the pair that rebuilds a row best wins.",
  roles: ["classifier"],
  supervised: true,
  options: {
    nAtoms: integer({
      default: 5,
      min: 1,
      grid: [2, 5, 10, 20],
      doc: "The most atoms for a class. It gets no more than the rank of its rows.",
    }),
    similarityWeight: number({
      default: 0.3,
      min: 0,
      doc: "α, how strongly a code is drawn to those of similar rows.",
    }),
    labelWeight: number({ default: 0.3, min: 0, doc: "β, the weight of the squared sum of each code." }),
    codingWeight: number({
      default: 0.8,
      above: 0,
      doc: "η, how closely the analysis dictionary must give the codes.",
    }),
    suppressionWeight: number({
      default: 0.003,
      min: 0,
      grid: [0.0003, 0.003, 0.03, 0.3],
      doc: "δ, how strongly the rows of other classes are sent to zero.",
    }),
    ridgePenalty: number({
      default: 1e-5,
      above: 0,
      grid: decades(-5, -1),
      doc: "ξ, the ridge on the analysis dictionary.",
    }),
    heatWidth: number({ default: 0.02, above: 0, doc: "Two rows' similarity goes as exp(−distance² / heatWidth)." }),
    normalize,
    ...stopping(20, 1e-4, "the relative fall of each class's objective"),
  },
  state: {
    analysis: matrix("atoms", "features"),
    synthesis: matrix("atoms", "features"),
    atomClasses: classIndices("atoms"),
  },
  citation: TransferSubspace.declaration.citation,
} satisfies Declaration;

export type PairOptions = OptionValues<typeof declaration.options>;
type Pairs = StateOf<typeof declaration>;

export const dictionaryPairs = solver<{ X: Matrix; labels: Uint32Array } & PairOptions, Pairs>("Hpdl");

const score = operation<Pairs & { X: Matrix; normalize: boolean }, { scores: Matrix }>("hpdlScores");

export function pairScores(X: Matrix, pairs: Pairs, { normalize }: PairOptions): Matrix {
  return checkResult(score({ ...pairs, X, normalize }).scores, "the reconstruction");
}

/** The doubles that the pairs need, on rows of this width. */
export function pairDoubles({ labels, classCount }: Training, features: number): number {
  const sizes = new Float64Array(classCount);
  for (const label of labels) sizes[label]++;
  const squares = sizes.map((size) => size ** 2);
  const kept = squares.reduce((total, square) => total + square);
  const largest = squares.reduce((most, square) => Math.max(most, square));
  return 7 * labels.length * features + 3 * Math.min(labels.length, features) ** 2 + 3 * (kept + largest);
}

/**
 * A dictionary-pair classifier: a linear map gives each class's code, so no sparse coding is needed to predict.
 *
 * @example new HPDL({ nAtoms: 10 }).fit(X, y).predict(X)
 */
export class HPDL extends BaseClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training) {
    return { doubles: pairDoubles(training, training.X.cols) };
  }

  protected learn(training: Training): Pairs {
    warnIfClassesOppose(training);
    warnIfRidgeSwamps(training, this.options);
    return training.iterate(dictionaryPairs, { X: training.X, labels: training.labels, ...this.options });
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(pairScores(X, this.state, this.options));
  }

  /** Minus the squared error with which each class rebuilds each row. */
  decisionFunction(X: Rows): Matrix {
    return pairScores(this.checkRows(X), this.state, this.options);
  }
}
