// How much each class counts, for data whose classes differ in size or in importance.
import { SubspaceError, show, suggestion } from "../../core/errors.js";
import { isLabel, type Label } from "../../core/labels.js";
import type { Option } from "../../core/options.js";

/** A Map is accepted, and kept as an object so that it can be saved. */
export type ClassWeight = null | "balanced" | Readonly<Record<Label, number>> | ReadonlyMap<Label, number>;

const entriesOf = (weights: object): [unknown, unknown][] =>
  weights instanceof Map ? [...weights] : Object.entries(weights);

function readWeights(weights: object, place: string): ClassWeight {
  const entries = entriesOf(weights).map(([label, weight]) => {
    if (isLabel(label) && typeof weight === "number" && weight > 0 && weight < Infinity) return [label, weight];
    throw new SubspaceError(
      "INVALID_OPTION",
      `${place} must give each label a number > 0, but gives ${show(label)} ${show(weight)}.`,
    );
  });
  return Object.freeze(Object.fromEntries(entries));
}

export const classWeightOption: Option<ClassWeight> = {
  type: "structured",
  default: null,
  choices: ["balanced"],
  expects: '"balanced", { label: weight, ... }, or null',
  doc: 'How much a row of each class counts. "balanced" gives every class the same total. A label left out has 1.',
  read(value, place) {
    if (value === null || value === "balanced") return value;
    return typeof value === "object" && (value instanceof Map || !(Symbol.iterator in value))
      ? readWeights(value, place)
      : undefined;
  },
};

/** The number of rows in each class. */
export function classSizes(classCount: number, codes: Uint32Array): Float64Array {
  const sizes = new Float64Array(classCount);
  for (const code of codes) sizes[code]++;
  return sizes;
}

/** The weight of a row of each of `classes`. Balanced weights average 1 over the rows, as scikit-learn's do. */
export function weightsOfClasses(option: ClassWeight, classes: readonly Label[], codes: Uint32Array): Float64Array {
  if (option === "balanced") {
    return classSizes(classes.length, codes).map((size) => codes.length / (classes.length * size));
  }
  const names = classes.map(String);
  const given = new Map(entriesOf(option ?? {}).map(([label, weight]) => [String(label), Number(weight)]));
  for (const name of given.keys()) {
    if (names.includes(name)) continue;
    const listed = `${classes.slice(0, 10).map(show).join(", ")}${classes.length > 10 ? ", …" : ""}`;
    const help = suggestion(name, names) || ` The labels are ${listed}.`;
    throw new SubspaceError("INVALID_OPTION", `classWeight names ${show(name)}, which no training row has.${help}`);
  }
  return Float64Array.from(names, (name) => given.get(name) ?? 1);
}
