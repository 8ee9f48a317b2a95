// What HSICSubspaceKernel and SubspaceKernelSVM share: their options, and the way from a solver's answer to a model.

import { copyChecked } from "../../core/checks.js";
import { SubspaceError } from "../../core/errors.js";
import type { Footprint } from "../../core/estimator.js";
import type { Matrix } from "../../core/matrix.js";
import { boolean, choice, number, type OptionValues } from "../../core/options.js";
import type { Solver, StoppingRule, Training } from "../../core/training.js";
import { decades } from "../shared/common-options.js";
import { exactKernelFootprint, needsReferences } from "../shared/kernel-map.js";
import { kernel, resolveKernel } from "../shared/kernel-option.js";
import { kernelList, kernels, type MixMap, type PlacedKernel, placeKernels } from "./kernel-mix.js";

export const citation =
  "J. Chen, S. Ji, B. Ceran, Q. Li, M. Wu, J. Ye, Learning Subspace Kernels for Classification, KDD, 2008.";

export const subspaceKernelOptions = {
  kernel: { ...kernel, doc: "The kernel function. With several views, each gets one of its own, and they are mixed." },
  kernels,
  uncorrelated: boolean({
    default: true,
    doc: "Make the outputs uncorrelated. False makes the directions orthonormal instead, and takes only one kernel.",
  }),
  regularization: number({
    default: 0.1,
    above: 0,
    grid: decades(-3, 1),
    doc: "The ridge, as a multiple of the centred kernel matrix's mean eigenvalue.",
  }),
  labelKernel: choice(["normalized", "indicator"], {
    doc: 'Two rows of a class are alike by 1 over its size, or with "indicator" by 1, which favours large classes.',
  }),
};

type Options = OptionValues<typeof subspaceKernelOptions>;

export type SubspaceKernelInput = { X: Matrix; labels: Uint32Array; kernels: PlacedKernel[] };

export const isPrecomputed = (options: Options) => resolveKernel(kernelList(options)[0]).type === "precomputed";

function checkMixable({ uncorrelated }: Options, kernelCount: number): void {
  if (uncorrelated || kernelCount === 1) return;
  throw new SubspaceError("INVALID_OPTION", "Several kernels or views can be mixed only with uncorrelated: true.");
}

export function checkKernelOptions(options: Options): void {
  if (options.kernels !== null && options.kernel !== kernel.default) {
    throw new SubspaceError("INVALID_OPTION", "Give the option kernel or kernels, not both.");
  }
  checkMixable(options, kernelList(options).length);
}

/** Each kernel has a Gram matrix and a copy of its view. The method holds `squares` more n×n matrices. */
export function mixFootprint(training: Training, options: Options, squares: number): Footprint {
  const placed = placeKernels(kernelList(options), training.viewWidths);
  const { doubles, remedy } = exactKernelFootprint(training, placed.length + squares);
  return { doubles: placed.reduce((total, { width }) => total + width * training.X.rows, doubles), remedy };
}

export function learnSubspaceKernel<Output extends MixMap>(
  training: Training,
  solver: Solver<SubspaceKernelInput, Output>,
  options: Options & StoppingRule,
): Output {
  const { X, labels, viewWidths } = training;
  const placed = placeKernels(kernelList(options), viewWidths);
  checkMixable(options, placed.length);
  const learnt = training.iterate<SubspaceKernelInput, Output>(solver, { ...options, X, labels, kernels: placed });
  return { ...learnt, references: placed.some(needsReferences) ? copyChecked(X) : undefined };
}
