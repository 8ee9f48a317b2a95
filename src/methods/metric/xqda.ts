import type { Declaration } from "../../core/contract.js";
import type { StateOf } from "../../core/estimator.js";
import { operation } from "../../core/operation.js";
import { choice } from "../../core/options.js";
import { scalar, vector } from "../../core/state.js";
import type { Training } from "../../core/training.js";
import { nComponents } from "../shared/common-options.js";
import { kernelMap, withReferences } from "../shared/kernel-map.js";
import { kernel } from "../shared/kernel-option.js";
import { linearMap } from "../shared/linear-projection.js";
import { type Inputs, KernelMetric, LinearMetric, metricTransformer, pairRidge } from "./metric-learning.js";

const outputs = nComponents("every direction in which dissimilar pairs differ more than similar ones");
const spectrum = { ratios: vector("outputs"), ridge: scalar() };

const linear = {
  ...metricTransformer,
  name: "XQDA",
  summary: "Cross-view quadratic discriminant analysis: a distance that carries over to unseen identities.",
  options: { nComponents: outputs, ...pairRidge(0.2) },
  state: { ...linearMap, ...spectrum },
  citation:
    "S. Liao, Y. Hu, X. Zhu, S. Z. Li, Person Re-identification by Local Maximal Occurrence Representation and " +
    "Metric Learning, CVPR, 2015.",
} satisfies Declaration;

const kernelized = {
  ...metricTransformer,
  name: "KernelXQDA",
  summary: "XQDA on kernel values.",
  options: {
    nComponents: outputs,
    kernel,
    ridgeOn: choice(["coefficients", "rkhs"], {
      doc: 'The ridge is on the kernel coefficients, as in the paper, or in the feature space. With "rkhs", set `regularization` near 0.02.',
    }),
    ...pairRidge(1e-6),
  },
  state: { ...kernelMap, ...spectrum },
  citation:
    "T. Matsukawa, E. Suzuki, Kernelized Cross-view Quadratic Discriminant Analysis for Person Re-Identification, " +
    "MVA, 2019.",
} satisfies Declaration;

const xqda = operation<Inputs<typeof linear>, StateOf<typeof linear>>("xqda");
const kernelXqda = operation<Inputs<typeof kernelized>, StateOf<typeof kernelized>>("kernelXqda");

/**
 * The first thing to try for re-identification or verification: closed form, with nothing to tune.
 *
 * @example new XQDA().fit(X, people, { domains: cameras }).distances(probes, gallery)
 */
export class XQDA extends LinearMetric<typeof linear> {
  static readonly declaration = linear;

  protected learn({ X, pairs }: Training) {
    return xqda({ X, pairs, ...this.options });
  }

  /** For each output, the variance of dissimilar pairs over that of similar ones. */
  get ratios(): Float64Array {
    return this.state.ratios.slice();
  }
}

/**
 * It gains most where views differ nonlinearly, as an object's poses do. Only the order of its distances has meaning.
 *
 * @example new KernelXQDA().fit(X, people, { domains: cameras }).distances(probes, gallery)
 */
export class KernelXQDA extends KernelMetric<typeof kernelized> {
  static readonly declaration = kernelized;

  protected learn({ X, pairs }: Training) {
    return withReferences(kernelXqda({ X, pairs, ...this.options, kernel: this.kernel }), X, this.kernel);
  }

  /** For each output, the variance of dissimilar pairs over that of similar ones. */
  get ratios(): Float64Array {
    return this.state.ratios.slice();
  }
}
