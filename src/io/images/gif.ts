import type { GifReader } from "omggif";
import { messageOf } from "../../core/errors.js";
import type { DataFile } from "../data/data-file.js";
import { lzwLength } from "./lzw.js";
import { checkImageSize, damagedImage, type Raster, viewOf } from "./raster.js";

const HEADER_BYTES = 13;
/** The first line and the step of each pass of an interlaced frame. */
const PASSES = [
  [0, 8],
  [4, 8],
  [2, 4],
  [1, 2],
];

/** `start` is the place of a frame's code size, which its blocks of codes follow. */
function checkCodes(bytes: Uint8Array, start: number, pixels: number): void {
  if (bytes[start] < 2 || bytes[start] > 8) throw new Error(`it states a code size of ${bytes[start]}`);
  const blocks: Uint8Array[] = [];
  for (let at = start + 1; bytes[at] > 0; at += 1 + bytes[at]) blocks.push(bytes.subarray(at + 1, at + 1 + bytes[at]));
  const length = lzwLength(Buffer.concat(blocks), bytes[start], "gif");
  if (length !== pixels) throw new Error(`it holds ${length} pixels, but states ${pixels}`);
}

function deinterlace(lines: Uint8Array, height: number): void {
  const stored = lines.slice();
  const stride = lines.length / height;
  let from = 0;
  for (const [first, step] of PASSES) {
    for (let y = first; y < height; y += step, from += stride)
      lines.set(stored.subarray(from, from + stride), y * stride);
  }
}

/** What the frame does not cover stays transparent. */
function firstFrame(reader: GifReader, bytes: Uint8Array): Uint8Array {
  if (reader.numFrames() === 0) throw new Error("it has no frame");
  const frame = reader.frameInfo(0);
  const { x, y, width, height, interlaced } = frame;
  if (x + width > reader.width || y + height > reader.height) throw new Error("its frame lies outside the image");
  if (frame.palette_offset === null) throw new Error("it has no palette");
  checkCodes(bytes, frame.data_offset, width * height);
  const stride = 4 * reader.width;
  const samples = new Uint8Array(stride * reader.height);
  // omggif misplaces the lines of an interlaced frame that is too low to have every pass.
  frame.interlaced = false;
  reader.decodeAndBlitFrameRGBA(0, samples);
  if (interlaced) deinterlace(samples.subarray(y * stride, (y + height) * stride), height);
  return samples;
}

export async function decodeGif(file: DataFile): Promise<Raster> {
  const { bytes } = file;
  if (bytes.length < HEADER_BYTES) throw damagedImage(file, "its header is incomplete");
  const [width, height] = [6, 8].map((at) => viewOf(bytes).getUint16(at, true));
  checkImageSize(file, height, width);
  const { default: omggif } = await import("omggif");
  try {
    const reader = new omggif.GifReader(bytes);
    const isAnimated = reader.numFrames() > 1;
    return { height, width, channels: 4, samples: firstFrame(reader, bytes), white: 255, isAnimated };
  } catch (cause) {
    throw damagedImage(file, messageOf(cause));
  }
}
