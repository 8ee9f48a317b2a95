// From --view to one data set with its views side by side.
import { existsSync } from "node:fs";
import { count, SubspaceError, show } from "../core/errors.js";
import { Samples, sum } from "../core/views.js";
import type { Categories, Dataset, ReadOptions } from "../io/data/dataset.js";
import { extendCategories } from "../io/data/table/features.js";
import { usageError } from "./flags.js";

export interface ViewedData extends Dataset {
  readonly viewWidths?: readonly number[];
}

/** The columns that a model, or a first file, asks of a file. */
export type Expectation = NonNullable<ReadOptions["expect"]> & { readonly viewWidths?: readonly number[] };

type Reader = (path: string, options: Pick<ReadOptions, "expect" | "x" | "labelsOptional">) => Promise<Dataset>;

const RANGE = /^\d+(-\d+)?$/;
export const isRange = (view: string) => RANGE.test(view) && !existsSync(view);

/** Where the features that a model knows by name are, if the ranges do not lead to them. */
function relocate(columns: number[], names?: readonly string[], expected?: readonly string[]): number[] {
  if (names === undefined || expected?.length !== columns.length) return columns;
  const found = expected.map((name, at) => (names[columns[at]] === name ? columns[at] : names.indexOf(name)));
  if (!found.includes(-1)) return found;
  throw new SubspaceError("SHAPE_MISMATCH", `The file lacks the column ${show(expected[found.indexOf(-1)])}.`);
}

/** Changes the codes of a file that was read on its own, in place, to those of the training file. */
function recode(dataset: ViewedData, expect: Expectation): ViewedData {
  const { X, featureNames } = dataset;
  const categories = Array.from({ length: X.cols }, (_, column) => {
    const [own, known] = [dataset.categories?.[column], expect.categories?.[column]];
    if (own && !known) {
      const name = featureNames?.[column] ?? column + 1;
      throw new SubspaceError("INVALID_DATA_FILE", `Feature ${show(name)} holds text, but held numbers in training.`);
    }
    if (!known) return undefined;
    const texts = Array.from(X.selectColumns([column]).data, (value) =>
      Number.isNaN(value) ? [] : [own?.[value] ?? String(value)],
    );
    const list = extendCategories(known, texts.flat());
    for (const [row, [text]] of texts.entries()) {
      if (text !== undefined) X.data[row * X.cols + column] = list.indexOf(text);
    }
    return list;
  });
  return { ...dataset, categories: ifAny(categories) };
}

const ifAny = (categories: Categories | undefined) => (categories?.some(Boolean) ? categories : undefined);

function cutRanges(dataset: Dataset, ranges: readonly string[], expect: Expectation | undefined): ViewedData {
  const { X, featureNames, categories } = dataset;
  const views = ranges.map((range) => {
    const [first, last = first] = range.split("-").map(Number);
    if (first < 1 || last < first || last > X.cols)
      throw usageError(`--view ${range} must lie within the features 1-${X.cols}.`);
    return Array.from({ length: last - first + 1 }, (_, offset) => first - 1 + offset);
  });
  const columns = relocate(views.flat(), featureNames, expect?.featureNames);
  const names = featureNames && columns.map((column) => featureNames[column]);
  const viewWidths = views.map((view) => view.length);
  // Ranges of an image's pixels are no longer an image.
  const cut = {
    ...dataset,
    X: X.selectColumns(columns),
    test: dataset.test && { ...dataset.test, X: dataset.test.X.selectColumns(columns) },
    featureNames: names,
    categories: ifAny(categories && columns.map((column) => categories[column])),
    viewWidths,
    imageShape: undefined,
    color: undefined,
  };
  return expect ? recode(cut, expect) : cut;
}

function expectationFor(view: number, views: number, expect: Expectation | undefined): ReadOptions["expect"] {
  if (expect === undefined) return undefined;
  const { viewWidths = [expect.features], featureNames, categories, labelName } = expect;
  if (viewWidths.length !== views)
    throw usageError(`The model takes ${count(viewWidths.length, "view")}, not ${views}.`);
  const first = sum(viewWidths.slice(0, view));
  const part = <T>(list: readonly T[] | undefined) => list?.slice(first, first + viewWidths[view]);
  return { features: viewWidths[view], featureNames: part(featureNames), categories: part(categories), labelName };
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
  const categories = ifAny(parts.flatMap((part) => part.categories ?? Array.from(part.X.row(0), () => undefined)));
  const { X, viewWidths } = Samples.read(views, "X", true);
  return { X, y, labelName, featureNames, categories, notes: [], viewWidths, test: joinTestParts(parts, labelled) };
}

/** The views' test parts side by side, if each has one. */
function joinTestParts(parts: readonly Dataset[], labelled: number): Dataset["test"] {
  const tests = parts.flatMap(({ test }) => test ?? []);
  if (tests.length < parts.length) return undefined;
  return {
    X: Samples.read(
      tests.map(({ X }) => X),
      "The test part",
      true,
    ).X,
    y: tests[labelled].y,
  };
}

/** FILE:VARIABLE picks one of several views in a MATLAB file. */
export function fileOfView(view: string): { file: string; x?: string } {
  const [, file = view, x] = existsSync(view) ? [] : (/^(.+):(\w+)$/.exec(view) ?? []);
  return { file, x };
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
    return cutRanges(await read(path, {}), views, expect);
  }
  const paths = path === undefined ? views : [path, ...views];
  const parts: Dataset[] = [];
  for (const [view, source] of paths.entries()) {
    const { file, x } = fileOfView(source);
    parts.push(
      await read(file, { ...(x && { x }), labelsOptional: true, expect: expectationFor(view, paths.length, expect) }),
    );
  }
  return joinFiles(paths, parts);
}
