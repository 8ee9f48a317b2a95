// Columns that give the labels away, such as a diagnosis in words beside the class in numbers.
import { show } from "../../../core/errors.js";
import type { Label } from "../../../core/labels.js";
import { encodeLabels } from "../../../core/labels.js";
import type { DataFile } from "../data-file.js";
import type { Dataset } from "../dataset.js";
import { findNamed } from "../find-columns.js";
import { classSizes } from "../label-values.js";
import { areNamedAlike, countsTheColumns } from "../vocabulary.js";
import { type Annotation, areTwins, listAnnotations, toAnnotations } from "./annotations.js";
import { selectFeatures } from "./select.js";

/** An agreement counts if luck would give it less often than this, to any of the columns that had the chance. */
const SIGNIFICANCE = 0.01;

type Values = readonly (Label | null)[];

/** The probability that random labels would give all the samples with one value one class. It is 1 if these do not. */
function chanceOfTelling(values: Values, y: readonly Label[]): number {
  const classOf = new Map<Label, Label>();
  for (const [row, value] of values.entries()) {
    if (value === null) continue;
    if ((classOf.get(value) ?? y[row]) !== y[row]) return 1;
    classOf.set(value, y[row]);
  }
  const shares = [...classSizes(y).values()].map((size) => size / y.length);
  const allAlike = (size: number) => shares.reduce((total, share) => total + share ** size, 0);
  return [...classSizes(values).values()].reduce((chance, size) => chance * allAlike(size), 1);
}

/** The features that are categories, or that have no more values than there are classes. */
function discreteFeatures({ X, categories, imageShape }: Dataset, classes: number): number[] {
  const { rows, cols, data } = X;
  const hasFewValues = (column: number) => {
    const seen = new Set<number>();
    for (let row = 0; row < rows && seen.size <= classes; row++) {
      if (!Number.isNaN(data[row * cols + column])) seen.add(data[row * cols + column]);
    }
    return seen.size > 1 && seen.size <= classes;
  };
  const features = imageShape ? [] : [...Array(cols).keys()];
  return features.filter((column) => categories?.[column] !== undefined || hasFewValues(column));
}

function valuesOfFeature({ X, categories }: Dataset, column: number): Values {
  const list = categories?.[column];
  return Array.from(X.selectColumns([column]).data, (value) => (Number.isNaN(value) ? null : (list?.[value] ?? value)));
}

/** One of a series of measurements may be a perfect marker. A column with a name of its own is the label again. */
function isApart({ options }: DataFile, { featureNames: names, categories }: Dataset, column: number): boolean {
  const { ignore = [], categorical = [], features } = options;
  const isAskedFor = categorical.some((wanted) => findNamed([{ name: names?.[column] }], String(wanted)));
  if (ignore.includes("none") || features !== undefined || isAskedFor) return false;
  if (names === undefined || countsTheColumns(names)) return categories?.[column] !== undefined;
  return [names[column - 1], names[column + 1]].every((other) => !other || !areNamedAlike(other, names[column]));
}

/** `aside` are the table's columns that were kept from the features by a guess. */
export function withoutLeaks<Data extends Dataset>(file: DataFile, data: Data, aside: readonly string[]): Data {
  const { y, featureNames } = data;
  const classes = encodeLabels(y).classes.length;
  if (classes < 2) return data;
  const repeats = (values: Values) => areTwins(values, y) && chanceOfTelling(values, y) < SIGNIFICANCE;
  for (const { name, values } of listAnnotations(data.annotations)) {
    if (aside.includes(name) && repeats(values))
      file.warn(`The column ${show(name)} maps one to one onto the labels. It is left out of the features.`);
  }

  const discrete = discreteFeatures(data, classes);
  const twins = new Map<number, Annotation>();
  for (const column of discrete) {
    const values = valuesOfFeature(data, column);
    if (discrete.length * chanceOfTelling(values, y) >= SIGNIFICANCE) continue;
    const name = featureNames?.[column] || `feature ${column + 1}`;
    if (areTwins(values, y) && isApart(file, data, column) && twins.size + 1 < data.X.cols) {
      twins.set(column, { name, values });
      file.warn(
        `The column ${show(name)} maps one to one onto the labels. It is left out of the features (--ignore none keeps it).`,
      );
    } else {
      file.warn(
        `The value of ${show(name)} alone tells each sample's class. If it is no measurement, leave it out (--ignore, --features).`,
      );
    }
  }
  if (twins.size === 0) return data;
  const kept = [...Array(data.X.cols).keys()].filter((column) => !twins.has(column));
  const annotations = toAnnotations([...listAnnotations(data.annotations), ...twins.values()]);
  return { ...selectFeatures(data, kept), annotations };
}
