// A table whose samples are its columns, seen as one whose samples are its rows. The same rules then read both.
import { show } from "../../../core/errors.js";
import { Matrix } from "../../../core/matrix.js";
import { parseNumber } from "../cells.js";
import { type ScannedFile, spellRow, tally } from "./scan.js";
import { Spelling } from "./spelling.js";
import { type Column, HEADER, NON_DETECT, newColumn, type ScannedTable } from "./table.js";

/** So many features are copied at a time, so that the writes to one sample's row fall together. */
const TILE = 32;

function copyTile(
  tile: readonly Float64Array[],
  places: readonly number[],
  { data, cols }: Matrix,
  first: number,
): void {
  for (let sample = 0; sample < places.length; sample++) {
    const start = sample * cols + first;
    const place = places[sample];
    for (let j = 0; j < tile.length; j++) data[start + j] = tile[j][place];
  }
}

/** Reads the file again, unless the scan kept every row that has a word among the samples. */
function spellRowsWithWords(scan: ScannedFile, samples: readonly Column[]): void {
  const { spelledRows, table, decimal } = scan;
  const isWord = (text: string, column: Column) =>
    Number.isNaN(parseNumber(text, decimal)) && !scan.isGap(text, column);
  const kept = [...spelledRows.values()];
  const isCovered = (column: Column) =>
    column.words === kept.filter((row) => isWord(row.at(column.index), column)).length;
  if (samples.every(isCovered)) return;
  let row = 0;
  table.forEachRow((cells) => {
    const values = scan.numbers.row(row);
    const hasWord = (column: Column) =>
      !Number.isFinite(values[column.index]) && !scan.isGap(cells.at(column.index) ?? "", column);
    if (samples.some(hasWord)) spelledRows.set(row, spellRow(cells, table.width));
    row++;
  });
}

/** `names` are those of the rows. A header, if there is one, becomes the first column. */
export function transpose(
  scan: ScannedFile,
  samples: readonly Column[],
  names: { readonly corner?: string; readonly rows?: readonly string[] },
): ScannedTable {
  spellRowsWithWords(scan, samples);
  const { decimal, hasNames, lines, spelledRows, rowsAboveFeatures = 0 } = scan;
  const places = samples.map(({ index }) => index);
  const isGap = (text: string) => scan.isGap(text, samples[0]);
  const header = new Float64Array(scan.columns.length);
  const offset = Number(hasNames);
  const valuesOf = (index: number) => (index < offset ? header : scan.numbers.row(index - offset));

  const fromText = (column: Column, line: number, textAt: (place: number) => string) => {
    const values = valuesOf(column.index);
    column.spelling = Spelling.of(places.map(textAt));
    for (const place of places) {
      const text = textAt(place);
      const value = isGap(text) ? Number.NaN : parseNumber(text, decimal);
      values[place] = Number.isNaN(value) ? tally(column, !isGap(text), text, line) : value;
    }
    return column;
  };
  const gappy = samples.filter(({ missing, words }) => missing + words > 0).map(({ index }) => index);
  const rows = lines.map((line, row) => {
    const name = names.rows?.[row];
    const column = newColumn(row + offset, name, undefined, name ? `the row ${show(name)}` : `row ${row + 1}`);
    const spelled = spelledRows.get(row);
    if (spelled) return fromText(column, line, (place) => spelled.at(place));
    const values = valuesOf(column.index);
    for (const place of gappy) if (Number.isNaN(values[place])) tally(column, false, "", line);
    return column;
  });
  const heading = newColumn(0, names.rows && names.corner, undefined, HEADER);
  const columns = hasNames
    ? [fromText(heading, lines[0] - 1, (place) => scan.columns[place].name ?? ""), ...rows]
    : rows;

  function selectColumns(selected: readonly number[]): Matrix {
    const X = new Matrix(places.length, selected.length);
    for (let first = 0; first < selected.length; first += TILE) {
      copyTile(selected.slice(first, first + TILE).map(valuesOf), places, X, first);
    }
    return X;
  }

  const spellNumbers = ({ index }: Column) => {
    const texts = Array.from(selectColumns([index]).data, (value) => (value > NON_DETECT ? String(value) : ""));
    return Spelling.of(texts.map((text) => text.replace(".", decimal)));
  };
  return {
    columns,
    decimal,
    hasNames: names.rows !== undefined,
    isTransposed: true,
    describing: Array.from({ length: rowsAboveFeatures }, (_, row) => row + offset),
    numbers: { rows: samples.length, selectColumns },
    isGap,
    spell: (column) => (column.spelling ??= spellNumbers(column)),
  };
}
