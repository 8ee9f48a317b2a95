// Several kernels, on one matrix or on one view each: the options that name them, and the fitted map through their mix.
import { SubspaceError, show } from "../../core/errors.js";
import { Matrix } from "../../core/matrix.js";
import { nullable } from "../../core/options.js";
import { type Facts, matrix, optional, type StateValues, vector, where } from "../../core/state.js";
import { asManyAsAsked, nonNegative, presentIf, sized } from "../../core/state-rules.js";
import { splitViews, sum } from "../../core/views.js";
import { applyKernelMap, findGammaFault, needsReferences } from "../shared/kernel-map.js";
import { type Kernel, type KernelOption, kernel, resolveKernel } from "../shared/kernel-option.js";

const invalid = (message: string) => new SubspaceError("INVALID_OPTION", message);

function readKernels(value: unknown, place: string): readonly KernelOption[] | undefined {
  if (!Array.isArray(value) || value.length === 0) return undefined;
  const list = Array.from(value, (item, index) => {
    const accepted = kernel.read(item, `${place}, at position ${index},`);
    if (accepted !== undefined) return accepted;
    throw invalid(`${place} has ${show(item)} at position ${index}, which is not ${kernel.expects}.`);
  });
  const given = list.filter((item) => resolveKernel(item).type === "precomputed").length;
  if (given > 0 && given < list.length) throw invalid(`${place} must be all precomputed, or have none that is.`);
  return Object.freeze(list);
}

export const kernels = nullable<readonly KernelOption[]>({
  type: "structured",
  default: [],
  expects: "a list of kernels",
  doc: "In place of `kernel`: several to mix, all on one matrix, or one for each view.",
  read: readKernels,
});

/** A kernel with the columns that it sees, as KernelMix in the C++ takes it. */
export interface PlacedKernel extends Kernel {
  readonly view: number;
  readonly firstColumn: number;
  readonly width: number;
}

/** One kernel goes on every view, and one view takes every kernel. Otherwise they pair up. */
export function placeKernels(list: readonly KernelOption[], viewWidths: readonly number[]): PlacedKernel[] {
  if (list.length > 1 && viewWidths.length > 1 && list.length !== viewWidths.length) {
    throw invalid(`There are ${list.length} kernels for ${viewWidths.length} views. Give one, or one for each view.`);
  }
  return Array.from({ length: Math.max(list.length, viewWidths.length) }, (_, index) => {
    const view = index % viewWidths.length;
    const firstColumn = sum(viewWidths.slice(0, view));
    return { ...resolveKernel(list[index % list.length]), view, firstColumn, width: viewWidths[view] };
  });
}

type MixOptions = { readonly kernel: KernelOption; readonly kernels: readonly KernelOption[] | null };
type MixFacts = Facts<MixOptions>;

export const kernelList = (options: MixOptions): readonly KernelOption[] => options.kernels ?? [options.kernel];
const placedBy = ({ options, viewWidths }: MixFacts) => placeKernels(kernelList(options), viewWidths);

/** The sum of a kernel map for each kernel. `mean` and `components` hold theirs side by side, weights included. */
export const mixMap = {
  kernelWeights: where(
    vector("kernels"),
    nonNegative,
    sized("kernels", (facts: MixFacts) => placedBy(facts).length),
  ),
  gammas: where(vector("kernels"), (gammas, facts: MixFacts) =>
    placedBy(facts)
      .map((one, i) => findGammaFault(gammas[i], one))
      .find(Boolean),
  ),
  references: where(
    optional(matrix("rows", "features")),
    presentIf((facts: MixFacts) => placedBy(facts).some(needsReferences)),
  ),
  mean: where(
    vector("inputs"),
    sized("inputs", (facts: MixFacts) =>
      sum(placedBy(facts).map((one) => (needsReferences(one) ? facts.sizes.rows : one.width))),
    ),
  ),
  components: where(matrix("outputs", "inputs"), asManyAsAsked()),
};

export type MixMap = StateValues<typeof mixMap>;

export function applyMixMap(
  X: Matrix,
  list: readonly KernelOption[],
  viewWidths: readonly number[],
  map: MixMap,
): Matrix {
  const placed = placeKernels(list, viewWidths);
  const views = splitViews(X, viewWidths);
  const referenceViews = map.references && splitViews(map.references, viewWidths);
  const references = placed.map((one) => (needsReferences(one) ? referenceViews?.[one.view] : undefined));
  const inputs = placed.map(({ width }, i) => references[i]?.rows ?? width);
  const means = splitViews(new Matrix(1, map.mean.length, map.mean), inputs);
  const components = splitViews(map.components, inputs);

  const total = new Matrix(X.rows, map.components.rows);
  for (const [i, one] of placed.entries()) {
    if (map.kernelWeights[i] === 0) continue;
    const part = { gamma: map.gammas[i], references: references[i], mean: means[i].data, components: components[i] };
    const { data } = applyKernelMap(views[one.view], one, part);
    for (let at = 0; at < data.length; at++) total.data[at] += data[at];
  }
  return total;
}
