import { show, suggestion } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import { namesEachSample } from "./ids.js";
import { type Labels, labelCounts, readLabels } from "./labels.js";
import { FEATURE_NAMES, LABEL_NAMES, partOf, SAMPLE_NAMES, stemOf } from "./names.js";
import type { Variable } from "./variable.js";

export interface Choice {
  readonly samples: Variable;
  readonly labels?: Labels;
}

/** Applies each preference in turn, unless it would leave nothing. */
export function prefer<T>(items: readonly T[], ...preferences: ((item: T) => boolean)[]): readonly T[] {
  return preferences.reduce((left, wanted) => (left.some(wanted) ? left.filter(wanted) : left), items);
}

function inventory(variables: readonly Variable[]): string {
  const descriptions = variables.map(({ description }) => description);
  return variables.length === 0 ? "It holds no variables." : `It holds ${listSome(descriptions, 20)}.`;
}

function named(file: DataFile, variables: readonly Variable[], wanted: string): Variable {
  const names = variables.map(({ name }) => name);
  if (names.includes(wanted)) return variables[names.indexOf(wanted)];
  const hint = suggestion(wanted, names);
  throw file.error(`there is no variable ${show(wanted)}. ${inventory(variables)}${hint}`, "INVALID_OPTION");
}

function sampleCandidates(file: DataFile, variables: readonly Variable[]): readonly Variable[] {
  const { x, expect } = file.options;
  if (x !== undefined) {
    const variable = named(file, variables, x);
    if (variable.holds === "numbers") return [variable];
    throw file.error(`${variable.description} is not a two-dimensional matrix of real numbers (--x).`);
  }
  const matrices = variables.filter(({ holds }) => holds === "numbers");
  const usual = matrices.filter((variable) => SAMPLE_NAMES.test(stemOf(variable)));
  if (usual.length > 0) return usual;
  return matrices.filter(({ dims }) => (expect ? dims.includes(expect.features) : !dims.includes(1)));
}

/** The pairs in which there is one label for each row, or for each column, of the samples. */
function plausiblePairs(
  forSamples: readonly Variable[],
  forLabels: readonly Variable[],
  origin: number,
  mayMixParts: boolean,
): Required<Choice>[] {
  return forLabels.flatMap((variable) => {
    const part = mayMixParts ? undefined : partOf(variable);
    const partners = forSamples.filter((other) => other !== variable && (!part || (partOf(other) ?? part) === part));
    const fitting = (length: number) => partners.filter(({ dims }) => dims.includes(length));
    if (!labelCounts(variable).some((length) => fitting(length).length > 0)) return [];
    const y = readLabels(variable, origin);
    return y ? fitting(y.length).map((samples) => ({ samples, labels: { variable, y } })) : [];
  });
}

const isWhole = (variable: Variable) => SAMPLE_NAMES.test(variable.name);
const isTraining = (variable: Variable) => partOf(variable) === "train";

/**
 * Finds the samples and the labels among a file's variables: as named, by the usual names, or as the only pair. Of a
 * split it takes the training part.
 */
export function chooseVariables(file: DataFile, variables: readonly Variable[], origin: number): Choice {
  const { label, x, y = label ? String(label) : undefined, expect, labelsOptional } = file.options;
  const refuse = (problem: string, remedy = "Choose with --x and --y.") =>
    file.error(`${problem}. ${inventory(variables)} ${remedy}`);
  const forSamples = sampleCandidates(file, variables);
  if (forSamples.length === 0) throw refuse("no variable is a matrix that could be the samples");

  if (label !== false) {
    const usual = variables.filter((variable) => LABEL_NAMES.test(stemOf(variable)));
    const candidates = y === undefined ? usual : [named(file, variables, y)];
    // When predicting, a stray vector or text that happens to fit the features must not pass for labels.
    const couldBeLabels = (variable: Variable) =>
      !FEATURE_NAMES.test(variable.name) &&
      !namesEachSample(variable) &&
      !labelCounts(variable).every((length) => length === 1 || length === expect?.features);
    const forLabels = candidates.length > 0 ? candidates : variables.filter(couldBeLabels);
    const pairs = plausiblePairs(forSamples, forLabels, origin, x !== undefined && y !== undefined);
    const [pair, rival] = prefer(
      pairs,
      ({ samples, labels }) => partOf(samples) === partOf(labels.variable),
      ({ samples }) => isWhole(samples),
      ({ samples, labels }) => isTraining(samples) && isTraining(labels.variable),
    );
    if (rival) throw refuse("several pairs of variables could be the samples and the labels");
    if (pair) return pair;
    // A test part often comes without labels of its own.
    const meantForThese = (variable: Variable) => forSamples.some((other) => partOf(other) === partOf(variable));
    if (y !== undefined || candidates.some(meantForThese) || !(expect || labelsOptional)) {
      const subject = candidates.length === 1 ? `${candidates[0].description} does not hold` : "no variable holds";
      throw refuse(
        `${subject} one label for each sample, as a vector, a one-hot matrix or a list of strings`,
        "Choose with --x and --y, or give the labels in a file of their own with --labels.",
      );
    }
  }
  const [samples, rival] = prefer(forSamples, isWhole, isTraining);
  if (rival) throw refuse("several variables could be the samples");
  return { samples };
}
