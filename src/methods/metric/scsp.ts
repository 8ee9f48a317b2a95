import { checkResult } from "../../core/checks.js";
import type { Declaration, Metric } from "../../core/contract.js";
import { SubspaceError, show } from "../../core/errors.js";
import { BaseEstimator } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { boolean, choice, integer, nullable, number, type OptionValues } from "../../core/options.js";
import { matrix, vector, where } from "../../core/state.js";
import { nonNegative, sized } from "../../core/state-rules.js";
import { solver, type Training } from "../../core/training.js";
import { type Rows, Samples } from "../../core/views.js";
import { stopping } from "../shared/common-options.js";
import { forEachView, perView } from "../shared/per-view.js";
import { blockReduction, fitReduction, reduceViews } from "./block-reduction.js";

const weight = number({ above: 0, doc: "γ, how much each view counts. By default, what their source suggests, or 1." });

const declaration = {
  name: "SCSP",
  summary: "Spatially constrained similarity: a Mahalanobis and a bilinear form for each view, learnt together.",
  roles: ["metric"],
  supervised: true,
  multiView: true,
  options: {
    nComponents: nullable(
      integer({ min: 1, doc: "The principal axes kept of each view. By default, a fifth of the rows, from 2 to 120." }),
    ),
    sparsityPenalty: number({
      default: 1e-4,
      min: 0,
      grid: [3e-5, 1e-4, 3e-4],
      doc: "λ, the weight of the lengths of the forms' rows.",
    }),
    penalty: number({
      default: 2e-3,
      above: 0,
      grid: [5e-4, 2e-3, 1e-2],
      doc: "ADMM's ρ. A larger one takes shorter steps.",
    }),
    blockWeights: nullable(perView(weight)),
    whiten: boolean({ default: true, doc: "Give each principal axis the same variance." }),
    probes: choice(["all", "mean"], {
      grid: ["all", "mean"],
      doc: "Train on each probe, or on the mean of each identity's probes, which is cheaper.",
    }),
    ...stopping(20, 1e-4, "the relative change of the forms, and their gap to ADMM's two copies,"),
  },
  state: {
    ...blockReduction,
    blockWeights: where(vector("views"), nonNegative),
    forms: where(
      matrix("formRows", "components"),
      sized("formRows", ({ sizes }) => 2 * sizes.views * sizes.components),
    ),
  },
  citation:
    "D. Chen, Z. Yuan, B. Chen, N. Zheng, Similarity Learning with Spatial Constraints for Person " +
    "Re-identification, CVPR, 2016.",
} satisfies Declaration;

type Settings = Omit<OptionValues<typeof declaration.options>, "blockWeights">;

const spatialSimilarity = solver<
  { blocks: Matrix[]; blockWeights: Float64Array; labels: Uint32Array; domains?: Uint32Array } & Settings,
  { forms: Matrix }
>("Scsp");

const polynomialSimilarities = operation<
  { A: Matrix[]; B: Matrix[]; blockWeights: Float64Array; forms: Matrix },
  { S: Matrix }
>("polynomialSimilarities");

/**
 * Learns to match rows whose features come in groups, such as the stripes of roughly aligned images. With `domains`,
 * the rows of the first are the probes and the rest are the gallery. It holds one view at a time.
 *
 * @example new SCSP().fit([heads, torsos, legs], people, { domains: cameras }).distances(probes, gallery)
 */
export class SCSP extends BaseEstimator<typeof declaration> implements Metric {
  static readonly declaration = declaration;

  protected override footprint({ samples: { rows, cols, viewWidths } }: Training) {
    const d = Math.min(this.#components(rows), rows);
    const reduction = rows * Math.max(...viewWidths) + 2 * cols * d;
    return {
      doubles: reduction + 9 * rows ** 2 + viewWidths.length * d * (4 * rows + 16 * d),
      remedy: "Use fewer rows, or lower nComponents",
    };
  }

  protected learn(training: Training) {
    const { samples, labels, domains } = training;
    this.checkAtMost("nComponents", samples.rows - 1, "one less than the number of rows");
    const blockWeights = this.#weigh(samples);
    const { reduction, blocks, rank } = fitReduction(training, this.#components(samples.rows), this.options.whiten);
    if (rank === 0) throw new SubspaceError("DEGENERATE_DATA", "The rows have no variance to learn from, in any view.");
    this.checkAtMost("nComponents", rank, "the highest rank of a view");
    const { forms } = training.iterate(spatialSimilarity, { ...this.options, blocks, blockWeights, labels, domains });
    return { ...reduction, blockWeights, forms };
  }

  /** How alike each row of A is to each row of B, or of A itself. */
  similarities(A: Rows, B?: Rows): Matrix {
    return this.#score(A, B, 1);
  }

  /** The similarities, negated. Only their order has meaning: they can be negative, and are not 0 for equal rows. */
  distances(A: Rows, B?: Rows): Matrix {
    return this.#score(A, B, -1);
  }

  #score(first: Rows, second: Rows | undefined, sign: number): Matrix {
    const { blockWeights, forms } = this.state;
    const [A, B = A] = (second === undefined ? [first] : [first, second])
      .map((rows) => this.#asFitted(this.checkSamples(rows)))
      .map((samples) => reduceViews(samples, this.state));
    const { S } = polynomialSimilarities({ A, B, forms, blockWeights: blockWeights.map((c) => sign * c) });
    return checkResult(S, this.name);
  }

  /** A model of one view takes the columns of several as that one. */
  #asFitted(samples: Samples): Samples {
    return samples.viewWidths.length === this.viewWidths.length ? samples : Samples.read(samples.X);
  }

  #components(rows: number): number {
    return this.options.nComponents ?? Math.min(Math.max(Math.floor(rows / 5), 2), 120);
  }

  /** Dividing by the number of views lets λ and ρ mean the same for any number of them. */
  #weigh({ viewWidths: { length: views }, viewWeights }: Samples): Float64Array {
    const given = this.options.blockWeights;
    const weights = given ?? perView(weight).read(viewWeights ?? 1, "viewWeights");
    if (weights === undefined) {
      throw new SubspaceError("INVALID_INPUT", `viewWeights must be numbers > 0, not ${show(viewWeights)}.`);
    }
    return Float64Array.from(forEachView(weights, views, given ? "blockWeights" : "viewWeights"), (w) => w / views);
  }
}
