// The search for a kernel's width and for subclass counts, which selectKernel and the kernel discriminants share.
import { count, SubspaceError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { choice, integer, type Option, type OptionValues } from "../../core/options.js";
import { type StoppingRule, solver, type Training } from "../../core/training.js";
import { stopping } from "../shared/common-options.js";

export const widthOptions = stopping(50, 1e-6, "the slope of ln Q over ln σ");

type SubclassCounts = "auto" | number | readonly number[];

const subclassCount = integer({ min: 1, doc: "" });

const nSubclasses: Option<SubclassCounts> = {
  type: "structured",
  default: "auto",
  choices: ["auto"],
  grid: ["auto", 2, 3, 5],
  expects: `${subclassCount.expects}, a list of them, or "auto"`,
  doc: "The subclasses of every class, or of each in the order of the sorted labels. No class gets more than its rows.",
  read(value, place) {
    if (value === "auto") return value;
    if (!Array.isArray(value)) return subclassCount.read(value, place);
    const counts = Array.from(value, (entry) => subclassCount.read(entry, place));
    return counts.every((entry) => entry !== undefined) ? Object.freeze(counts) : undefined;
  },
};

export const subclassOptions = {
  nSubclasses,
  maxSubclasses: integer({ default: 10, min: 1, doc: 'The most subclasses that "auto" gives a class.' }),
  minSubclassSize: integer({ default: 5, min: 1, doc: 'The fewest rows that "auto" gives a subclass.' }),
  subclassSearch: choice(["shared", "perClass"], {
    doc: 'Whether "auto" tries only one count for all classes, or then also varies the count of each class in turn.',
  }),
};

type SubclassOptions = OptionValues<typeof subclassOptions>;

/** Without the subclass options, every class stays whole. */
export type SearchOptions = StoppingRule & Partial<SubclassOptions>;

export interface SearchResult {
  readonly sigma: number;
  readonly similarity: number;
  readonly separation: number;
  readonly counts: Uint32Array;
  readonly converged: number;
}

function fixedCounts(given: number | readonly number[], classCount: number): Uint32Array {
  if (typeof given === "number") return new Uint32Array(classCount).fill(given);
  if (given.length === classCount) return Uint32Array.from(given);
  throw new SubspaceError(
    "INVALID_OPTION",
    `The option nSubclasses lists ${count(given.length, "count")}, but there are ${classCount} classes.`,
  );
}

/** An upper bound on the sets of counts that are tried. */
function mostTrials({ labels, classCount }: Training, options: SearchOptions): number {
  const { nSubclasses, maxSubclasses = 1, minSubclassSize = 1, subclassSearch } = options;
  if (nSubclasses !== "auto") return 1;
  const shared = Math.min(maxSubclasses, Math.ceil(labels.length / minSubclassSize));
  return subclassSearch === "perClass" ? shared + classCount * (shared - 1) : shared;
}

/** Runs KernelSelection, or a solver that extends it. `maxIter` limits each trial's width search, not the whole. */
export function runSearch<Output extends SearchResult>(
  name: "KernelSelection" | "KernelDiscriminant" | "KernelDiscriminantPath",
  training: Training,
  options: SearchOptions,
): Output {
  const { X, labels, classCount } = training;
  const { nSubclasses = 1, maxIter, tol, ...rest } = options;
  const search = solver<{ X: Matrix; labels: Uint32Array; counts: Uint32Array | null; width: StoppingRule }, Output>(
    name,
  );
  const result = training.iterate(search, {
    ...rest,
    X,
    labels,
    counts: nSubclasses === "auto" ? null : fixedCounts(nSubclasses, classCount),
    width: { maxIter, tol },
    maxIter: mostTrials(training, options) * (maxIter + 1) - 1,
    tol: 0,
  });
  training.converged &&= result.converged === 1;
  return result;
}
