// The kernels that a Gaussian process's covariance is mixed from. Their weights and widths are learnt.
import { show } from "../../core/errors.js";
import type { Option } from "../../core/options.js";
import { forEachView, type PerView, perView } from "../shared/per-view.js";

/** Keep in step with BaseKernel in native/methods/multi_view/gaussian_process/base_kernels.hpp. */
export const BASE_KERNELS = Object.freeze([
  "linear",
  "polynomial",
  "rbf",
  "rationalQuadratic",
  "matern32",
  "mlp",
] as const);

export type BaseKernel = (typeof BASE_KERNELS)[number];
export type Mixture = readonly BaseKernel[];

const isForEachView = (value: unknown) => Array.isArray(value) && Array.isArray(value[0]);

/** A list of names is one mixture, for all views. A list of such lists has one for each. */
export function kernelMixture(initial: Mixture, grid: readonly Mixture[], doc = ""): Option<PerView<Mixture>> {
  const mixture: Option<Mixture> = {
    type: "structured",
    default: initial,
    grid,
    doc: `The kernels that a view's encoder and decoder each mix. ${doc}`.trim(),
    expects: `a list of different names out of ${BASE_KERNELS.map(show).join(", ")}`,
    read(value) {
      const names = Array.isArray(value) ? Array.from(value) : [value];
      const valid = names.every((name, i) => BASE_KERNELS.includes(name) && names.indexOf(name) === i);
      return valid && names.length > 0 ? Object.freeze(names) : undefined;
    },
  };
  const each = perView(mixture);
  return { ...each, read: (value, place) => (isForEachView(value) ? each : mixture).read(value, place) };
}

export function mixturesOf(option: PerView<Mixture>, views: number): readonly Mixture[] {
  return isForEachView(option) ? forEachView(option, views, "kernels") : Array(views).fill(option);
}
