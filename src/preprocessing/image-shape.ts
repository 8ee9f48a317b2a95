// How a row of X is read as an image, for every method that takes images.
import { count, SubspaceError } from "../core/errors.js";
import type { Matrix } from "../core/matrix.js";
import { integer, type Option } from "../core/options.js";

/** An image is stored line after line. A line is a row of pixels, or a column if the image comes from MATLAB. */
export type ImageShape = readonly [lines: number, lineLength: number];

const side = integer({ min: 1, doc: "" });

export const imageShape: Option<ImageShape> = {
  type: "structured",
  default: undefined as never,
  expects: "[lines, pixels in a line]",
  doc: "The shape of each row's image: [height, width], or [width, height] if it is stored column by column.",
  read(value, place) {
    if (!Array.isArray(value)) return undefined;
    const [lines, lineLength] = value.map((length) => side.read(length, place));
    if (value.length === 2 && lines && lineLength) return Object.freeze([lines, lineLength] as const);
    throw new SubspaceError("INVALID_OPTION", `${place} must hold two integers ≥ 1, such as [32, 32].`);
  },
};

export function checkImages({ cols }: Matrix, [lines, lineLength]: ImageShape): void {
  if (cols === lines * lineLength) return;
  throw new SubspaceError(
    "SHAPE_MISMATCH",
    `X has ${count(cols, "column")}, but imageShape [${lines}, ${lineLength}] needs ${lines * lineLength}, ` +
      "one for each pixel.",
  );
}
