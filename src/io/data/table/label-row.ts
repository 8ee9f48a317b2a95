// A row of labels, as MetaboAnalyst's tables have. It shows that the samples are the columns.
import { isWord } from "../cells.js";
import type { DataFile } from "../data-file.js";
import { looksLikeClasses } from "../label-values.js";
import { isConditionName, isFeatureHeading, isLabelName } from "../vocabulary.js";
import { hasColumnOfClasses, isMostlyWords } from "./column-content.js";
import { sampleColumns } from "./sample-columns.js";
import type { ScannedFile } from "./scan.js";

const FEWEST_SAMPLES = 4;
const UNIT = /^([([].*[)\]]|%|°.?|ppm|ppb|a\.?u\.?|[kcmµμunp]?(g|m|l|L|M|s|mol|Hz)([/^²³].*)?|years?|yrs?|min|h)$/;

interface Row {
  /** What a note calls it. */
  readonly place: string;
  readonly name: string;
  /** Those of the samples. */
  readonly cells: readonly string[];
}

/** "group 3" and "Treatment_2" name samples, in a table the other way round. */
const namesLabels = (name: string) => isLabelName(name) || (isConditionName(name) && !/\d/.test(name));

const holdsClasses = ({ cells }: Row) =>
  looksLikeClasses(cells) &&
  new Set(cells).size <= cells.length / 2 &&
  !cells.some((cell) => /^-?\d*[.,]\d*[1-9]/.test(cell));

const holdsWords = ({ name, cells }: Row) =>
  !/^units?$/i.test(name) && cells.filter((cell) => isWord(cell) && !UNIT.test(cell)).length > cells.length / 2;

/** The header, the rows of words, and the first row with a label's name. */
function candidateRows(scan: ScannedFile, places: readonly number[]): Row[] {
  const names = scan.spell(scan.columns[0]);
  const named = names.codes.indexOf(names.texts.findIndex(namesLabels));
  const rows = [...new Set([named, ...scan.spelledRows.keys()])].filter((row) => row >= 0);
  const cellAt = (row: number, place: number) =>
    scan.spelledRows.get(row)?.at(place) ?? String(scan.numbers.row(row)[place]);
  const headingAt = (place: number) => scan.columns[place].name ?? "";
  return [
    ...rows.map((row) => ({
      place: `line ${scan.lines[row]}`,
      name: names.at(row),
      cells: places.map((place) => cellAt(row, place)),
    })),
    { place: "the header", name: headingAt(0), cells: places.map(headingAt) },
  ];
}

/** Where the row is, if there is one. */
export function findRowOfLabels(file: DataFile, scan: ScannedFile): string | undefined {
  const [first, ...rest] = scan.columns;
  const namesRows = isMostlyWords(scan, first) && scan.spell(first).texts.length >= 0.9 * scan.numbers.rows;
  const places = namesRows ? sampleColumns(file, scan).map(({ index }) => index) : [];
  if (places.length < FEWEST_SAMPLES) return undefined;
  const rows = candidateRows(scan, places).filter(holdsClasses);
  // A column's name is better evidence than a row's, unless the rows are named as features.
  const hasLabelColumn = !isFeatureHeading(first.name) && rest.some(({ name }) => isLabelName(name));
  const named = hasLabelColumn ? undefined : rows.find(({ name }) => namesLabels(name));
  const ofWords = rows.find(holdsWords);
  return (named ?? (ofWords && !hasColumnOfClasses(file, scan) ? ofWords : undefined))?.place;
}
