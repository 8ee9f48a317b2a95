import { ID_NAMES, partOf, stemOf } from "./names.js";
import type { Variable } from "./variable.js";

const isNamedLikeIds = (variable: Variable) => variable.holds === "texts" && ID_NAMES.test(stemOf(variable));

/** Ids that repeat may be the labels, as those of people are. */
export function namesEachSample(variable: Variable): boolean {
  return isNamedLikeIds(variable) && new Set(variable.texts()).size === variable.dims[0];
}

/** The lists of texts that may name these samples. */
export function idVariables(variables: readonly Variable[], samples: Variable): Variable[] {
  return variables.filter((variable) => isNamedLikeIds(variable) && partOf(variable) === partOf(samples));
}
