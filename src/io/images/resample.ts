// From a raster to a row of values from 0 to 255, in the colour and at the size that are wanted.
import type { ImageShape } from "../../methods/image/image-shape.js";
import type { Color } from "../data/dataset.js";
import type { Raster } from "./raster.js";

/** Resized values are rounded to this many steps in a grey level, so that a flat region stays exactly flat. */
const STEPS = 2 ** 16;

export const channelsOf = (color: Color) => (color === "rgb" ? 3 : 1);

/** Transparent pixels are laid over white, as a viewer shows them: the colour stored under them is arbitrary. */
function readLine({ width, channels, samples, white }: Raster, y: number, color: Color, line: Float64Array): void {
  const step = channels === 1 ? 0 : 1;
  for (let x = 0, at = y * width * channels; x < width; x++, at += channels) {
    const opacity = channels === 4 ? samples[at + 3] / white : 1;
    const background = 255 * (1 - opacity);
    if (color === "grey") {
      // The luma of ITU-R BT.601. In whole numbers, it leaves a grey pixel exactly as it is.
      const luma = 299 * samples[at] + 587 * samples[at + step] + 114 * samples[at + 2 * step];
      line[x] = (opacity * 255 * luma) / (1000 * white) + background;
    } else {
      for (let channel = 0; channel < 3; channel++)
        line[3 * x + channel] = (opacity * 255 * samples[at + channel * step]) / white + background;
    }
  }
}

/** The source pixels that make one output pixel. */
interface Taps {
  readonly first: number;
  readonly weights: readonly number[];
}

/** A triangle filter. It widens as the image shrinks, so that every source pixel counts and nothing aliases. */
function triangleTaps(from: number, to: number, index: number): Taps {
  const radius = Math.max(from / to, 1);
  const centre = ((index + 0.5) * from) / to - 0.5;
  const first = Math.max(Math.floor(centre - radius) + 1, 0);
  const end = Math.min(Math.ceil(centre + radius), from);
  const heights = Array.from({ length: end - first }, (_, i) => 1 - Math.abs(first + i - centre) / radius);
  const total = heights.reduce((sum, height) => sum + height, 0);
  return { first, weights: heights.map((height) => height / total) };
}

function resizeLine(line: Float64Array, across: readonly Taps[], channels: number): Float64Array {
  const resized = new Float64Array(across.length * channels);
  for (let at = 0; at < resized.length; at++) {
    const { first, weights } = across[Math.floor(at / channels)];
    const start = first * channels + (at % channels);
    for (let i = 0; i < weights.length; i++) resized[at] += weights[i] * line[start + i * channels];
  }
  return resized;
}

/** Fills `row`, which must hold zeros. */
export function resampleInto(row: Float64Array, raster: Raster, [height, width]: ImageShape, color: Color): void {
  const channels = channelsOf(color);
  const outputLine = (y: number) => row.subarray(y * width * channels, (y + 1) * width * channels);
  if (height === raster.height && width === raster.width) {
    for (let y = 0; y < height; y++) readLine(raster, y, color, outputLine(y));
    return;
  }
  const across = Array.from({ length: width }, (_, x) => triangleTaps(raster.width, width, x));
  const source = new Float64Array(raster.width * channels);
  // Only the source lines under the filter are held, so a large photograph costs little more than its raster.
  let held = new Map<number, Float64Array>();
  const sourceLine = (y: number) => {
    readLine(raster, y, color, source);
    return resizeLine(source, across, channels);
  };
  for (let y = 0; y < height; y++) {
    const { first, weights } = triangleTaps(raster.height, height, y);
    const [output, earlier] = [outputLine(y), held];
    held = new Map();
    for (const [i, weight] of weights.entries()) {
      const line = earlier.get(first + i) ?? sourceLine(first + i);
      held.set(first + i, line);
      for (let at = 0; at < output.length; at++) output[at] += weight * line[at];
    }
    for (let at = 0; at < output.length; at++) output[at] = Math.round(output[at] * STEPS) / STEPS;
  }
}
