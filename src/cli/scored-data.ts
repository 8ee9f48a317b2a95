// The labelled rows that a command scores models on, and any that were set aside for testing.
import type { Classifier } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import { Matrix } from "../core/matrix.js";
import { Pipeline } from "../core/pipeline.js";
import { type Holdout, scoreHoldout } from "../evaluation/holdout.js";
import { type Split, splitTrainingOn } from "../evaluation/splits.js";
import type { Dataset } from "../io/data/dataset.js";
import { spelledAs } from "../io/for-model.js";
import { requireLabels } from "../workflow/checks.js";
import type { PreparedData } from "../workflow/prepare-data.js";
import { asksForGroups, type ContextFlags, prepare, readGrouped } from "./context.js";
import { type DataFlags, readCompanion } from "./data.js";
import { usageError } from "./flags.js";

export interface ScoredFlags extends DataFlags, ContextFlags {
  test?: string;
  folds?: number;
  trainPerClass?: number;
  splits?: string;
}

export interface ScoredData extends PreparedData {
  readonly path: string | undefined;
  /** The rows that came as training and as test rows, if any came as the latter. X and y hold both. */
  readonly given?: Split;
}

type TestPart = NonNullable<Dataset["test"]> & Pick<Dataset, "warnings">;

function joined(data: ScoredData, test: TestPart): ScoredData {
  const { X, y, context } = data;
  const both = new Matrix(X.rows + test.X.rows, X.cols);
  both.data.set(X.data);
  both.data.set(test.X.data, X.data.length);
  // The domains of test rows are never read. Each test row is a group of its own.
  const domains = context.domains && [...Array.from(context.domains), ...test.y.map(() => 0)];
  const groups = context.groups && [...Array.from(context.groups), ...test.y.map((_, row) => `test row ${row}`)];
  return {
    ...data,
    X: both,
    y: [...y, ...spelledAs(y, test.y)],
    context: { ...context, domains, groups },
    given: splitTrainingOn([...y.keys()], both.rows),
  };
}

async function readTest(path: string, flags: ScoredFlags, dataset: Dataset): Promise<TestPart> {
  // A test file need not have the column of groups.
  const test = await readCompanion(path, { ...flags, groups: undefined }, dataset);
  if (test.y.length > 0) return test;
  throw new SubspaceError("INVALID_DATA_FILE", `${path} has no labels to score against.`);
}

/** With `useOwnTest`, a file's own test part stands in for --test. Failing both, `holdsOut` rows are the test. */
export async function readScoredData(
  path: string | undefined,
  flags: ScoredFlags,
  { useOwnTest, holdsOut }: { useOwnTest: boolean; holdsOut?: boolean },
): Promise<ScoredData> {
  if (flags.label === false) throw usageError("A model cannot be scored without labels.");
  const fixedSplits = (flags.splits ?? flags.trainPerClass) !== undefined;
  if (fixedSplits && asksForGroups(flags))
    throw usageError("--groups cannot be used with --train-per-class or --splits.");
  const { dataset, groups } = await readGrouped(path, flags);
  requireLabels(dataset, "Scoring a model");
  const own: TestPart | undefined = useOwnTest ? dataset.test : undefined;
  const test = flags.test === undefined ? own : await readTest(flags.test, flags, dataset);
  const warnings = [...new Set([...(dataset.warnings ?? []), ...(test?.warnings ?? [])])];
  const prepared = await prepare({ ...dataset, test, warnings }, flags, {
    groups,
    folds: flags.folds,
    fixedSplits,
    nested: holdsOut && test === undefined,
    useTest: true,
  });
  return test ? joined({ ...prepared, path }, test) : { ...prepared, path };
}

/** Scores a fitted model on rows that it has not seen. */
export function scoreOn(model: Classifier, { X, y, context }: ScoredData, rows: readonly number[]): Holdout {
  const tested = X.selectRows(rows);
  const last = model instanceof Pipeline ? model.steps[model.steps.length - 1] : model;
  const probabilities = "predictProba" in last ? model.predictProba?.(tested).toArray() : undefined;
  const { classes } = model;
  return scoreHoldout({ y, groups: context.groups, classes, rows, predictions: model.predict(tested), probabilities });
}
