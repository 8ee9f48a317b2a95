import { show, suggestion } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import { type DataFile, listSome } from "../data-file.js";
import { isMatrix } from "./contents.js";
import { labelCounts, readLabels } from "./labels.js";
import { describe, type Variable } from "./variables.js";

const SAMPLE_NAMES = /^(x|fea|feats?|features?|data?|samples|inputs?)$/i;
const LABEL_NAMES = /^(y|gnd|gt|labels?|class(es)?|targets?|truth)$/i;

export interface Choice {
  readonly samples: Variable;
  readonly labels?: { readonly variable: Variable; readonly y: Label[] };
}

/** The variable that the user named, or else those with a usual name. */
function nominated(file: DataFile, variables: Variable[], wanted: string | undefined, usual: RegExp): Variable[] {
  if (wanted === undefined) return variables.filter(({ name }) => usual.test(name));
  const variable = variables.find(({ name }) => name === wanted);
  if (variable) return [variable];
  const hint = suggestion(
    wanted,
    variables.map(({ name }) => name),
  );
  throw file.error(`there is no variable ${show(wanted)}. ${inventory(variables)}${hint}`, "INVALID_OPTION");
}

function inventory(variables: readonly Variable[]): string {
  return variables.length === 0 ? "It holds no variables." : `It holds ${listSome(variables.map(describe), 20)}.`;
}

function sampleCandidates(file: DataFile, variables: Variable[]): Variable[] {
  const { x, expect } = file.options;
  const named = nominated(file, variables, x, SAMPLE_NAMES);
  if (named.some(isMatrix)) return named.filter(isMatrix);
  if (x !== undefined) throw file.error(`${describe(named[0])} is not a two-dimensional matrix of real numbers (--x).`);
  const couldBeSamples = ({ dims }: Variable) => (expect ? dims.includes(expect.features) : !dims.includes(1));
  return variables.filter((variable) => isMatrix(variable) && couldBeSamples(variable));
}

/** The pairs in which there is one label for each row, or for each column, of the samples. */
function* plausiblePairs(file: DataFile, forSamples: Variable[], forLabels: Variable[]): Generator<Choice> {
  for (const variable of forLabels) {
    const fitting = (length: number) => forSamples.filter((other) => other !== variable && other.dims.includes(length));
    if (!labelCounts(variable).some((length) => fitting(length).length > 0)) continue;
    const y = readLabels(file, variable);
    if (y) yield* fitting(y.length).map((samples) => ({ samples, labels: { variable, y } }));
  }
}

/** Finds the samples and the labels among a file's variables: as named, by the usual names, or as the only pair. */
export function chooseVariables(file: DataFile, variables: Variable[]): Choice {
  const { label, y = label ? String(label) : undefined, expect, labelsOptional } = file.options;
  const refuse = (problem: string) => file.error(`${problem}. ${inventory(variables)} Choose with --x and --y.`);
  const forSamples = sampleCandidates(file, variables);
  if (forSamples.length === 0) throw refuse("no variable is a matrix that could be the samples");

  if (label !== false) {
    const named = nominated(file, variables, y, LABEL_NAMES);
    // When predicting, a stray vector or text that happens to fit the features must not pass for labels.
    const couldBeLabels = (variable: Variable) =>
      !labelCounts(variable).every((length) => length === 1 || length === expect?.features);
    const [pair, rival] = plausiblePairs(file, forSamples, named.length > 0 ? named : variables.filter(couldBeLabels));
    if (rival) throw refuse("several pairs of variables could be the samples and the labels");
    if (pair) return pair;
    if (named.length > 0 || !(expect || labelsOptional)) {
      const subject = named.length === 1 ? `${named[0].name} does not hold` : "no variable holds";
      throw refuse(
        `${subject} one label for each sample, as a vector, a one-hot matrix, a char matrix or a cell array of strings`,
      );
    }
  }
  if (forSamples.length > 1) throw refuse("several variables could be the samples");
  return { samples: forSamples[0] };
}
