// Kernel ridge classifiers on several representations and kernels, averaged by their leave-one-out likelihood.
import { overflowError } from "../../core/checks.js";
import { SubspaceError } from "../../core/errors.js";
import { encodeLabels, type Label } from "../../core/labels.js";
import { Matrix } from "../../core/matrix.js";
import { operation } from "../../core/operation.js";
import { type AffineMap, project } from "../../core/rows.js";
import { sum } from "../../core/views.js";
import {
  average,
  comparingDoubt,
  type Evidence,
  evidenceOf,
  jointLoss,
  logOf,
  normalized,
  sharpnessOf,
  softmax,
  weightsOf,
} from "./evidence.js";
import type { Representation } from "./representations.js";
import type { Products } from "./represented-rows.js";

/** The Gaussian kernel's gamma, times the mean squared distance between rows. 0 stands for the linear kernel. */
const GAMMA_SCALES = [0, 1, 4];
/** A part that weighs less than this, against the heaviest, costs time and changes nothing. */
const LEAST_WEIGHT = 0.02;
/** An average of probabilities is less sure than its parts, so it is raised to a power in this range. */
const EXPONENTS = { least: 0.5, most: 4 };

const kernelRidgeMember = operation<
  Omit<Evidence, "classCount"> & { K: Matrix; groups: Uint32Array; classWeights?: Float64Array; doubt: number },
  Required<AffineMap> & { logits: Matrix; loss: number }
>("kernelRidgeMember");

/** One classifier. Its map takes kernel values to logits. */
export interface Part extends Required<AffineMap> {
  readonly representation: Representation;
  readonly gammaScale: number;
}

export interface Blend {
  readonly parts: readonly Part[];
  readonly weights: ArrayLike<number>;
  readonly exponent: number;
}

export interface FittedBlend extends Blend {
  /** The probabilities of each training row when its group is left out. */
  readonly leftOut: Matrix;
  readonly loss: number;
  /** All that were tried, best first. */
  readonly ranking: readonly Representation[];
}

export interface BlendLabels {
  readonly labels: Uint32Array;
  readonly classCount: number;
  readonly classWeights?: Float64Array;
  readonly groups?: readonly Label[];
}

/** `first` is the position of the products' first row among the lengths. */
function kernelOf(products: Matrix, lengths: Float64Array, first: number, gammaScale: number): Matrix {
  const { rows, cols, data } = products;
  const scale = cols / sum(lengths.subarray(0, cols));
  const K = new Matrix(rows, cols);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j < cols; j++, at++) {
      const halfDistance = Math.max((lengths[first + i] + lengths[j]) / 2 - data[at], 0);
      K.data[at] = gammaScale === 0 ? scale * data[at] : Math.exp(-gammaScale * scale * halfDistance);
    }
  }
  return K;
}

export function evidenceFor({ labels, classCount, classWeights, groups }: BlendLabels): Evidence {
  return evidenceOf(labels, classWeights ?? new Float64Array(classCount).fill(1), groups);
}

/** `shouldGoOn` is asked after each representation. */
export function fitBlend(
  represented: Iterable<[Representation, Products]>,
  truth: BlendLabels,
  shouldGoOn: (done: number) => boolean,
): FittedBlend {
  const evidence = evidenceFor(truth);
  const { labels, weights: rowWeights } = evidence;
  const groups = truth.groups ? encodeLabels(truth.groups).codes : labels.map((_, row) => row);
  const shared = { labels, groups, weights: rowWeights, classWeights: truth.classWeights };
  const tried: (Part & { logits: Matrix; loss: number })[] = [];
  let [done, overflows] = [0, false];
  for (const [representation, { gram, lengths }] of represented) {
    const scatter = sum(lengths.subarray(0, gram.rows));
    overflows ||= !Number.isFinite(scatter);
    // Rows that differ only in length or level are all alike in some representations.
    const isUsable = Number.isFinite(scatter) && Number.isFinite(gram.rows / scatter);
    for (const gammaScale of isUsable ? GAMMA_SCALES : []) {
      const K = kernelOf(gram, lengths, 0, gammaScale);
      tried.push({
        representation,
        gammaScale,
        ...kernelRidgeMember({ K, ...shared, doubt: comparingDoubt(evidence) }),
      });
    }
    if (!shouldGoOn(++done) && tried.length > 0) break;
  }
  if (overflows) throw overflowError("KernelRidgeBlend");
  if (tried.length === 0) throw new SubspaceError("DEGENERATE_DATA", "The rows are all the same.");

  const losses = tried.map(({ loss }) => loss);
  const all = weightsOf(losses);
  const isKept = (_: unknown, k: number) => all[k] >= LEAST_WEIGHT * Math.max(...all);
  const [parts, weights] = [tried.filter(isKept), normalized(all.filter(isKept))];
  const logs = logOf(
    average(
      parts.map(({ logits }) => softmax(logits)),
      weights,
    ),
  );
  const exponent = sharpnessOf(logs, evidence, EXPONENTS);
  // Losses that differ only by rounding are equal, so that the backends agree.
  const ranked = tried.toSorted((a, b) => Math.round(1e6 * (a.loss - b.loss)));
  const ranking = [...new Set(ranked.map(({ representation }) => representation))];
  return { parts, weights, exponent, leftOut: softmax(logs, exponent), loss: jointLoss(losses), ranking };
}

/** The probabilities of the queries, given their products in each part's representation. */
export function applyBlend({ parts, weights, exponent }: Blend, represented: ReadonlyMap<Representation, Products>) {
  const probabilities = parts.map((part) => {
    const { cross, lengths } = represented.get(part.representation) as Products;
    return softmax(project(kernelOf(cross, lengths, cross.cols, part.gammaScale), part));
  });
  return softmax(logOf(average(probabilities, weights)), exponent);
}
