import type { Declaration } from "../../core/contract.js";
import { operation } from "../../core/operation.js";
import { choice, integer, nullable } from "../../core/options.js";
import type { Training } from "../../core/training.js";
import { type KernelMap, kernelMap, withReferences } from "../shared/kernel-map.js";
import { kernel } from "../shared/kernel-option.js";
import { type LinearMap, linearMap } from "../shared/linear-projection.js";
import { type Inputs, KernelMetric, LinearMetric, metricTransformer, pairRidge } from "./metric-learning.js";

const linear = {
  ...metricTransformer,
  name: "KISSME",
  summary: "A distance from the likelihood ratio of similar and dissimilar pairs, in closed form.",
  options: {
    pcaComponents: nullable(integer({ min: 1, doc: "Work on this many principal components. By default, on all." })),
    ...pairRidge(0.2),
  },
  state: linearMap,
  citation:
    "M. Köstinger, M. Hirzer, P. Wohlhart, P. M. Roth, H. Bischof, Large Scale Metric Learning from Equivalence " +
    "Constraints, CVPR, 2012.",
} satisfies Declaration;

const kernelized = {
  ...metricTransformer,
  name: "KernelKISSME",
  summary: "KISSME in a kernel's feature space.",
  options: {
    kernel,
    projection: choice(["coefficients", "feature"], {
      doc: "Drop the negative part among the kernel coefficients, as in the paper, or in the feature space itself.",
    }),
    ...pairRidge(0.02),
  },
  state: kernelMap,
  citation:
    "B. Nguyen, B. De Baets, Kernel Distance Metric Learning Using Pairwise Constraints for Person " +
    "Re-Identification, IEEE Transactions on Image Processing, 2019.",
} satisfies Declaration;

const kissme = operation<Inputs<typeof linear>, LinearMap>("kissme");
const kernelKissme = operation<Inputs<typeof kernelized>, KernelMap>("kernelKissme");

/**
 * It has an output for each direction in which dissimilar pairs differ more than similar ones.
 *
 * @example new KISSME().fit(X, undefined, { pairs: { similar, dissimilar } }).distances(A, B)
 */
export class KISSME extends LinearMetric<typeof linear> {
  static readonly declaration = linear;

  protected learn({ X, pairs }: Training): LinearMap {
    return kissme({ X, pairs, ...this.options });
  }
}

/**
 * For objects that have only a kernel, such as histograms under "chi2".
 *
 * @example new KernelKISSME({ kernel: "chi2" }).fit(X, people, { domains: cameras }).distances(probes, gallery)
 */
export class KernelKISSME extends KernelMetric<typeof kernelized> {
  static readonly declaration = kernelized;

  protected learn({ X, pairs }: Training): KernelMap {
    return withReferences(kernelKissme({ X, pairs, ...this.options, kernel: this.kernel }), X, this.kernel);
  }
}
