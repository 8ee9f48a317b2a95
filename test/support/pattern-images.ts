import { Matrix } from "../../src/index.js";
import { mapValues, randomMatrix, range } from "./data.js";
import { reidPixels } from "./reid.js";

/** One image as a row. `colorAt` gives a grey value, or red, green and blue. */
export const drawImage = ([height, width], colorAt) =>
  Matrix.from([range(height).flatMap((y) => range(width).flatMap((x) => colorAt(y, x)))]);

export const patternImage = (shape = [128, 48]) =>
  drawImage(shape, (y, x) => [5 * y + 3 * x, x * y + 40, y * y + 7 * x].map((value) => value % 256));

export const noiseImages = (count, values) =>
  mapValues(randomMatrix(count, values), (value) => Math.min(Math.max(Math.round(128 + 70 * value), 0), 255));

/** A protocol's 8-bit images, upright: the file stores them column by column. Only under `skipIf(!hasShared)`. */
export function uprightImages(name) {
  const data = reidPixels(name);
  const X = name === "COIL20" ? mapValues(data.X, (value) => Math.round(255 * value)) : data.X;
  return { ...data, X: X.selectColumns(range(1024).map((pixel) => 32 * (pixel % 32) + (pixel >> 5))) };
}
