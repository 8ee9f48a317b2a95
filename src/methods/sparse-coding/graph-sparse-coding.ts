// What JGSC and RJGSC share, which is all but the loss.
import type { Declaration } from "../../core/contract.js";
import { count, SubspaceError } from "../../core/errors.js";
import type { StateOf } from "../../core/estimator.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, nullable, number, type OptionValues } from "../../core/options.js";
import { BaseTransformer } from "../../core/roles.js";
import { indices, matrix, type StateValues, scalar, vector, where } from "../../core/state.js";
import { asManyAsAsked, distinct, nonNegative, positive } from "../../core/state-rules.js";
import { solver, type Training } from "../../core/training.js";
import { decades, heatWidth, nComponents, nNeighbors, stopping } from "../shared/common-options.js";
import { ranking } from "../shared/linear-projection.js";
import { atomCount, type Dictionary, dictionaryOptions, findDictionary } from "./coding-dictionary.js";

export function codingOptions(sparsity: number) {
  return {
    nComponents: nComponents("half the atoms"),
    sparsity: number({
      default: sparsity,
      above: 0,
      grid: [0.01, 0.05, 0.2],
      doc: "λ, the weight of the length of each atom's codes, as a share of the λ that makes JGSC's codes zero.",
    }),
    sparsityPenalty: nullable(
      number({ above: 0, doc: "λ itself, for rows scaled to a mean squared length of 1. This overrides `sparsity`." }),
    ),
    graphWeight: number({
      default: 0.1,
      min: 0,
      grid: decades(-2, 0),
      doc: "How strongly neighbours' codes are drawn together: the mean total weight of a row's edges.",
    }),
    nNeighbors: nNeighbors(5),
    heatWidth,
    center: boolean({ default: true, doc: "Subtract the mean row first." }),
    ...dictionaryOptions,
    ...stopping(50, 1e-4, "the objective's relative change"),
  };
}

export const graphSparseCoding = {
  roles: ["transformer"],
  supervised: false,
  state: {
    mean: vector("features"),
    scale: where(scalar(), positive),
    /** The training rows, centred and scaled. */
    references: matrix("rows", "features"),
    dictionary: matrix("atoms", "features"),
    codes: matrix("rows", "atoms"),
    atomScores: vector("atoms"),
    selectedAtoms: where(indices("outputs", "atoms"), distinct, asManyAsAsked()),
    featureWeights: where(vector("features"), nonNegative),
    /** The eigenpairs of the last iteration's system, which a new row's code also solves. */
    systemValues: vector("atoms"),
    systemVectors: matrix("atoms", "atoms"),
    /** An edge weighs edgeScale·exp(−distance² / width). */
    edgeScale: where(scalar(), nonNegative),
    width: where(scalar(), nonNegative),
  },
  citation:
    "X. Zhu, X. Li, S. Zhang, C. Ju, X. Wu, Robust Joint Graph Sparse Coding for Unsupervised Spectral Feature " +
    "Selection, IEEE Transactions on Neural Networks and Learning Systems, 2016.",
} satisfies Partial<Declaration>;

interface CodingDeclaration extends Declaration {
  readonly options: ReturnType<typeof codingOptions>;
  readonly state: typeof graphSparseCoding.state;
}

type Options = OptionValues<CodingDeclaration["options"]>;
type State = StateValues<CodingDeclaration["state"]>;
type Scaled = Pick<State, "mean" | "scale" | "references">;

const scaleForCoding = operation<{ X: Matrix; center: boolean }, Scaled>("scaleForCoding");
/** The loss is robust if the options have a `weightFloor`. */
const coding = solver<Options & Dictionary & { X: Matrix }, Omit<State, keyof Scaled | "dictionary" | "selectedAtoms">>(
  "GraphSparseCoding",
);
const encode = operation<State & { X: Matrix; nNeighbors: number }, { Z: Matrix }>("graphSparseCodes");

const SLOW_SIZE = 3000;

export abstract class GraphSparseCoding<D extends CodingDeclaration> extends BaseTransformer<D> {
  protected override checkOptions(): void {
    const { dictionary, nAtoms } = this.options as Options;
    if (dictionary === null || nAtoms === null) return;
    throw new SubspaceError("INVALID_OPTION", `${this.name} takes dictionary or nAtoms, not both.`);
  }

  protected override footprint({ X }: Training) {
    const [n, m] = [X.rows, atomCount(this.options as Options, X)];
    return {
      doubles: 4 * n ** 2 + 6 * m ** 2 + 9 * n * m + (5 * n + 4 * m) * X.cols,
      remedy: "Fit on a sample of the rows, or lower nAtoms.",
    };
  }

  protected learn(training: Training): StateOf<D> {
    const options = this.options as Options;
    const atoms = atomCount(options, training.X);
    this.checkAtMost("nComponents", atoms, "the number of atoms");
    const scaled = scaleForCoding({ X: training.X, center: options.center });
    const { references: X, scale } = scaled;
    if (Math.max(X.rows, atoms) > SLOW_SIZE) {
      training.warnings.push(
        `The time grows with the cubes of the ${count(X.rows, "row")} and ${count(atoms, "atom")}.`,
      );
    }
    const { dictionary, recipes } = findDictionary(training, X, options);
    const heatWidth = options.heatWidth === null ? null : options.heatWidth / scale / scale;
    const coded = training.iterate(coding, { ...options, X, dictionary, recipes, heatWidth });
    const strongest = ranking(coded.atomScores).slice(0, options.nComponents ?? Math.ceil(atoms / 2));
    const state: State = { ...scaled, ...coded, dictionary, selectedAtoms: Uint32Array.from(strongest) };
    return state as StateOf<D>;
  }

  protected apply(X: Matrix): Matrix {
    const { Z } = encode({ ...this.#state, X, nNeighbors: this.options.nNeighbors });
    return Z.selectColumns(this.#state.selectedAtoms);
  }

  /** The atoms, one to a row. */
  get dictionary(): Matrix {
    return Matrix.from(this.#state.dictionary);
  }

  /** The training rows' codes over all atoms, as they were solved together. `transform` codes each row on its own. */
  get codes(): Matrix {
    return Matrix.from(this.#state.codes);
  }

  /** The length of each atom's column of `codes`. */
  get atomScores(): Float64Array {
    return this.#state.atomScores.slice();
  }

  /** The atom behind each output, strongest first. */
  get selectedAtoms(): number[] {
    return Array.from(this.#state.selectedAtoms);
  }

  get #state(): State {
    return this.fitted.state as State;
  }
}
