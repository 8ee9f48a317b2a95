// A PCA that knows nothing of the labels, and what it can be coloured by.
import { count } from "../../core/errors.js";
import { encodeLabels, type Label } from "../../core/labels.js";
import type { Matrix } from "../../core/matrix.js";
import { Pipeline } from "../../core/pipeline.js";
import { sum } from "../../core/views.js";
import { pick } from "../../evaluation/labelled-data.js";
import { PCA } from "../../methods/classic/pca.js";
import { cleaningSteps } from "../../methods/preprocessing/cleaning.js";
import { LogTransformer } from "../../methods/preprocessing/log-transformer.js";
import { StandardScaler } from "../../methods/preprocessing/standard-scaler.js";
import { cleaningOf } from "../../workflow/cleaning.js";
import type { ReportData } from "../findings.js";
import { sampleOf } from "../pictures/sample.js";
import type { Coloring, Overview } from "../sections.js";
import type { Kind } from "./samples.js";

const [LEAST_ROWS, MOST_ROWS] = [400, 1000];
/** Each colouring draws every point again. */
const [MOST_MARKS, MOST_COLORINGS] = [5000, 30];
/** Numbers with no more distinct values than this, such as batches, are categories. */
const MOST_LEVELS = 8;
const COLUMNS_EXAMINED = 300;
/** The squared distance, in standard deviations, that 1 % of normal points exceed in two dimensions. */
const FAR = 9.21;
const FEW_ENOUGH_TO_NAME = 16;
const ID_NAME = /(^|[\W_])([Ii][Dd]x?|IDX|[Ii]ndex)$|[a-z]I[Dd]$/;

/** Whether the values are counts or intensities: never negative, and in most columns with a long upper tail. */
function areSkewedAmounts(X: Matrix): boolean {
  if (X.data.some((value) => value < 0)) return false;
  const some = X.selectColumns(sampleOf([...Array(X.cols).keys()], COLUMNS_EXAMINED)).transpose();
  const skews = some.toArray().flatMap((column) => {
    const values = column.filter((value) => !Number.isNaN(value));
    const mean = sum(values) / values.length;
    const moment = (power: number) => sum(values.map((value) => (value - mean) ** power)) / values.length;
    return new Set(values).size > 2 ? [moment(3) / moment(2) ** 1.5] : [];
  });
  // A few rows cannot show much skew.
  const limit = X.rows < 20 ? 0.4 : 1;
  return skews.filter((skew) => skew > limit).length > skews.length / 2;
}

function coloringsOf({ y, labelName = "y", annotations = {} }: ReportData): Coloring[] {
  const others = Object.entries(annotations).flatMap(([name, given]): Coloring[] => {
    // Rows of a test file have none.
    const values = y.map((_, row): Label | null => given[row] ?? null);
    const known = values.filter((value) => value !== null);
    const { classes } = encodeLabels(known);
    const isRamp = classes.length > MOST_LEVELS && known.every(Number.isFinite);
    const isId = classes.length > 0.8 * known.length && (ID_NAME.test(name) || !known.every(Number.isFinite));
    return classes.length < 2 || isId || name === labelName ? [] : [{ name, values, classes: isRamp ? null : classes }];
  });
  const own = {
    name: /^(y|labels?|gnd)$/i.test(labelName) ? "Class" : labelName,
    values: y,
    classes: encodeLabels(y).classes,
  };
  return [own, ...others];
}

export function overviewOf(data: ReportData, kind: Kind, names: readonly string[]): Overview | undefined {
  const all = coloringsOf(data);
  const colorings = all.slice(0, MOST_COLORINGS);
  const most = Math.min(Math.max(Math.floor(MOST_MARKS / colorings.length), LEAST_ROWS), MOST_ROWS);
  const rows = sampleOf([...names.keys()], most);
  const X = rows.length < data.X.rows ? data.X.selectRows(rows) : data.X;
  if (X.rows < 3 || X.cols < 2) return undefined;

  const cleaning = cleaningOf({ X, categories: data.categories });
  const takesLogs = kind.is === "table" && areSkewedAmounts(X);
  const pca = new PCA({ nComponents: 2 });
  const scaling = kind.is === "table" ? [...(takesLogs ? [new LogTransformer()] : []), new StandardScaler()] : [];
  const plane = new Pipeline([...cleaningSteps(cleaning), ...scaling, pca]).fitTransform(X).toArray();
  const explained = Array.from(pca.explainedVarianceRatio);
  if (!(explained[0] > 0)) return undefined;

  const variances = pca.explainedVariance;
  const isFar = (point: readonly number[]) => sum(point.map((value, k) => value ** 2 / variances[k])) > FAR;
  const isFew = rows.length <= FEW_ENOUGH_TO_NAME;
  const points = rows.map((row, i) => ({
    row,
    name: names[row],
    x: plane[i][0],
    y: plane[i][1],
    isOutlying: isFew || isFar(plane[i]),
  }));
  const done = [
    cleaning.impute && "gaps are filled with the column's mean",
    cleaning.categorical.length > 0 && "categories are one-hot encoded",
    takesLogs && "logarithms are taken",
    kind.is === "table" ? "each feature is standardised" : `the ${kind.is} are centred, and not scaled`,
  ];
  const caption = [
    `Found without the labels; ${done.filter(Boolean).join(", ")}.`,
    rows.length < names.length && `It shows a random ${rows.length} of the ${names.length} samples.`,
    !isFew && points.some(({ isOutlying }) => isOutlying) && "Samples far from the rest are named.",
    colorings.length > 1 && "Clusters that follow a batch or a date, and not the class, can mislead a model.",
    all.length > colorings.length && `It leaves out the last ${count(all.length - colorings.length, "annotation")}.`,
  ];
  return {
    points,
    explained,
    colorings: colorings.map((coloring) => ({ ...coloring, values: pick(coloring.values, rows) })),
    caption: caption.filter(Boolean).join(" "),
  };
}
