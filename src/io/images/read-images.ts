import { SubspaceError } from "../../core/errors.js";
import { DataFile } from "../data/data-file.js";
import type { ImageOptions } from "../data/dataset.js";
import { readBytes } from "../files.js";
import { decodeImage } from "./decode.js";
import { hasColor, type Raster } from "./raster.js";
import { resampleInto } from "./resample.js";
import { allocateRows, type ImageRows, showShape } from "./rows.js";

export interface Images extends ImageRows {
  /** How many had another size. */
  readonly resized: number;
  /** The files of which only the first frame was read. */
  readonly animated: readonly string[];
}

const readRaster = async (path: string): Promise<Raster> => decodeImage(new DataFile(path, await readBytes(path), {}));

/** A row for each file. Unless it is stated, the size is the one that all share, and the colour is grey if all are. */
export async function readImages(paths: readonly string[], options: ImageOptions): Promise<Images> {
  const first = await readRaster(paths[0]);
  const imageShape = options.size ?? [first.height, first.width];
  const color = options.color ?? (hasColor(first) ? "rgb" : "grey");
  const X = allocateRows(paths.length, imageShape, color);
  let resized = 0;
  const animated: string[] = [];
  for (const [row, path] of paths.entries()) {
    const raster = row === 0 ? first : await readRaster(path);
    if (raster.height !== imageShape[0] || raster.width !== imageShape[1]) resized++;
    if (resized > 0 && options.size === undefined) {
      throw new SubspaceError(
        "SHAPE_MISMATCH",
        `${paths[0]} is ${showShape(imageShape)}, but ${path} is ${showShape([raster.height, raster.width])} ` +
          `(height first). Bring all images to one size, as with --size ${showShape(imageShape)}.`,
      );
    }
    if (raster.isAnimated) animated.push(path);
    const needsColor = options.color === undefined && color === "grey" && hasColor(raster);
    if (needsColor) return readImages(paths, { ...options, color: "rgb" });
    resampleInto(X.row(row), raster, imageShape, color);
  }
  return { X, imageShape, color, resized, animated };
}
