// What the rows are called, and what kind of thing they are.
import type { Matrix } from "../../core/matrix.js";
import { allRows, suitableRepresentations } from "../../methods/auto/represented-rows.js";
import { Imputer } from "../../methods/preprocessing/imputer.js";
import { categoricalColumns } from "../../workflow/cleaning.js";
import type { Findings, ReportData } from "../findings.js";
import { guessHeightAndWidth, type ImageLayout } from "../pictures/image-layout.js";
import { sampleOf } from "../pictures/sample.js";

/** Each row's id; or its file with the folder that it is in, which tells classes' files apart; or its number. */
export const sampleNames = ({ y, ids, files }: ReportData): string[] =>
  y.map((_, row) => ids?.[row] || files?.[row]?.split(/[\\/]/).slice(-2).join("/") || `Row ${row + 1}`);

export type Kind =
  | { readonly is: "table" }
  | { readonly is: "images"; readonly layout: ImageLayout }
  /** `positions` are the numbers in the columns' names, if they have any. */
  | { readonly is: "spectra"; readonly positions?: readonly number[] };

const ROWS_EXAMINED = 100;
const SHORTEST_SPECTRUM = 40;
const LEAST_WAVELENGTH = 180;

/** The numbers in names such as "1650", "950 nm" or "X2.31", if they rise or fall all the way. */
function positionsIn(names: readonly string[]): number[] | undefined {
  const numbers = names.map((name) =>
    Number(/^\D*?((?:^-)?\d+(?:[.,]\d+)?(?:e[+-]?\d+)?)(?:\D*|\s*cm\W*1\W*)$/i.exec(name)?.[1].replace(",", ".")),
  );
  const direction = Math.sign(numbers[1] - numbers[0]);
  return numbers.every((value, j) => j === 0 || direction * (value - numbers[j - 1]) > 0) ? numbers : undefined;
}

/** Bare numbers in even steps are a shift or a wavelength, however sharp the peaks, unless they only count the columns. */
function isMeasuredAxis(names: readonly string[], positions: readonly number[]): boolean {
  const steps = positions.slice(1).map((value, j) => Math.abs(value - positions[j]));
  const usual = steps.toSorted((a, b) => a - b)[steps.length >> 1];
  const even = steps.filter((step) => Math.abs(step / usual - 1) < 0.3).length;
  return (
    names.every((name) => Number.isFinite(Number(name))) &&
    (!positions.every(Number.isInteger) || positions.every((value) => value >= LEAST_WAVELENGTH)) &&
    even > 0.9 * steps.length
  );
}

const isSmooth = (X: Matrix) => suitableRepresentations({ X, rows: allRows(X), imageShape: null }).includes("slope");

export function kindOf(data: ReportData, { source = "", pixelOrder }: Findings): Kind {
  const { X, y, imageShape, featureNames, viewWidths = [] } = data;
  const order = pixelOrder ?? (/\.mat(\.gz)?(:|$)/i.test(source) ? "columns" : "rows");
  if (imageShape) return { is: "images", layout: { shape: imageShape, order } };
  const positions = featureNames && positionsIn(featureNames);
  const isPlain = viewWidths.length < 2 && categoricalColumns(data).length === 0;
  if (!isPlain || X.cols < SHORTEST_SPECTRUM || X.rows < 3) return { is: "table" };
  const some = new Imputer().fitTransform(X.selectRows(sampleOf([...y.keys()], ROWS_EXAMINED)));
  const shape = guessHeightAndWidth(some, order);
  if (shape) return { is: "images", layout: { shape, order } };
  // Columns with names of their own are told by name, however alike their neighbours are.
  const isSpectra = featureNames
    ? positions && (isMeasuredAxis(featureNames, positions) || isSmooth(some))
    : isSmooth(some);
  return isSpectra ? { is: "spectra", positions } : { is: "table" };
}
