// Where each column of a row lies in its image.
import type { Matrix } from "../../core/matrix.js";
import { guessImageShape, type ImageShape } from "../../methods/image/image-shape.js";
import { StandardScaler } from "../../methods/preprocessing/standard-scaler.js";
import type { Pixels } from "../sections.js";
import { sampleOf } from "./sample.js";

export type PixelOrder = "rows" | "columns";

export interface ImageLayout {
  /** [height, width]. Each pixel may have several adjacent values. */
  readonly shape: ImageShape;
  readonly order: PixelOrder;
}

const LONGEST_DRAWN = 128;
const LEAST_CORRELATION = 0.2;
const ROWS_EXAMINED = 100;

/** Of each column with the next. It tells pixels from a table whose columns only repeat a pattern. */
function neighborCorrelation(X: Matrix): number {
  const { data } = new StandardScaler().fitTransform(X.selectRows(sampleOf([...Array(X.rows).keys()], ROWS_EXAMINED)));
  const productAt = (lag: number) => data.reduce((total, value, i) => total + value * (data[i + lag] ?? 0), 0);
  return productAt(1) / productAt(0);
}

/** The [height, width] of the images that the rows seem to be. */
export function guessHeightAndWidth(X: Matrix, order: PixelOrder): ImageShape | undefined {
  const shape = guessImageShape(X);
  if (shape === null || neighborCorrelation(X) < LEAST_CORRELATION) return undefined;
  return order === "columns" ? [shape[1], shape[0]] : shape;
}

/** Where in its image a column lies, in a row of `cols` values. */
export function placeOf(column: number, cols: number, { shape: [height, width], order }: ImageLayout) {
  const pixel = Math.floor((column * height * width) / cols);
  return order === "rows" ? [Math.floor(pixel / width), pixel % width] : [pixel % height, Math.floor(pixel / height)];
}

/** A value for each column, as a picture. Colours are averaged, and so are blocks of pixels in a large image. */
export function toPixels(values: Float64Array, layout: ImageLayout): Pixels {
  const [fullHeight, fullWidth] = layout.shape;
  const block = Math.ceil(Math.max(fullHeight, fullWidth) / LONGEST_DRAWN);
  const [height, width] = [Math.ceil(fullHeight / block), Math.ceil(fullWidth / block)];
  const [sums, counts] = [new Float64Array(height * width), new Uint32Array(height * width)];
  for (const [column, value] of values.entries()) {
    const [top, left] = placeOf(column, values.length, layout);
    const cell = Math.floor(top / block) * width + Math.floor(left / block);
    sums[cell] += value;
    counts[cell]++;
  }
  return { height, width, values: Array.from(sums, (total, cell) => total / counts[cell]) };
}
