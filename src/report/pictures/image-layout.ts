// Where each column of a row lies in its image.
import type { Matrix } from "../../core/matrix.js";
import type { ImageShape } from "../../preprocessing/image-shape.js";
import { StandardScaler } from "../../preprocessing/standard-scaler.js";
import type { Pixels } from "../sections.js";
import { sampleOf } from "./sample.js";

export type PixelOrder = "rows" | "columns";

export interface ImageLayout {
  /** [height, width]. Each pixel may have several adjacent values. */
  readonly shape: ImageShape;
  readonly order: PixelOrder;
}

const SHORTEST_SIDE = 8;
const LONGEST_DRAWN = 128;
const MOST_ELONGATED = 3;
const ROWS_EXAMINED = 200;
/** The least mean correlation of neighbouring pixels, and how far it must stand above that of distant ones. */
const [ALIKE, MARGIN] = [0.2, 0.15];

/** Columns are pixels if each is like the next, and like the one a line further on more than those between. */
export function guessImageShape(X: Matrix, order: PixelOrder): ImageShape | undefined {
  const lengths = Array.from({ length: Math.floor(Math.sqrt(MOST_ELONGATED * X.cols)) }, (_, i) => i + 1).filter(
    (length) =>
      X.cols % length === 0 &&
      Math.min(length, X.cols / length) >= SHORTEST_SIDE &&
      X.cols / length <= MOST_ELONGATED * length,
  );
  if (lengths.length === 0) return undefined;
  const sample = X.selectRows(sampleOf([...Array(X.rows).keys()], ROWS_EXAMINED));
  if (sample.data.some(Number.isNaN)) return undefined;
  const { data } = new StandardScaler().fitTransform(sample);
  const productAt = (lag: number) => {
    let total = 0;
    for (let i = lag; i < data.length; i++) total += data[i] * data[i - lag];
    return total;
  };
  const squares = productAt(0);
  const likeness = (lag: number) => productAt(lag) / squares;
  const [best] = lengths.map((length) => ({ length, alike: likeness(length) })).sort((a, b) => b.alike - a.alike);
  const { length, alike } = best;
  const isPeak = alike > Math.max(ALIKE, likeness(length >> 1) + MARGIN, likeness(length - 1), likeness(length + 1));
  if (!(isPeak && likeness(1) > ALIKE)) return undefined;
  return order === "rows" ? [X.cols / length, length] : [length, X.cols / length];
}

/** A value for each column, as a picture. Colours are averaged, and so are blocks of pixels in a large image. */
export function toPixels(values: Float64Array, { shape: [fullHeight, fullWidth], order }: ImageLayout): Pixels {
  const channels = values.length / (fullHeight * fullWidth);
  const block = Math.ceil(Math.max(fullHeight, fullWidth) / LONGEST_DRAWN);
  const [height, width] = [Math.ceil(fullHeight / block), Math.ceil(fullWidth / block)];
  const [sums, counts] = [new Float64Array(height * width), new Uint32Array(height * width)];
  for (const [column, value] of values.entries()) {
    const pixel = Math.floor(column / channels);
    const [top, left] =
      order === "rows" ? [pixel / fullWidth, pixel % fullWidth] : [pixel % fullHeight, pixel / fullHeight];
    const cell = Math.floor(top / block) * width + Math.floor(left / block);
    sums[cell] += value;
    counts[cell]++;
  }
  return { height, width, values: Array.from(sums, (total, cell) => total / counts[cell]) };
}
