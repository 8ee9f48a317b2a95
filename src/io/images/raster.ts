import type { DataFile } from "../data/data-file.js";

export const MAX_PIXELS = 50_000_000;

/** A decoded image, line after line from the top. */
export interface Raster {
  readonly height: number;
  readonly width: number;
  /** The samples of a pixel: grey, RGB, or RGB and alpha. */
  readonly channels: 1 | 3 | 4;
  readonly samples: Uint8Array | Uint16Array;
  /** The value of a sample at full brightness. */
  readonly white: number;
  /** True for the first frame of several. */
  readonly isAnimated?: boolean;
}

export const viewOf = (bytes: Uint8Array) => new DataView(bytes.buffer, bytes.byteOffset, bytes.length);

export const textOf = (bytes: Uint8Array, start: number, end: number) =>
  String.fromCharCode(...bytes.subarray(start, end));

export function damagedImage(file: DataFile, symptom: string): Error {
  return file.error(`the image is damaged or cut short: ${symptom}. Replace or remove it.`);
}

/** To be called on the size that a header states, before anything is allocated for it. */
export function checkImageSize(file: DataFile, height: number, width: number): void {
  if (!(height > 0 && width > 0)) throw damagedImage(file, `it states the size ${height}x${width}`);
  if (height * width > MAX_PIXELS) {
    throw file.error(`an image of ${height}x${width} is above the limit of ${MAX_PIXELS / 1e6} megapixels.`);
  }
}

/** Judged by the pixels, since grey pictures are often saved in a colour format. */
export function hasColor({ channels, samples }: Raster): boolean {
  if (channels === 1) return false;
  for (let at = 0; at < samples.length; at += channels) {
    if (channels === 4 && samples[at + 3] === 0) continue;
    if (samples[at] !== samples[at + 1] || samples[at] !== samples[at + 2]) return true;
  }
  return false;
}
