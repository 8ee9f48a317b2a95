// What the name of a variable says about it.
import type { Variable } from "./variable.js";

export type Part = "train" | "test";

const MARKS: Readonly<Record<Part, RegExp>> = {
  train: /train(ing)?|trn|(?<![a-z])tr(?![a-z])|(?<=^[xy])tr$/,
  test: /(?<!la)test(ing)?|tst|(?<![a-z])t[est](?![a-z])|(?<=^[xy])t[est]$/,
};

export const SAMPLE_NAMES = /^(x|fea|feats?|features?|data?|samples|inputs?|images)$/i;
export const LABEL_NAMES = /^(y|gnd|gt|labels?|class(es)?|targets?|truth)$/i;
export const FEATURE_NAMES = /^(feature_?names|columns)$/i;
export const ID_NAMES = /^(ids?|samples|barcodes|(sample|obs|row|cell|file)(ids?|names?))$/i;

/** Which side of a split a name such as X_train, testlabels or I_te belongs to. */
export function partOf({ name }: Variable): Part | undefined {
  return (["train", "test"] as const).find((part) => MARKS[part].test(name.toLowerCase()));
}

/** The name without its part: "x" for X_train, Xte and X alike. */
export function stemOf(variable: Variable): string {
  const part = partOf(variable);
  const name = variable.name.toLowerCase();
  return (part ? name.replace(MARKS[part], "") : name).replace(/[\s_./-]/g, "");
}

/** The variable that is to the test part what this one is to the training part. Beside an X_train, X is the whole. */
export function testCounterpart(variables: readonly Variable[], variable: Variable): Variable | undefined {
  const family = variables.filter((other) => other !== variable && stemOf(other) === stemOf(variable));
  if (partOf(variable) === "test" || family.some((other) => partOf(other) === "train")) return undefined;
  const tests = family.filter((other) => partOf(other) === "test");
  return tests.length === 1 ? tests[0] : undefined;
}
