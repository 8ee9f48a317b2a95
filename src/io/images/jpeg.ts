import type { RawImageData } from "jpeg-js";
import { messageOf } from "../../core/errors.js";
import type { DataFile } from "../data/data-file.js";
import { turnUpright } from "./orientation.js";
import { checkImageSize, damagedImage, MAX_PIXELS, type Raster, textOf, viewOf } from "./raster.js";

const MARKER = 0xff;
const [JFIF, ADOBE, SCAN] = [0xe0, 0xee, 0xda];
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

/** The kind and the content of each segment before the pixels. */
function readSegments(bytes: Uint8Array): { kind: number; content: Uint8Array }[] {
  const segments = [];
  for (let at = 2; at + 4 <= bytes.length && bytes[at] === MARKER && bytes[at + 1] !== SCAN; ) {
    const kind = bytes[at + 1];
    const end = at + (kind === MARKER ? 1 : 2 + viewOf(bytes).getUint16(at + 2));
    if (kind !== MARKER) segments.push({ kind, content: bytes.subarray(at + 4, end) });
    at = end;
  }
  return segments;
}

type Segments = ReturnType<typeof readSegments>;

/** So that a sound file that is too large, or of a rare kind, is not called damaged. */
function checkedFrame(file: DataFile, segments: Segments): Uint8Array {
  const frame = segments.find(({ kind }) => FRAMES_READ.includes(kind) || OTHER_FRAMES.includes(kind));
  if (frame === undefined || frame.content.length < 5) return new Uint8Array();
  const { kind, content } = frame;
  if (!FRAMES_READ.includes(kind) || content[0] !== 8) {
    throw file.error("it is a lossless, 12-bit or arithmetic-coded JPEG, which is not read. Save it as PNG.");
  }
  checkImageSize(file, viewOf(content).getUint16(1), viewOf(content).getUint16(3));
  return content;
}

/** Whether the planes are R, G and B, and not luma and chroma. The evidence counts in the order that libjpeg gives it. */
function holdsRgb(segments: Segments, frame: Uint8Array): boolean {
  const find = (marker: number, name: string) =>
    segments.find(({ kind, content }) => kind === marker && textOf(content, 0, name.length) === name)?.content;
  if (frame[5] !== 3 || find(JFIF, "JFIF")) return false;
  const adobe = find(ADOBE, "Adobe");
  return adobe ? adobe[11] === 0 : String.fromCharCode(frame[6], frame[9], frame[12]) === "RGB";
}

export async function decodeJpeg(file: DataFile): Promise<Raster> {
  const segments = readSegments(file.bytes);
  const colorTransform = holdsRgb(segments, checkedFrame(file, segments)) ? false : undefined;
  const { default: jpeg } = await import("jpeg-js");
  let image: RawImageData<Uint8Array> & { exifBuffer?: Uint8Array };
  try {
    image = jpeg.decode(file.bytes, { ...DECODING, colorTransform });
  } catch (cause) {
    throw damagedImage(file, messageOf(cause));
  }
  const { height, width, data: samples, exifBuffer } = image;
  checkImageSize(file, height, width);
  // jpeg-js leaves a byte of padding in front of the EXIF block.
  return turnUpright({ height, width, channels: 3, samples, white: 255 }, exifBuffer?.subarray(1));
}
