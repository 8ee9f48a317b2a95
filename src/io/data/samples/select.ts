// A part of a data set, with everything that describes it cut to match.
import { sum } from "../../../core/views.js";
import { pick } from "../../../evaluation/labelled-data.js";
import type { Annotations, Draft } from "../dataset.js";
import type { ColumnReport } from "../reading.js";

const pickEach = (annotations: Annotations, places: readonly number[]): Annotations =>
  Object.fromEntries(Object.entries(annotations).map(([name, values]) => [name, pick(values, places)]));

type Samples = Pick<Draft, "X" | "y" | "ids" | "files" | "domains" | "groups" | "annotations">;

export function selectSamples<Data extends Samples>(data: Data, rows: readonly number[]): Data {
  const { X, y, ids, files, domains, groups, annotations } = data;
  if (rows.length === X.rows && rows.every((row, at) => row === at)) return data;
  return {
    ...data,
    X: X.selectRows(rows),
    y: y.length > 0 ? pick(y, rows) : [],
    ...(ids && { ids: pick(ids, rows) }),
    ...(files && { files: pick(files, rows) }),
    ...(domains && { domains: pick(domains, rows) }),
    ...(groups && { groups: pick(groups, rows) }),
    ...(annotations && { annotations: pickEach(annotations, rows) }),
  };
}

function reportKept(columns: readonly ColumnReport[], kept: ReadonlySet<number>): ColumnReport[] {
  let feature = 0;
  return columns.map((column) =>
    column.role !== "feature" || kept.has(feature++) ? column : { ...column, role: "ignored" },
  );
}

function widthsAmong(widths: readonly number[], features: readonly number[]): number[] {
  const before = (view: number) => features.filter((feature) => feature < sum(widths.slice(0, view))).length;
  return widths.map((_, view) => before(view + 1) - before(view)).filter((width) => width > 0);
}

export function selectFeatures<Data extends Draft>(data: Data, features: readonly number[]): Data {
  const {
    X,
    test,
    viewWidths,
    featureNames,
    featureAnnotations,
    reading,
    imageShape,
    color,
    categories: all,
    ...rest
  } = data;
  if (features.length === X.cols && features.every((feature, at) => feature === at)) return data;
  const categories = all && pick(all, features);
  // Some of an image's pixels are no longer an image.
  return {
    ...rest,
    X: X.selectColumns(features),
    featureNames: featureNames && pick(featureNames, features),
    ...(test && { test: { ...test, X: test.X.selectColumns(features) } }),
    ...(viewWidths && { viewWidths: widthsAmong(viewWidths, features) }),
    ...(categories?.some(Boolean) && { categories }),
    ...(featureAnnotations && { featureAnnotations: pickEach(featureAnnotations, features) }),
    reading: reading?.columns ? { ...reading, columns: reportKept(reading.columns, new Set(features)) } : reading,
  } as Data;
}
