import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { BaseTransformingClassifier } from "../../core/roles.js";
import { largestInRows, project } from "../../core/rows.js";
import { matrix } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import type { LinearMap } from "../shared/linear-projection.js";
import { warnIfClassesOppose } from "../shared/opposite-classes.js";
import { dictionaryPairs, HPDL, type PairOptions, pairDoubles, pairScores } from "./hpdl.js";
import { optionGroup } from "./option-group.js";
import { learnTransfer, type TransferOptions, TransferSubspace, transferFootprint } from "./transfer-subspace.js";

const [first, second] = [TransferSubspace.declaration, HPDL.declaration];

const declaration = {
  name: "DLSL",
  summary: "TransferSubspace, then HPDL on its outputs: for test rows that differ from the training rows.",
  roles: ["transformer", "classifier"],
  supervised: true,
  options: {
    subspace: optionGroup("DLSL.subspace", first.options, {
      grid: first.options.ridgePenalty.grid?.map((ridgePenalty) => ({ ridgePenalty })),
      doc: "The options of TransferSubspace.",
    }),
    dictionary: optionGroup(
      "DLSL.dictionary",
      { ...second.options, ridgePenalty: { ...second.options.ridgePenalty, default: 1e-3 } },
      {
        grid: [1, 2, 5].map((nAtoms) => ({ nAtoms })),
        doc: "The options of HPDL. Here its `ridgePenalty` is 0.001 by default.",
      },
    ),
  },
  state: {
    ...first.state,
    ...second.state,
    analysis: matrix("atoms", "classes"),
    synthesis: matrix("atoms", "classes"),
  },
  citation: first.citation,
} satisfies Declaration;

/**
 * `transform` gives the outputs of the first stage, and `history` the objectives of one stage after the other.
 *
 * @example new DLSL({ subspace: { ridgePenalty: 0.1 } }).fit(X, y, { target }).predict(target)
 */
export class DLSL extends BaseTransformingClassifier<typeof declaration> {
  static readonly declaration = declaration;

  protected override footprint(training: Training) {
    const { doubles, remedy } = transferFootprint(training);
    const forPairs = pairDoubles(training, training.classCount);
    return doubles > forPairs ? { doubles, remedy } : { doubles: forPairs };
  }

  protected learn(training: Training): StateOf<typeof declaration> {
    const { subspace, dictionary } = this.#stages;
    warnIfClassesOppose(training);
    const map = learnTransfer(training, subspace);
    const X = this.#dictionaryInput(training.X, map);
    return { ...map, ...training.iterate(dictionaryPairs, { X, labels: training.labels, ...dictionary }) };
  }

  protected apply(X: Matrix): Matrix {
    return project(X, this.state, this.#stages.subspace.normalize);
  }

  protected classify(X: Matrix): Uint32Array {
    return largestInRows(this.#scores(X));
  }

  /** Minus the squared error with which each class rebuilds each row's outputs. */
  decisionFunction(X: Rows): Matrix {
    return this.#scores(this.checkRows(X));
  }

  #scores(X: Matrix): Matrix {
    return pairScores(this.#dictionaryInput(X, this.state), this.state, this.#stages.dictionary);
  }

  /** Two classes map to z and −z, which a dictionary rebuilds equally well. Adding 1 gives each an axis of its own. */
  #dictionaryInput(X: Matrix, { mean, components }: LinearMap): Matrix {
    const intercept = components.rows === 2 ? Float64Array.of(1, 1) : undefined;
    return project(X, { mean, components, intercept }, this.#stages.subspace.normalize);
  }

  /** The groups are complete once they have been read. */
  get #stages() {
    return this.options as { subspace: TransferOptions; dictionary: PairOptions };
  }
}
