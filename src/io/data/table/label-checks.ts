// A guessed column must look like labels. Otherwise a model would be scored on predicting one more measurement.
import { count } from "../../../core/errors.js";
import type { DataFile } from "../data-file.js";
import { classSizes, isMostlySingletons } from "../label-values.js";
import { areNamedAlike, countsTheColumns, describesFeatures } from "../vocabulary.js";
import { holdsClasses, valuesOf } from "./column-content.js";
import { ROWS_TO_SHOW_A_PATTERN } from "./describing-columns.js";
import { type Column, handleOf, numbersIn, type ScannedTable, titleOf } from "./table.js";

const NEIGHBOURS = 20;
/** Of a tall table, so many rows show how a column is distributed. */
const ROWS_COMPARED = 5000;

/** The nearest columns of numbers, nearest first. */
function neighboursOf(column: Column, columns: readonly Column[], most: number): Column[] {
  const at = columns.indexOf(column);
  const around = columns.slice(Math.max(at - most, 0), at + most + 1);
  const away = ({ index }: Column) => Math.abs(index - column.index);
  return around.filter((other) => other !== column && other.words === 0).sort((a, b) => away(a) - away(b));
}

export function isNamedLikeNeighbour(column: Column, columns: readonly Column[]): boolean {
  const names = columns.map(({ name = "" }) => name);
  // pandas numbers the columns of a table that has no names, and the labels with them.
  if (!column.name || countsTheColumns(names.slice(0, -1))) return false;
  return neighboursOf(column, columns, 2).some(({ name = "" }) => areNamedAlike(name, column.name ?? ""));
}

function sortedSample(scan: ScannedTable, column: Column): Float64Array {
  const step = Math.ceil(scan.numbers.rows / ROWS_COMPARED);
  return Float64Array.from(
    numbersIn(scan, column).filter((value, row) => row % step === 0 && value > -Infinity),
  ).sort();
}

/** The Kolmogorov–Smirnov distance of two sorted samples. */
function distanceBetween(a: Float64Array, b: Float64Array): number {
  let [i, j, most] = [0, 0, 0];
  while (i < a.length && j < b.length) {
    const value = Math.min(a[i], b[j]);
    while (a[i] === value) i++;
    while (b[j] === value) j++;
    most = Math.max(most, Math.abs(i / a.length - j / b.length));
  }
  return a.length > 0 && b.length > 0 ? most : 1;
}

function isDistributedLikeNeighbour(scan: ScannedTable, column: Column, columns: readonly Column[]): boolean {
  const own = sortedSample(scan, column);
  const near = 0.15 + 0.7 / Math.sqrt(own.length);
  const isWhole = (values: Float64Array) => values.every(Number.isInteger);
  return neighboursOf(column, columns, NEIGHBOURS).some((other) => {
    const theirs = sortedSample(scan, other);
    return isWhole(theirs) === isWhole(own) && distanceBetween(own, theirs) <= near;
  });
}

/** Why the column cannot be taken for the labels, if so. `isNamed` says that its name or the format chose it. */
export function whyNotLabels(
  file: DataFile,
  scan: ScannedTable,
  column: Column,
  columns: readonly Column[],
  isNamed: boolean,
): string | undefined {
  if (column.kind === "text") return undefined;
  const values = valuesOf(file, scan, column);
  const isJudged = scan.numbers.rows >= ROWS_TO_SHOW_A_PATTERN;
  const isInSeries = !isNamed && column.words === 0 && isNamedLikeNeighbour(column, columns);
  if ((isJudged || isInSeries || scan.isTransposed) && isMostlySingletons(values)) {
    return `${titleOf(column)} has ${count(classSizes(values).size, "value")} for ${count(values.length, "sample")}`;
  }
  if (isNamed) return undefined;
  if (describesFeatures(column.name) && column.words > 0) return `${titleOf(column)} seems to describe features`;
  if (column.words > 0) return undefined;
  // Among thousands of genes, some have few distinct counts.
  const hasRivals = () => neighboursOf(column, columns, 50 * NEIGHBOURS).some((other) => holdsClasses(scan, other));
  if (scan.isTransposed && (!holdsClasses(scan, column) || hasRivals())) return `${titleOf(column)} is like the others`;
  if (!isJudged || !isDistributedLikeNeighbour(scan, column, columns)) return undefined;
  if (isInSeries) return `${titleOf(column)} is named and distributed like its neighbours`;
  file.warn(
    `The labels were guessed to be ${titleOf(column)}, but its values are like those of its neighbours. ` +
      `If it is right, pass --label ${handleOf(column)}; if not, see --labels and --samples.`,
  );
  return undefined;
}
