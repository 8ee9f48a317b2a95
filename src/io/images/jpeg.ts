import jpeg from "jpeg-js";
import { messageOf } from "../../core/errors.js";
import type { DataFile } from "../data/data-file.js";
import { turnUpright } from "./orientation.js";
import { checkImageSize, damagedImage, MAX_PIXELS, type Raster, viewOf } from "./raster.js";

const MARKER = 0xff;
/** The markers that open a frame: baseline, extended and progressive, and then the rare codings. */
const FRAMES_READ = [0xc0, 0xc1, 0xc2];
const OTHER_FRAMES = [0xc3, 0xc5, 0xc6, 0xc7, 0xc9, 0xca, 0xcb, 0xcd, 0xce, 0xcf];

const DECODING = {
  useTArray: true,
  formatAsRGBA: false,
  tolerantDecoding: false,
  maxResolutionInMP: MAX_PIXELS / 1e6,
  maxMemoryUsageInMB: 1500,
} as const;

/** So that a sound file that is too large, or of a rare kind, is not called damaged. */
function checkFrame(file: DataFile): void {
  const { bytes } = file;
  const view = viewOf(bytes);
  for (let at = 2; at + 9 <= bytes.length && bytes[at] === MARKER; ) {
    const kind = bytes[at + 1];
    if (FRAMES_READ.includes(kind) && bytes[at + 4] === 8) {
      checkImageSize(file, view.getUint16(at + 5), view.getUint16(at + 7));
      return;
    }
    if (FRAMES_READ.includes(kind) || OTHER_FRAMES.includes(kind)) {
      throw file.error("it is a lossless, 12-bit or arithmetic-coded JPEG, which is not read. Save it as PNG.");
    }
    at += kind === MARKER ? 1 : 2 + view.getUint16(at + 2);
  }
}

export function decodeJpeg(file: DataFile): Raster {
  checkFrame(file);
  let image: jpeg.RawImageData<Uint8Array> & { exifBuffer?: Uint8Array };
  try {
    image = jpeg.decode(file.bytes, DECODING);
  } catch (cause) {
    throw damagedImage(file, messageOf(cause));
  }
  const { height, width, data: samples, exifBuffer } = image;
  checkImageSize(file, height, width);
  // jpeg-js leaves a byte of padding in front of the EXIF block.
  return turnUpright({ height, width, channels: 3, samples, white: 255 }, exifBuffer?.subarray(1));
}
