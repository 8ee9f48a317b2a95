// The rules by which images become the rows of a matrix, whether they come from files or from a canvas.
import { count, SubspaceError } from "../../core/errors.js";
import { Matrix } from "../../core/matrix.js";
import type { ImageShape } from "../../methods/image/image-shape.js";
import type { Color, ImageOptions, ReadOptions } from "../data/dataset.js";
import { maxValues, tooManyValues } from "../data/limits.js";
import { channelsOf } from "./resample.js";

export interface ImageRows {
  /** A row for each image: values from 0 to 255, line after line from the top. In colour, a pixel is three values. */
  readonly X: Matrix;
  /** [height, width] */
  readonly imageShape: ImageShape;
  readonly color: Color;
}

export const showShape = (shape: ImageShape) => shape.join("x");

export function allocateRows(images: number, shape: ImageShape, color: Color): Matrix {
  const cols = shape[0] * shape[1] * channelsOf(color);
  if (images * cols <= maxValues(1)) return new Matrix(images, cols);
  const task = `Reading ${count(images, `${color} image`)} of ${showShape(shape)}`;
  throw tooManyValues(task, images * cols, "Choose a smaller size with --size", 1);
}

/** A model that was fitted on images settles their size and colour. `prefix` comes before an option's name in messages. */
export function wantedForm({ size, color, expect }: ReadOptions, prefix = "--"): ImageOptions {
  const wanted = { size: expect?.imageShape ?? size, color: expect?.color ?? color };
  const refuse = (option: string, needed: string) =>
    new SubspaceError("INVALID_OPTION", `The model takes ${needed} images. Leave out ${prefix}${option}.`);
  if (size && wanted.size && showShape(size) !== showShape(wanted.size)) throw refuse("size", showShape(wanted.size));
  if (color && wanted.color && color !== wanted.color) throw refuse("color", wanted.color);
  return wanted;
}

/** `name` is that of the first image. */
export function checkSuitsModel(name: string, rows: ImageRows, { expect }: ReadOptions, prefix = "--"): void {
  const { X, imageShape, color } = rows;
  if (expect === undefined || expect.features === X.cols) return;
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `${name} gives ${count(X.cols, "value")} as a ${color} image of ${showShape(imageShape)}, but the model ` +
      `needs ${expect.features}. Set ${prefix}size and ${prefix}color to match its training data.`,
  );
}
