// Options that mean the same in many methods, so that they also read the same.
import { boolean, choice, integer, nullable, number } from "../../core/options.js";
import type { NeighborMetric } from "../../core/rows.js";

/** The powers of ten from 10^first to 10^last, as a search grid. */
export function decades(first: number, last: number): number[] {
  return Array.from({ length: last - first + 1 }, (_, i) => Number(`1e${first + i}`));
}

/** `change` names what is compared with the tolerance. */
export function stopping(maxIter: number, tol: number, change: string) {
  return {
    maxIter: integer({ default: maxIter, min: 0, doc: "The most iterations to run." }),
    tol: number({ default: tol, min: 0, doc: `Stop once ${change} is at most this.` }),
  };
}

/** `unlessSet` says how many there are by default. */
export function nComponents(unlessSet: string) {
  return nullable(integer({ min: 1, doc: `The number of outputs. By default, ${unlessSet}.` }));
}

export const normalize = boolean({
  default: true,
  grid: [true, false],
  doc: "Scale each row to unit length first. Turn it off for tables with few columns.",
});

export function metric(initial: NeighborMetric) {
  const both = ["euclidean", "cosine"] as const;
  return choice(both, { default: initial, grid: both, doc: "How `predict` measures which training rows are nearest." });
}

export { seed } from "../../core/options.js";

/** Wrap it in `nullable` or `orAuto` if the method can do without the step. */
export function pcaEnergy(initial: number | undefined, doc = "") {
  return number({
    default: initial,
    above: 0,
    max: 1,
    grid: [0.9, 0.95, 0.98, 1],
    doc: `Work on the fewest principal components that hold this share of the variance. ${doc}`.trim(),
  });
}

export function nNeighbors(initial: number, doc = "How many nearest rows each row is linked to.") {
  return integer({ default: initial, min: 1, grid: [3, 5, 10], doc });
}

export const heatWidth = nullable(
  number({
    above: 0,
    doc: "An edge weighs exp(−distance² / heatWidth). By default, the mean squared distance to a neighbour.",
  }),
);

/** ADMM's penalty μ: its start, its growth at each iteration, and its cap. The C++ reads them as a Penalty. */
export function penaltySchedule(start: number, growth: number, most: number) {
  return {
    penalty: number({ default: start, above: 0, doc: "μ at the start: how firmly the constraints are enforced." }),
    penaltyGrowth: number({ default: growth, min: 1, doc: "ρ, by which μ is multiplied at each iteration." }),
    maxPenalty: number({ default: most, above: 0, doc: "The cap on μ." }),
  };
}
