// Of a table whose samples are its columns: which columns are samples, and which describe the features.
import { isAxis } from "../axis.js";
import { type DataFile, listSome } from "../data-file.js";
import type { Annotations } from "../dataset.js";
import { findColumn, fold } from "../find-columns.js";
import { toAnnotations } from "../samples/annotations.js";
import { describesFeatures, endsInId, isIndexName, isLabelName, isSampleName, isStatisticName } from "../vocabulary.js";
import { holdsFormattedNumbers, valuesOf } from "./column-content.js";
import type { ScannedFile } from "./scan.js";
import { type Column, cellsIn, isEmpty, numbersIn, type ScannedTable, titleOf } from "./table.js";
import { transpose } from "./transpose.js";

/** Numbers with units or separators are a sample's, to be reported as faults, and not passed over as text. */
function holdsWords(scan: ScannedFile, column: Column): boolean {
  const words = column.words - column.nonDetects;
  // A row of labels gives each sample a word.
  if (words <= (scan.numbers.rows - column.missing) / 2 || (words === 1 && column.index > 0)) return false;
  return column.index === 0 || !holdsFormattedNumbers(scan, column);
}

/** The first column names the features, even in numbers, unless it looks like one more sample. */
function isNumberedKey(scan: ScannedFile, column: Column): boolean {
  const { index, name } = column;
  if (index > 0) return false;
  const values = numbersIn(scan, column).filter(Number.isFinite);
  return name === "" || isSampleName(name) || isLabelName(name) || isAxis(values);
}

function isSample(scan: ScannedFile, column: Column): boolean {
  if (scan.describing) return !scan.describing.includes(column.index) && !(isEmpty(scan, column) && !column.name);
  const isNamedSo = [describesFeatures, isStatisticName, isIndexName, endsInId].some((is) => is(column.name));
  return !isNamedSo && !isEmpty(scan, column) && !holdsWords(scan, column) && !isNumberedKey(scan, column);
}

/** --ignore takes the file's columns first, and then its rows. */
const ignoredColumns = ({ options: { ignore = [] } }: DataFile, scan: ScannedFile) =>
  ignore.map((entry) => findColumn(scan.columns, entry));

export function sampleColumns(file: DataFile, scan: ScannedFile): Column[] {
  const ignored = ignoredColumns(file, scan);
  return scan.columns.filter((column) => !ignored.includes(column) && isSample(scan, column));
}

/** The column that has a model's names, or else the first with a name for nearly every row. */
function findRowNames({ options }: DataFile, scan: ScannedFile, others: readonly Column[]): Column | undefined {
  const keys = others.filter((column) => column.index === 0 || holdsWords(scan, column));
  const wanted = new Set(options.expect?.featureNames?.map(fold));
  const known = (column: Column) => scan.spell(column).texts.filter((text) => wanted.has(fold(text))).length;
  const isDistinct = (column: Column) => scan.spell(column).texts.length > scan.numbers.rows / 2;
  // R and pandas put a running number in front of the names.
  const isCount = (column: Column) => column.name === "" && column.words === 0;
  return (
    (wanted.size > 0 ? keys.find((column) => known(column) > wanted.size / 2) : undefined) ??
    keys.find((column) => isDistinct(column) && !isCount(column)) ??
    keys.at(0)
  );
}

export interface TransposedTable {
  /** Without what --ignore has already removed. */
  readonly file: DataFile;
  readonly scan: ScannedTable;
  describeFeatures(features: readonly Column[]): Annotations | undefined;
}

export function transposeTable(file: DataFile, scan: ScannedFile): TransposedTable {
  const samples = sampleColumns(file, scan);
  if (samples.length === 0) {
    throw file.error("none of its columns holds numbers, so they cannot be the samples (--samples, --delimiter).");
  }
  const [isTaken, ignored] = [new Set(samples), ignoredColumns(file, scan)];
  const others = scan.columns.filter((column) => !isTaken.has(column) && !ignored.includes(column));
  const key = findRowNames(file, scan, others);
  const empty = others.filter((column) => isEmpty(scan, column));
  const describing = others.filter((column) => column !== key && !empty.includes(column));
  if (describing.length > 0) file.note(`Took ${listSome(describing.map(titleOf))} to describe the features.`);
  const lost = empty.filter(({ name }) => name);
  if (lost.length > 0) file.note(`Passed over ${listSome(lost.map(titleOf))}, with no values.`);

  const transposed = transpose(scan, samples, { corner: key?.name, rows: key && cellsIn(scan, key) });
  const offset = Number(scan.hasNames);
  return {
    file: file.with({ ignore: file.options.ignore?.filter((_, at) => !ignored[at]) }),
    scan: transposed,
    describeFeatures(features) {
      if (describing.length === 0) return undefined;
      const forFeatures = (column: Column) => {
        const values = valuesOf(file, scan, column);
        return {
          name: column.name || titleOf(column),
          values: features.map(({ index }) => values[index - offset] ?? null),
        };
      };
      return toAnnotations(describing.map(forFeatures));
    },
  };
}
