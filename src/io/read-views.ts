// Several views of the same samples as one data set: from several files, or from ranges of one file's features.
import { existsSync } from "node:fs";
import { count, SubspaceError, show } from "../core/errors.js";
import { sum } from "../core/views.js";
import type { AnnotatedDataset, ReadOptions } from "./data/dataset.js";
import { findColumn } from "./data/find-columns.js";
import { annotate } from "./data/samples/annotate.js";
import { joinViews, type View } from "./data/samples/join-views.js";
import { selectFeatures } from "./data/samples/select.js";
import { extendCategories } from "./data/table/features.js";
import { type ForModel, readFor } from "./for-model.js";
import { readDataset, readDraft, readLabels } from "./read-dataset.js";

type Expectation = NonNullable<ReadOptions["expect"]>;

const usageError = (message: string) => new SubspaceError("INVALID_OPTION", message);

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
function recode(dataset: AnnotatedDataset, expect: Expectation): AnnotatedDataset {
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
  return { ...dataset, categories: categories.some(Boolean) ? categories : undefined };
}

function cutRanges(
  dataset: AnnotatedDataset,
  ranges: readonly string[],
  expect: Expectation | undefined,
): AnnotatedDataset {
  const { X, featureNames } = dataset;
  const views = ranges.map((range) => {
    const [first, last = first] = range.split("-").map(Number);
    if (first < 1 || last < first || last > X.cols)
      throw usageError(`--view ${range} must lie within the features 1-${X.cols}.`);
    return Array.from({ length: last - first + 1 }, (_, offset) => first - 1 + offset);
  });
  const columns = relocate(views.flat(), featureNames, expect?.featureNames);
  const viewWidths = views.map((view) => view.length);
  const cut = { ...selectFeatures(dataset, columns), viewWidths, imageShape: undefined, color: undefined };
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

/** FILE:VARIABLE picks one of several views in a MATLAB file. */
export function fileOfView(view: string): { file: string; x?: string } {
  const [, file = view, x] = existsSync(view) ? [] : (/^(.+):(\w+)$/.exec(view) ?? []);
  return { file, x };
}

async function joinFiles(sources: readonly string[], options: ReadOptions): Promise<AnnotatedDataset> {
  const sheet = await readLabels(options);
  const views: View[] = [];
  for (const [view, source] of sources.entries()) {
    const { file, x } = fileOfView(source);
    const expect = expectationFor(view, sources.length, options.expect);
    views.push({
      name: source,
      draft: await readDraft(file, { ...options, ...(x && { x }), labelsOptional: true, expect }, sheet),
    });
  }
  // Each view has already had its ids and features picked.
  const id = options.id !== undefined && findColumn(sheet?.columns ?? [], options.id) ? options.id : undefined;
  return annotate(sources.join(", "), { ...options, id, features: undefined }, joinViews(views));
}

/**
 * Reads views side by side, with their widths in `viewWidths`. They are files, or FILE:VARIABLE, and are joined by id
 * where they have ids. Or the first is a file, and the others are ranges of its features such as "1-76".
 *
 * @example
 * const { X, y, viewWidths } = await readViews(["rna.csv", "protein.csv"], { labels: "samples.csv" });
 */
export async function readViews(
  sources: readonly string[],
  options: ReadOptions & ForModel = {},
): Promise<AnnotatedDataset> {
  if (!Array.isArray(sources) || sources.length === 0 || sources.some((source) => typeof source !== "string")) {
    throw new SubspaceError("INVALID_INPUT", `readViews takes a list of paths, not ${show(sources)}.`);
  }
  return readFor(options, async ({ expect, ...reading }) => {
    if (!sources.some(isRange)) return joinFiles(sources, { ...reading, expect });
    const [path, ...ranges] = sources;
    if (isRange(path) || !ranges.every(isRange))
      throw usageError("Give one data file with --view ranges, or only files.");
    return cutRanges(await readDataset(path, reading), ranges, expect);
  });
}
