import { SubspaceError } from "../core/errors.js";
import type { ImageShape } from "../methods/image/image-shape.js";
import type { Color, ImageOptions } from "./data/dataset.js";
import { checkReadOptions } from "./data/read-options.js";
import { checkPath } from "./files.js";
import { readImages } from "./images/read-images.js";

export interface Image {
  /** From 0 to 255, line after line from the top. In colour, each pixel is its red, green and blue. */
  pixels: Float64Array;
  /** [height, width] */
  imageShape: ImageShape;
  color: Color;
}

/**
 * Reads a PGM, PPM, BMP, PNG, JPEG, GIF or TIFF file as one row.
 *
 * @example
 * const { pixels } = await readImage("visitor.jpg", { size: [112, 92], color: "grey" });
 * model.predict([pixels]);
 */
export async function readImage(path: string | URL, options: ImageOptions = {}): Promise<Image> {
  const misplaced = checkReadOptions(options).find((name) => name !== "size" && name !== "color");
  if (misplaced) throw new SubspaceError("INVALID_OPTION", `readImage takes size and color, but not ${misplaced}.`);
  const { X, imageShape, color } = await readImages([checkPath(path, "readImage")], options);
  return { pixels: X.data, imageShape, color };
}
