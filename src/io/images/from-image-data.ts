import { SubspaceError, show } from "../../core/errors.js";
import type { ImageOptions } from "../data/dataset.js";
import { checkReadOptions } from "../data/read-options.js";
import { expectedBy, type ForModel } from "../for-model.js";
import { hasColor, type Raster } from "./raster.js";
import { resampleInto } from "./resample.js";
import { allocateRows, checkSuitsModel, type ImageRows, showShape, wantedForm } from "./rows.js";

/** An ImageData, or anything laid out like one: red, green, blue and alpha bytes for each pixel. */
export interface ImageDataLike {
  readonly width: number;
  readonly height: number;
  readonly data: Uint8ClampedArray | Uint8Array;
}

function rasterOf(image: unknown, index: number): Raster {
  const { width, height, data }: ImageDataLike = Object(image);
  const hasSize = [width, height].every((side) => Number.isInteger(side) && side > 0);
  if (hasSize && ArrayBuffer.isView(data) && data.length === 4 * width * height && data.byteLength === data.length) {
    return {
      height,
      width,
      channels: 4,
      samples: new Uint8Array(data.buffer, data.byteOffset, data.length),
      white: 255,
    };
  }
  throw new SubspaceError(
    "INVALID_INPUT",
    `Image ${index} must be an ImageData with 4 bytes to a pixel, not ${show(image)}. ` +
      "Draw the picture on a canvas, and pass what getImageData gives.",
  );
}

function sharedShape(rasters: readonly Raster[]) {
  const shapes = rasters.map(({ height, width }) => [height, width] as const);
  const other = shapes.findIndex((shape) => showShape(shape) !== showShape(shapes[0]));
  if (other < 0) return shapes[0];
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `Image 0 is ${showShape(shapes[0])}, but image ${other} is ${showShape(shapes[other])} (height first). ` +
      `Bring them to one size, as with { size: [${shapes[0].join(", ")}] }.`,
  );
}

/**
 * A row for each image, the same as Node's readers give for the same pixels. Transparent pixels are laid over
 * white. With `for`, images are brought to the size and colour that the model was trained on.
 *
 * @example model.predict(fromImageData(context.getImageData(0, 0, 640, 480), { size: [56, 46], color: "grey" }).X)
 */
export function fromImageData(
  images: ImageDataLike | readonly ImageDataLike[],
  options: ImageOptions & ForModel = {},
): ImageRows {
  const { for: saved, ...form } = options;
  const misplaced = checkReadOptions(form).find((name) => name !== "size" && name !== "color");
  if (misplaced)
    throw new SubspaceError("INVALID_OPTION", `fromImageData takes size, color and for, not ${misplaced}.`);
  const reading = { ...form, expect: saved === undefined ? undefined : expectedBy(saved) };
  const wanted = wantedForm(reading, "");
  const rasters = Array.from(Array.isArray(images) ? images : [images], rasterOf);
  if (rasters.length === 0) throw new SubspaceError("INVALID_INPUT", "fromImageData needs at least one image.");

  const imageShape = wanted.size ?? sharedShape(rasters);
  const color = wanted.color ?? (rasters.some(hasColor) ? "rgb" : "grey");
  const rows = { X: allocateRows(rasters.length, imageShape, color), imageShape, color };
  checkSuitsModel("Image 0", rows, reading, "");
  for (const [row, raster] of rasters.entries()) resampleInto(rows.X.row(row), raster, imageShape, color);
  const columns = saved?.notes.cutFrom?.columns;
  return columns ? { ...rows, X: rows.X.selectColumns(columns) } : rows;
}
