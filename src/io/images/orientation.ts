// Cameras store pixels as the sensor saw them, with an EXIF tag that says how to turn them.
import type { Raster } from "./raster.js";
import { directoriesOf } from "./tiff-directory.js";

const ORIENTATION_TAG = 0x112;

/** From 1 to 8. Like image viewers, it takes a block that cannot be read to mean 1, upright. */
function readOrientation(exif: Uint8Array): number {
  try {
    const [first] = directoriesOf(exif);
    return first?.(ORIENTATION_TAG).at(0) ?? 1;
  } catch {
    return 1;
  }
}

/** `exif` starts at its byte-order mark. */
export function turnUpright(raster: Raster, exif: Uint8Array | undefined): Raster {
  const orientation = exif === undefined ? 1 : readOrientation(exif);
  if (orientation < 2 || orientation > 8) return raster;
  const transposed = orientation >= 5;
  const fromRight = [2, 3, 7, 8].includes(orientation);
  const fromBottom = [3, 4, 6, 7].includes(orientation);

  const { height, width, channels, samples } = raster;
  const oriented = samples instanceof Uint16Array ? new Uint16Array(samples.length) : new Uint8Array(samples.length);
  for (let y = 0; y < height; y++) {
    const line = fromBottom ? height - 1 - y : y;
    for (let x = 0; x < width; x++) {
      const from = channels * (line * width + (fromRight ? width - 1 - x : x));
      const to = channels * (transposed ? x * height + y : y * width + x);
      for (let channel = 0; channel < channels; channel++) oriented[to + channel] = samples[from + channel];
    }
  }
  return { ...raster, samples: oriented, ...(transposed && { height: width, width: height }) };
}
