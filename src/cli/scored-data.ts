// The labelled rows that a command scores models on, with any that were set aside for testing, and their groups.
import { existsSync } from "node:fs";
import type { FitContext } from "../core/contract.js";
import { SubspaceError } from "../core/errors.js";
import type { Label } from "../core/labels.js";
import { Matrix } from "../core/matrix.js";
import { pick } from "../evaluation/labelled-data.js";
import { type Split, splitTrainingOn } from "../evaluation/splits.js";
import { spelledAs } from "../io/for-model.js";
import { type ContextFlags, readContext, readRowLabels } from "./context.js";
import { type DataFlags, readCompanion, readData, readQuietly } from "./data.js";
import { usageError } from "./flags.js";
import type { ViewedData } from "./views.js";

export interface ScoredFlags extends DataFlags, ContextFlags {
  groups?: string;
  test?: string;
}

export interface ScoredData extends Omit<ViewedData, "test"> {
  readonly path: string | undefined;
  readonly context: FitContext & { readonly target?: Matrix };
  /** The rows that came as training and as test rows, if any came as the latter. X and y hold both. */
  readonly given?: Split;
}

export const filesRead = (path: string | undefined, flags: ScoredFlags & { splits?: string }) => [
  ...[path, flags.test, flags.groups, flags.splits, flags.domains, flags.target],
  ...(flags.view ?? []),
];

async function readGroups(source: string, path: string | undefined, flags: ScoredFlags, rows: number) {
  if (existsSync(source)) return readRowLabels(source, rows);
  if (path === undefined) throw usageError(`There is no file ${source}, and views have no column of groups.`);
  return (await readQuietly(path, { ...flags, groups: undefined, label: source })).y;
}

function joined(data: ScoredData, test: { X: Matrix; y: readonly Label[] }): ScoredData {
  const { X, y, context } = data;
  const both = new Matrix(X.rows + test.X.rows, X.cols);
  both.data.set(X.data);
  both.data.set(test.X.data, X.data.length);
  // The domains and groups of test rows are never read.
  const padded = (labels?: ArrayLike<Label>) => labels && [...Array.from(labels), ...test.y.map(() => 0)];
  return {
    ...data,
    X: both,
    y: [...y, ...spelledAs(y, test.y)],
    context: { ...context, domains: padded(context.domains), groups: padded(context.groups) },
    given: splitTrainingOn([...y.keys()], both.rows),
  };
}

/** With `useOwnTest`, the test part of a file that has one stands in for --test. */
export async function readScoredData(
  path: string | undefined,
  given: ScoredFlags,
  useOwnTest: boolean,
): Promise<ScoredData> {
  if (given.label === false) throw usageError("A model cannot be scored without labels.");
  const { groups: source } = given;
  const isColumn = source !== undefined && !existsSync(source);
  if (isColumn && path === "-") throw usageError("With data on standard input, --groups must name a file.");
  const flags = isColumn ? { ...given, ignore: [...(given.ignore ?? []), source] } : given;
  const { test: own, ...dataset } = await readData(path, flags);
  const groups = source === undefined ? undefined : await readGroups(source, path, given, dataset.X.rows);
  const data = { ...dataset, path, context: { ...(await readContext(dataset, flags)), groups } };

  if (flags.test === undefined) return own && useOwnTest ? joined(data, own) : data;
  // A test file need not have the column of groups, and is matched by name or place if it does.
  const test = await readCompanion(flags.test, given, dataset);
  if (test.y.length > 0) return joined(data, test);
  throw new SubspaceError("INVALID_DATA_FILE", `${flags.test} has no labels to score against.`);
}

/** Some of the rows, as the arguments of a fit. */
export function rowsOf(
  { X, y, context }: { X: Matrix; y: readonly Label[]; context: FitContext },
  rows: readonly number[] | undefined,
) {
  if (rows === undefined) return { X, y, context };
  const theirs = (labels?: ArrayLike<Label>) => labels && pick(Array.from(labels), rows);
  return {
    X: X.selectRows(rows),
    y: pick(y, rows),
    context: { ...context, domains: theirs(context.domains), groups: theirs(context.groups) },
  };
}
