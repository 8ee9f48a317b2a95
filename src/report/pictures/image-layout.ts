// Where each column of a row lies in its image.
import type { Matrix } from "../../core/matrix.js";
import { guessImageShape, type ImageShape } from "../../preprocessing/image-shape.js";
import type { Pixels } from "../sections.js";

export type PixelOrder = "rows" | "columns";

export interface ImageLayout {
  /** [height, width]. Each pixel may have several adjacent values. */
  readonly shape: ImageShape;
  readonly order: PixelOrder;
}

const LONGEST_DRAWN = 128;

/** The [height, width] of the images that the rows seem to be. */
export function guessHeightAndWidth(X: Matrix, order: PixelOrder): ImageShape | undefined {
  const shape = guessImageShape(X) ?? undefined;
  return shape && order === "columns" ? [shape[1], shape[0]] : shape;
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
