// Neighbouring columns of a spectrum or an image stand in for one another, so they are swapped together.
import { encodeLabels, rowsByClass } from "../../core/labels.js";
import { sum } from "../../core/views.js";
import { groupBy } from "../../evaluation/trial.js";
import { DISTINCT_MARKS } from "../charts/palette.js";
import { extent } from "../charts/scale.js";
import type { ReportData } from "../findings.js";
import { brief } from "../format.js";
import { type ImageLayout, placeOf } from "../pictures/image-layout.js";
import { moments } from "../pictures/score-features.js";
import type { Spectrum } from "../sections.js";
import type { Block } from "./reliance.js";

export interface Region extends Omit<Block, "key"> {
  readonly name: string;
  /** The columns that it stands for. A band also moves those on either side. */
  readonly own: readonly number[];
}

const [MOST_BANDS, NARROWEST_BAND] = [50, 4];
const MOST_PATCHES_ACROSS = 11;
const MOST_POSITIONS = 800;

const span = (from: number, to: number) => Array.from({ length: to - from }, (_, k) => from + k);

/** The values less the straight line that fits them best. */
function detrended(values: readonly number[]): number[] {
  const offsets = values.map((_, k) => k - (values.length - 1) / 2);
  const level = sum(values) / values.length;
  const slope = sum(values.map((value, k) => value * offsets[k])) / sum(offsets.map((offset) => offset ** 2));
  return values.map((value, k) => value - level - slope * offsets[k]);
}

/**
 * A band takes the other spectrum's shape, but keeps its own baseline and fades into its neighbours. A piece of another
 * baseline would be a peak that no sample has, and would move the model wherever it was put.
 */
export function bandsOf(positions: readonly number[], most: number): Region[] {
  const cols = positions.length;
  const bands = Math.min(most, MOST_BANDS, Math.floor(cols / NARROWEST_BAND));
  return span(0, bands).map((b) => {
    const [from, to] = [b, b + 1].map((edge) => Math.round((edge * cols) / bands));
    const [middle, reach] = [(from + to - 1) / 2, to - from];
    const columns = span(Math.max(Math.ceil(middle - reach), 0), Math.min(Math.floor(middle + reach) + 1, cols));
    const shares = columns.map((j) => Math.cos((Math.PI * (j - middle)) / (2 * reach)) ** 2);
    const change = (gaps: readonly number[]) => detrended(gaps).map((gap, k) => shares[k] * gap);
    const name = extent([positions[from], positions[to - 1]]).map((end) => brief(end, Number.isInteger(end) ? 7 : 4));
    return { name: name.join("–"), own: span(from, to), columns, change };
  });
}

export function patchesOf(cols: number, layout: ImageLayout, most: number): Region[] {
  const [height, width] = layout.shape;
  const side = Math.ceil(Math.sqrt((height * width) / Math.min(most, MOST_PATCHES_ACROSS ** 2)));
  const cornerOf = (column: number) => placeOf(column, cols, layout).map((place) => place - (place % side));
  return groupBy(span(0, cols), (column) => cornerOf(column).join()).map((columns) => {
    const [down, across] = cornerOf(columns[0]).map(
      (start, k) => `${start + 1}–${Math.min(start + side, layout.shape[k])}`,
    );
    return { name: `rows ${down}, columns ${across}`, own: columns, columns };
  });
}

/** Each class's mean. Of a long spectrum it keeps, in each stretch, the column where the mean of all is highest. */
export function meanSpectra({ X, y }: ReportData, positions: readonly number[]): Pick<Spectrum, "positions" | "means"> {
  const labels = encodeLabels(y);
  const means = rowsByClass(labels)
    .slice(0, DISTINCT_MARKS)
    .map((rows) => moments(X, rows).means);
  const overall = moments(X, [...y.keys()]).means;
  const stride = Math.ceil(X.cols / MOST_POSITIONS);
  const kept = groupBy(span(0, X.cols), (j) => `${Math.floor(j / stride)}`).map((stretch) =>
    stretch.reduce((best, j) => (overall[j] > overall[best] ? j : best)),
  );
  return {
    positions: kept.map((j) => positions[j]),
    means: means.map((values, code) => ({ label: labels.classes[code], values: kept.map((j) => values[j]) })),
  };
}
