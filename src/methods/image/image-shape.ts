// How a row of X is read as an image, for every method that takes images.
import { count, SubspaceError } from "../../core/errors.js";
import type { Matrix } from "../../core/matrix.js";
import { integer, type Option } from "../../core/options.js";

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

const SHORTEST_SIDE = 8;
const ROWS_SAMPLED = 40;
/** In an image, neighbouring pixels differ by less than this share of what distant ones do. */
const MOST_ROUGH = 0.9;

/**
 * The shape of the grey images that these rows seem to be, or null. In an image, a value is more like the one a whole
 * line further on than like those on either side of that one.
 */
export function guessImageShape(X: Matrix, rows: readonly number[] = [...Array(X.rows).keys()]): ImageShape | null {
  const sample = rows.filter((_, i) => i % Math.ceil(rows.length / ROWS_SAMPLED) === 0).map((row) => X.row(row));
  const changeOver = (lag: number) => {
    let total = 0;
    for (const row of sample) for (let j = lag; j < row.length; j++) total += Math.abs(row[j] - row[j - lag]);
    return total / (X.cols - lag);
  };
  // Most wide tables are ruled out here, before the search over their width's divisors.
  if (X.cols < SHORTEST_SIDE ** 2 || changeOver(1) > MOST_ROUGH * changeOver((X.cols >> 1) + 1)) return null;
  let [best, least]: [ImageShape | null, number] = [null, Infinity];
  for (let length = SHORTEST_SIDE; length <= X.cols / SHORTEST_SIDE; length++) {
    if (X.cols % length !== 0) continue;
    const change = changeOver(length);
    const isDip =
      change < 0.8 * changeOver(length >> 1) && change < Math.min(changeOver(length - 1), changeOver(length + 1));
    if (isDip && change < least) [best, least] = [[X.cols / length, length], change];
  }
  return best;
}
