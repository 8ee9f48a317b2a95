// What each feature says of the classes by itself: the table that goes into a paper's supplement.
import { checkLabels, encodeLabels, type Label, rowsByClass } from "../core/labels.js";
import { Matrix } from "../core/matrix.js";
import { type Anova, anova, fTail, qValuesOf } from "../evaluation/f-test.js";
import { pick } from "../evaluation/labelled-data.js";
import { groupBy } from "../evaluation/trial.js";
import type { Dataset } from "../io/data/dataset.js";
import { checkDataset, requireLabels } from "./checks.js";
import { categoricalColumns, featureName } from "./cleaning.js";

/** All but `index` and `name` are null for a feature that is constant, or has too few values to test. */
export interface FeatureTest {
  /** Its column, counted from 0. */
  readonly index: number;
  readonly name: string;
  /** For a column of text: the category that says most. The figures are those of its indicator. */
  readonly category?: string;
  /** The classes with the highest and the lowest mean. */
  readonly higherIn: Label | null;
  readonly lowerIn: Label | null;
  /** The gap between those two means in pooled standard deviations, which is Cohen's d. Null if that is 0. */
  readonly effect: number | null;
  /** Of the one-way F-test, which for two classes is Student's t-test. */
  readonly statistic: number | null;
  readonly pValue: number | null;
  /** The false discovery rate at which it is found, among all the features (Benjamini and Hochberg). */
  readonly qValue: number | null;
}

type Tested = Pick<Dataset, "X" | "y"> & Partial<Pick<Dataset, "featureNames" | "categories">>;
type Figures = Omit<FeatureTest, "index" | "name" | "qValue">;

const UNTESTED = { higherIn: null, lowerIn: null, effect: null, statistic: null, pValue: null };

/** The mean of each set of rows, over the values that are there. */
function averaged({ cols, data }: Matrix, sets: readonly number[][]): Matrix {
  const means = new Matrix(sets.length, cols);
  for (const [k, rows] of sets.entries()) {
    for (let j = 0; j < cols; j++) {
      let [mean, known] = [0, 0];
      for (const row of rows) if (!Number.isNaN(data[row * cols + j])) mean += (data[row * cols + j] - mean) / ++known;
      means.data[k * cols + j] = known > 0 ? mean : Number.NaN;
    }
  }
  return means;
}

function figuresOf(test: Anova, classes: readonly Label[], column: number): Figures {
  if (test.betweenFreedom[column] === 0) return UNTESTED;
  const meanOf = (code: number) => test.means.data[code * test.means.cols + column];
  const order = [...classes.keys()].filter((code) => !Number.isNaN(meanOf(code))).sort((a, b) => meanOf(b) - meanOf(a));
  const [high, low] = [order[0], order[order.length - 1]];
  const [statistic, deviation] = [test.statistics[column], test.deviations[column]];
  return {
    higherIn: classes[high],
    lowerIn: classes[low],
    effect: deviation > 0 ? (meanOf(high) - meanOf(low)) / deviation : null,
    statistic,
    pValue: fTail(statistic, test.betweenFreedom[column], test.withinFreedom[column]),
  };
}

/** Codes have no order, so each category is tested against the rest. Having picked the best is paid for in `pValue`. */
function testCategories(codes: Float64Array, categories: readonly string[], test: (X: Matrix) => Figures[]): Figures {
  const indicators = Array.from(codes, (code) => categories.map((_, k) => (Number.isNaN(code) ? code : +(code === k))));
  const all = test(Matrix.from(indicators)).map((figures, k) => ({ ...figures, category: categories[k] }));
  // Two categories are one test.
  const tried = all.slice(categories.length === 2 ? 1 : 0).filter(({ pValue }) => pValue !== null);
  const [best] = tried.toSorted((a, b) => Number(b.statistic) - Number(a.statistic));
  return best ? { ...best, pValue: Math.min(Number(best.pValue) * tried.length, 1) } : UNTESTED;
}

/**
 * An F-test of each feature, in the order of the columns. Missing values are left out. The rows of one group and class
 * are averaged first, as replicates are no new evidence.
 *
 * @example testFeatures(dataset).filter(({ qValue }) => qValue !== null && qValue < 0.05)
 */
export function testFeatures(dataset: Tested & { readonly groups?: ArrayLike<Label> }): FeatureTest[] {
  const { X, categories = [] } = checkDataset(dataset, "testFeatures");
  requireLabels(dataset, "testFeatures");
  const y = checkLabels(dataset.y, X.rows);
  const groups = dataset.groups && checkLabels(dataset.groups, X.rows, "groups");
  const sets = groupBy([...y.keys()], (row) => JSON.stringify([groups?.[row] ?? row, y[row]]));
  const firsts = sets.map(([row]) => row);
  const labels = encodeLabels(pick(y, firsts));
  const test = (columns: Matrix) => {
    const result = anova(sets.length < X.rows ? averaged(columns, sets) : columns, rowsByClass(labels));
    return Array.from(result.statistics, (_, column) => figuresOf(result, labels.classes, column));
  };
  const figures = test(X);
  for (const column of categoricalColumns(dataset)) {
    figures[column] = testCategories(X.selectColumns([column]).data, categories[column] ?? [], test);
  }
  const qValues = qValuesOf(Float64Array.from(figures, ({ pValue }) => pValue ?? Number.NaN));
  return figures.map((own, index) => ({
    index,
    name: featureName(dataset, index),
    ...own,
    qValue: own.pValue === null ? null : qValues[index],
  }));
}
