// From --view to one data set with its views side by side.
import { existsSync } from "node:fs";
import { count, SubspaceError } from "../core/errors.js";
import { joinColumns, sum } from "../core/views.js";
import type { Dataset, ReadOptions } from "../io/data/dataset.js";
import { usageError } from "./flags.js";

export interface ViewedData extends Dataset {
  readonly viewWidths?: readonly number[];
}

/** The columns that a model, or a first file, asks of a file. */
export type Expectation = NonNullable<ReadOptions["expect"]> & { readonly viewWidths?: readonly number[] };

type Reader = (path: string, options: Pick<ReadOptions, "expect" | "x" | "labelsOptional">) => Promise<Dataset>;

const RANGE = /^\d+(-\d+)?$/;
export const isRange = (view: string) => RANGE.test(view) && !existsSync(view);

function cutRanges(dataset: Dataset, ranges: readonly string[]): ViewedData {
  const { X, featureNames } = dataset;
  const views = ranges.map((range) => {
    const [first, last = first] = range.split("-").map(Number);
    if (first < 1 || last < first || last > X.cols)
      throw usageError(`--view ${range} must lie within the features 1-${X.cols}.`);
    return Array.from({ length: last - first + 1 }, (_, offset) => first - 1 + offset);
  });
  const columns = views.flat();
  const names = featureNames && columns.map((column) => featureNames[column]);
  const viewWidths = views.map((view) => view.length);
  // Ranges of an image's pixels are no longer an image.
  return {
    ...dataset,
    X: X.selectColumns(columns),
    featureNames: names,
    viewWidths,
    imageShape: undefined,
    color: undefined,
  };
}

function expectationFor(view: number, views: number, expect: Expectation | undefined): ReadOptions["expect"] {
  if (expect === undefined) return undefined;
  const { viewWidths = [expect.features], featureNames, labelName } = expect;
  if (viewWidths.length !== views)
    throw usageError(`The model takes ${count(viewWidths.length, "view")}, not ${views}.`);
  const first = sum(viewWidths.slice(0, view));
  return { features: viewWidths[view], featureNames: featureNames?.slice(first, first + viewWidths[view]), labelName };
}

function joinFiles(paths: readonly string[], parts: readonly Dataset[]): ViewedData {
  const labelled = Math.max(
    parts.findIndex(({ y }) => y.length > 0),
    0,
  );
  const { y, labelName } = parts[labelled];
  for (const [i, part] of parts.entries()) {
    if (part.X.rows !== parts[0].X.rows) {
      throw new SubspaceError(
        "SHAPE_MISMATCH",
        `${paths[0]} has ${count(parts[0].X.rows, "row")}, but ${paths[i]} has ${part.X.rows}.`,
      );
    }
    const row = part.y.findIndex((label, at) => String(label) !== String(y[at]));
    if (row < 0) continue;
    throw new SubspaceError(
      "INVALID_DATA_FILE",
      `${paths[labelled]} and ${paths[i]} give row ${row + 1} different labels. Put their rows in the same order, or ` +
        "name the label column with --label.",
    );
  }
  const named = parts.every(({ featureNames }) => featureNames !== undefined);
  const featureNames = named ? parts.flatMap((part) => part.featureNames ?? []) : undefined;
  const views = parts.map(({ X }) => X);
  return { X: joinColumns(views), y, labelName, featureNames, notes: [], viewWidths: views.map(({ cols }) => cols) };
}

/** Views are either all ranges of the features in `path`, or all files, of which `path` is then the first. */
export async function readViews(
  path: string | undefined,
  views: readonly string[],
  read: Reader,
  expect?: Expectation,
): Promise<ViewedData> {
  if (views.some(isRange)) {
    if (path === undefined || !views.every(isRange))
      throw usageError("Give one data file with --view ranges, or only files.");
    return cutRanges(await read(path, {}), views);
  }
  const paths = path === undefined ? views : [path, ...views];
  const parts: Dataset[] = [];
  for (const [view, source] of paths.entries()) {
    // FILE:VARIABLE picks one of several views in a MATLAB file.
    const [, file = source, x] = existsSync(source) ? [] : (/^(.+):(\w+)$/.exec(source) ?? []);
    parts.push(
      await read(file, { ...(x && { x }), labelsOptional: true, expect: expectationFor(view, paths.length, expect) }),
    );
  }
  return joinFiles(paths, parts);
}
