// The columns that describe the samples, and must not be features: ids, dates, batches and the like.
import { count, show } from "../../../core/errors.js";
import { type DataFile, listSome } from "../data-file.js";
import {
  endsInId,
  isBatchName,
  isIndexName,
  isLabelName,
  isSampleName,
  isSubjectName,
  mayName,
  patternOf,
} from "../vocabulary.js";
import { holdsCodes, holdsDates, holdsText, isMostlyWords, seldomRepeats } from "./column-content.js";
import { type Column, HEADER, handleOf, isEmpty, isPlain, numbersIn, type ScannedTable, titleOf } from "./table.js";

/** In fewer rows than this, a column may count up, never repeat or never change by chance. */
export const ROWS_TO_SHOW_A_PATTERN = 5;
/** Where more of a column's text is distinct than this, there is nothing to learn from it. */
const SHARE_OF_FREE_TEXT = 0.5;
/** So many numeric columns side by side are one instrument's measurements, and what stands around them is not. */
const BLOCK = 30;

const KEEP = "--ignore none keeps it";

const isHeader = ({ title }: Column) => title === HEADER;

function allDiffer(scan: ScannedTable, column: Column): boolean {
  const distinct = column.words > 0 ? scan.spell(column).texts.length : new Set(numbersIn(scan, column)).size;
  return distinct === scan.numbers.rows;
}

const countsTheRows = (scan: ScannedTable, column: Column) =>
  [0, 1].some((start) => numbersIn(scan, column).every((value, row) => value === start + row));

/** True for a column that identifies rows: by its name, or as a first column of row numbers or row names. */
export function isIndex(scan: ScannedTable, column: Column): boolean {
  const { index, name, kind } = column;
  if (kind === "text" || isLabelName(name)) return false;
  const { rows } = scan.numbers;
  if (isIndexName(name) || (isHeader(column) && scan.spell(column).texts.length > rows / 2)) return true;
  const isKey = endsInId(name) || mayName(name);
  if ((index > 0 && !isKey) || (rows < ROWS_TO_SHOW_A_PATTERN && name !== "" && !isSampleName(name))) return false;
  if (name === "" ? isMostlyWords(scan, column) : holdsText(scan, column))
    return allDiffer(scan, column) && !holdsDates(scan, column);
  // pandas leaves its index unnamed, and keeps the old numbers when rows are shuffled or dropped.
  if (name === "" || isKey) return numbersIn(scan, column).every(Number.isInteger) && allDiffer(scan, column);
  return countsTheRows(scan, column);
}

/** True, with a note, for a column that is neither a feature nor the labels. */
export function passOver(file: DataFile, scan: ScannedTable, column: Column, keepAll: boolean): boolean {
  const isNeeded = scan.columns.length <= (file.options.expect?.features ?? 0);
  if (!column.name && column.firstGap?.text === "" && isEmpty(scan, column) && !isNeeded) {
    file.note(`Passed over ${titleOf(column)}, which is empty.`);
    return true;
  }
  if (isHeader(column)) return isIndex(scan, column);
  if (column.index > 0 && isPlain(column)) return false;
  // Free text is passed over later, with a flag that suits it better.
  if (column.index > 0 && mayName(column.name) && seldomRepeats(scan, column, SHARE_OF_FREE_TEXT)) return false;
  if (keepAll || (isNeeded && (column.words > 0 || mayName(column.name))) || !isIndex(scan, column)) return false;
  file.note(`Passed over ${titleOf(column)}, which looks like an index (${KEEP}).`);
  return true;
}

/** Completes "Passed over the column, ...". It is asked once the labels are known, since any of these could be them. */
function whyNoFeature(scan: ScannedTable, column: Column, keepAll: boolean): string | undefined {
  const { name, kind } = column;
  const asCategories = `--categorical ${handleOf(column)} keeps it`;
  if (holdsDates(scan, column) && (column.words > 0 || !keepAll)) {
    return `which holds dates (${column.words > 0 ? asCategories : KEEP})`;
  }
  if (seldomRepeats(scan, column, SHARE_OF_FREE_TEXT)) return `whose text seldom repeats (${asCategories})`;
  // "patient" may also be a question, with the answers yes and no.
  const isOfSubjects = isSubjectName(name) && scan.spell(column).texts.length > 2;
  const isOfDesign = isOfSubjects || [isSampleName, isBatchName, endsInId].some((is) => is(name));
  if (keepAll || kind !== undefined || !isOfDesign || !holdsCodes(scan, column)) return undefined;
  return `which describes the samples and is no measurement (${KEEP})`;
}

export function isDescribing(file: DataFile, scan: ScannedTable, column: Column, keepAll: boolean): boolean {
  const reason = isPlain(column) ? undefined : whyNoFeature(scan, column, keepAll);
  if (reason) file.note(`Passed over ${titleOf(column)}, ${reason}.`);
  return reason !== undefined;
}

/** Numbers beside a long series such as M1 to M181 may be covariates that are meant to be used, or may not. */
function warnOfOutsiders(file: DataFile, block: readonly Column[]): void {
  const pattern = patternOf(block[block.length >> 1].name ?? "");
  const isInSeries = ({ name = "" }: Column) => patternOf(name) === pattern;
  const [first, last] = [block.findIndex(isInSeries), block.findLastIndex(isInSeries)];
  const outsiders = [...block.slice(0, first), ...block.slice(last + 1)];
  if (outsiders.length === 0 || outsiders.length > block.length / 4 || !block.slice(first, last).every(isInSeries))
    return;
  const range = `${block[first].name}:${block[last].name}`;
  file.warn(
    `The features include ${listSome(outsiders.map(titleOf))}, named unlike the other ` +
      `${count(last + 1 - first, "column")}. To leave that out, pass --features ${show(range)}.`,
  );
}

/** Text before or after a wide block of numbers describes the samples. In a narrow table it is one more feature. */
export function withoutMargins(file: DataFile, scan: ScannedTable, columns: readonly Column[]): readonly Column[] {
  const texts = columns.filter((column) => column.kind === undefined && holdsText(scan, column));
  const stretches = [-1, ...texts.map((column) => columns.indexOf(column)), columns.length];
  const longest = stretches.reduce((most, end, at) => Math.max(most, end - 1 - (stretches[at - 1] ?? end)), 0);
  if (longest < Math.max(BLOCK, 0.75 * columns.length)) return columns;
  if (texts.length > 0) {
    file.note(
      `Took ${listSome(texts.map(titleOf))} to describe the samples, as text beside a block of measurements ` +
        `(--categorical ${handleOf(texts[0])} makes a feature of it).`,
    );
  }
  const block = columns.filter((column) => !texts.includes(column));
  if (scan.hasNames) warnOfOutsiders(file, block);
  return block;
}

/** Among the columns that are not features, the one that best names the samples. */
export function findId(scan: ScannedTable, columns: readonly Column[]): Column | undefined {
  const isKey = (column: Column) =>
    isIndex(scan, column) ||
    isSampleName(column.name) ||
    (seldomRepeats(scan, column, 0.9) && !holdsDates(scan, column));
  const merit = (column: Column) => {
    if (column.words === 0 && countsTheRows(scan, column)) return 0;
    return isHeader(column) || isSampleName(column.name) ? 3 : isIndex(scan, column) ? 2 : 1;
  };
  const keys = columns.filter((column) => !isEmpty(scan, column) && isKey(column));
  return keys.toSorted((a, b) => merit(b) - merit(a)).at(0);
}
