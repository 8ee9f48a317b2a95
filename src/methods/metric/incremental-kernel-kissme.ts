import { checkResult, copyChecked } from "../../core/checks.js";
import type { Declaration, Metric } from "../../core/contract.js";
import { SubspaceError, show } from "../../core/errors.js";
import { BaseEstimator, type StateOf } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { choice, nullable, number } from "../../core/options.js";
import { checkPair, checkPairLists, type PairLists } from "../../core/pairs.js";
import { requireMemory } from "../../core/runtime.js";
import { matrix, optional, scalar, where } from "../../core/state.js";
import { nonNegative, positive } from "../../core/state-rules.js";
import type { Training } from "../../core/training.js";
import type { Rows } from "../../core/views.js";
import { exactKernelFootprint, kernelGamma, unlessPrecomputed } from "../shared/kernel-map.js";
import { type Kernel, kernel, resolveKernel } from "../shared/kernel-option.js";
import { KernelKISSME } from "./kissme.js";
import { type Inputs, METRIC_RBF_SCALE } from "./metric-learning.js";

const ridge = (kind: string) =>
  nullable(
    number({ above: 0, doc: `The fixed ridge on the ${kind} pairs' scatter. By default, from the first batch.` }),
  );

const declaration = {
  name: "IncrementalKernelKISSME",
  summary: "Kernel KISSME that takes new rows and new pairs without a refit.",
  roles: ["metric"],
  supervised: true,
  takesPairs: true,
  options: {
    kernel,
    regularization: number({
      default: 0.02,
      above: 0,
      grid: [0.002, 0.02, 0.2],
      doc: "As in KernelKISSME. It sets whichever of the two ridges is not given.",
    }),
    mustLinkRidge: ridge("similar"),
    cannotLinkRidge: ridge("dissimilar"),
    weighting: choice(["balanced", "counts"], {
      doc: "Weigh both kinds of pair alike, or each by its count over its ridge, as in the paper.",
    }),
  },
  state: {
    gamma: kernelGamma,
    references: where(optional(matrix("rows", "features"), ["rows", "features"]), unlessPrecomputed),
    gram: matrix("rows", "rows"),
    mustLinkInverse: matrix("rows", "rows"),
    mustLinkRidge: where(scalar(), positive),
    mustLinkCount: where(scalar(), nonNegative),
    cannotLinkInverse: matrix("rows", "rows"),
    cannotLinkRidge: where(scalar(), positive),
    cannotLinkCount: where(scalar(), nonNegative),
  },
  citation: KernelKISSME.declaration.citation,
} satisfies Declaration;

type State = StateOf<typeof declaration>;

const start = operation<Inputs<typeof declaration>, State>("startKissme");
const addSamples = operation<State & { X: Matrix; kernel: Kernel }, Partial<State>>("addKissmeSamples");
const addPairs = operation<{ gram: Matrix; inverse: Matrix; ridge: number; ends: Uint32Array }, { inverse: Matrix }>(
  "addKissmePairs",
);
const measure = operation<
  State & { A: Matrix; B: Matrix; same: boolean; kernel: Kernel } & Record<
      `${"plain" | "mustLink" | "cannotLink"}Weight`,
      number
    >,
  { distances: Matrix }
>("kissmeDistances");

/**
 * For judgements that keep arriving. `fit` fixes the kernel's width and the ridges; after it, a stream of rows and pairs
 * gives the same model as one batch would. Its `distances` can be negative, and only their order has meaning.
 *
 * @example const [row] = model.addSamples([newRow]); model.addPair(row, 7, true)
 */
export class IncrementalKernelKISSME extends BaseEstimator<typeof declaration> implements Metric {
  static readonly declaration = declaration;

  protected override checkOptions(): void {
    if (this.takesKernelMatrix && this.options.weighting === "counts") {
      throw new SubspaceError(
        "INVALID_OPTION",
        'The weighting "counts" needs kernel values among new rows, so it takes no precomputed kernel.',
      );
    }
  }

  protected override footprint(training: Training) {
    return exactKernelFootprint(training, 8);
  }

  protected learn({ X, pairs, warnings }: Training): State {
    const state = start({ X, pairs, ...this.options, kernel: resolveKernel(this.options.kernel, METRIC_RBF_SCALE) });
    warnings.push(...this.#warningsAbout(state));
    return { ...state, references: this.takesKernelMatrix ? undefined : copyChecked(X) };
  }

  /** The rows that pairs can refer to: those of `fit`, then those that were added. */
  get nSamples(): number {
    return this.state.gram.rows;
  }

  /** Makes rows available to later pairs, and returns their numbers. By itself this changes no distance. */
  addSamples(X: Rows): number[] {
    const rows = this.checkRows(X);
    if (this.takesKernelMatrix)
      throw new SubspaceError("UNSUPPORTED", "With a precomputed kernel, give all the rows to fit.");
    const [first, total] = [this.nSamples, this.nSamples + rows.rows];
    requireMemory(() => `Holding ${total} rows`, total * (8 * total + 3 * rows.cols));
    this.#update(addSamples({ ...this.state, X: rows, kernel: this.#kernel }));
    return Array.from({ length: rows.rows }, (_, i) => first + i);
  }

  /** Learns from one more judgement, in O(n²). */
  addPair(first: number, second: number, similar: boolean): this {
    if (typeof similar !== "boolean")
      throw new SubspaceError("INVALID_INPUT", `similar must be true or false, not ${show(similar)}.`);
    const pair = [checkPair([first, second], this.nSamples, "A pair")];
    return this.addPairs({ similar: similar ? pair : [], dissimilar: similar ? [] : pair });
  }

  /** The same for many, which copies the model only once. */
  addPairs(pairs: PairLists): this {
    const { similar, dissimilar } = checkPairLists(pairs, this.nSamples);
    const changes = (kind: "mustLink" | "cannotLink", ends: Uint32Array) => {
      if (ends.length === 0) return {};
      const {
        gram,
        [`${kind}Inverse` as const]: inverse,
        [`${kind}Ridge` as const]: ridge,
        [`${kind}Count` as const]: count,
      } = this.state;
      return {
        [`${kind}Inverse`]: addPairs({ gram, inverse, ridge, ends }).inverse,
        [`${kind}Count`]: count + ends.length / 2,
      };
    };
    this.#update({ ...changes("mustLink", similar), ...changes("cannotLink", dissimilar) });
    return this;
  }

  distances(A: Rows, B?: Rows): Matrix {
    const { state } = this;
    const rows = this.checkRows(A);
    const others = B === undefined ? rows : this.checkRows(B);
    const size = 3 * rows.rows * others.rows + 3 * this.nSamples * (rows.rows + others.rows + this.nSamples);
    requireMemory(() => `Comparing ${rows.rows} rows with ${others.rows}`, size);
    const [mustLink, cannotLink] = this.#weightsOf(state);
    const { distances } = measure({
      ...state,
      A: rows,
      B: others,
      same: B === undefined || B === A,
      kernel: this.#kernel,
      plainWeight: mustLink - cannotLink,
      mustLinkWeight: mustLink / state.mustLinkRidge,
      cannotLinkWeight: cannotLink / state.cannotLinkRidge,
    });
    return checkResult(distances, this.name);
  }

  get #kernel(): Kernel {
    return { ...resolveKernel(this.options.kernel), gamma: this.state.gamma };
  }

  #update(changes: Partial<State>): void {
    const state = { ...this.state, ...changes };
    this.replaceState(state, this.#warningsAbout(state));
  }

  #weightsOf(state: State): [mustLink: number, cannotLink: number] {
    const mustLink = state.mustLinkCount / state.mustLinkRidge;
    return [mustLink, this.options.weighting === "balanced" ? mustLink : state.cannotLinkCount / state.cannotLinkRidge];
  }

  #warningsAbout(state: State): string[] {
    const [mustLink, cannotLink] = this.#weightsOf(state);
    if (cannotLink > mustLink * (1 + 1e-9)) {
      return ['Dissimilar pairs outweigh similar ones, which can reverse the ranking. Use the weighting "balanced".'];
    }
    return mustLink === 0 ? ["There are no similar pairs yet, so every distance is zero."] : [];
  }
}
