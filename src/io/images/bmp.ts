import type { DataFile } from "../data/data-file.js";
import { checkImageSize, damagedImage, type Raster, viewOf } from "./raster.js";

const FILE_HEADER_BYTES = 14;
/** The OS/2 header, which has 16-bit sizes and three bytes to a palette entry. */
const CORE_HEADER_BYTES = 12;
const MASKS_AT = 54;
const UNCOMPRESSED = 0;
const ALPHA_BIT_FIELDS = 6;
const BIT_FIELDS = [3, ALPHA_BIT_FIELDS];

interface Header {
  readonly width: number;
  /** Negative if the lines are stored from the top. */
  readonly signedHeight: number;
  readonly bits: number;
  readonly compression: number;
  readonly paletteAt: number;
  readonly entryBytes: number;
  readonly pixelsAt: number;
}

/** Gives pixel `x` of the line that starts at byte `line`, as 0xAARRGGBB. Alpha is 0 throughout if there is none. */
type PixelReader = (line: number, x: number) => number;

function readHeader(file: DataFile): Header {
  const view = viewOf(file.bytes);
  const isCore = file.bytes[FILE_HEADER_BYTES] === CORE_HEADER_BYTES;
  if (view.byteLength < (isCore ? 26 : MASKS_AT)) throw damagedImage(file, "its header is incomplete");
  const [short, long] = [(at: number) => view.getUint16(at, true), (at: number) => view.getInt32(at, true)];
  const places = { pixelsAt: long(10), paletteAt: FILE_HEADER_BYTES + long(FILE_HEADER_BYTES) };
  if (places.pixelsAt < places.paletteAt) throw damagedImage(file, "its pixels start inside its header");
  return isCore
    ? { ...places, width: short(18), signedHeight: short(20), bits: short(24), compression: 0, entryBytes: 3 }
    : { ...places, width: long(18), signedHeight: long(22), bits: short(28), compression: long(30), entryBytes: 4 };
}

const colorAt = (bytes: Uint8Array, at: number) => bytes[at] | (bytes[at + 1] << 8) | (bytes[at + 2] << 16);

function fromPalette(file: DataFile, { bits, paletteAt, entryBytes, pixelsAt }: Header): PixelReader {
  const { bytes } = file;
  return (line, x) => {
    const bit = x * bits;
    const index = (bytes[line + (bit >> 3)] >> (8 - bits - (bit & 7))) & ((1 << bits) - 1);
    const entry = paletteAt + index * entryBytes;
    if (entry + entryBytes > pixelsAt) throw damagedImage(file, `its palette has no colour ${index}`);
    return colorAt(bytes, entry);
  };
}

function fromMasks(file: DataFile, { bits, compression, paletteAt, pixelsAt }: Header): PixelReader {
  const view = viewOf(file.bytes);
  let masks = bits === 16 ? [0x7c00, 0x3e0, 0x1f] : [0xff0000, 0xff00, 0xff];
  if (compression !== UNCOMPRESSED) {
    // The later headers include the masks, with one for alpha.
    const offsets = compression === ALPHA_BIT_FIELDS || paletteAt >= MASKS_AT + 16 ? [12, 0, 4, 8] : [0, 4, 8];
    if (pixelsAt < MASKS_AT + 4 * offsets.length) throw damagedImage(file, "its colour masks are missing");
    masks = offsets.map((offset) => view.getUint32(MASKS_AT + offset, true));
  }
  return (line, x) => {
    const pixel = bits === 16 ? view.getUint16(line + 2 * x, true) : view.getUint32(line + 4 * x, true);
    return masks.reduce((color, mask) => (color << 8) | Math.round((255 * ((pixel & mask) >>> 0)) / (mask || 1)), 0);
  };
}

function pixelReader(file: DataFile, header: Header): PixelReader {
  const { bits } = header;
  if ([1, 2, 4, 8].includes(bits)) return fromPalette(file, header);
  if (bits === 24) return (line, x) => colorAt(file.bytes, line + 3 * x);
  if (bits === 16 || bits === 32) return fromMasks(file, header);
  throw damagedImage(file, `it states ${bits} bits to a pixel`);
}

export function decodeBmp(file: DataFile): Raster {
  const header = readHeader(file);
  const { width, signedHeight, bits, compression, pixelsAt } = header;
  const height = Math.abs(signedHeight);
  checkImageSize(file, height, width);
  if (compression !== UNCOMPRESSED && !BIT_FIELDS.includes(compression)) {
    throw file.error("it is a compressed BMP, which is not read. Save it without compression, or as PNG.");
  }
  // Lines are padded to four bytes, though some writers leave the last one bare.
  const stride = 4 * Math.ceil((width * bits) / 32);
  if (pixelsAt + (height - 1) * stride + Math.ceil((width * bits) / 8) > file.bytes.length) {
    throw damagedImage(file, "some of its pixels are missing");
  }
  const readPixel = pixelReader(file, header);
  const samples = new Uint8Array(4 * height * width);
  let hasAlpha = false;
  for (let y = 0, at = 0; y < height; y++) {
    const line = pixelsAt + stride * (signedHeight < 0 ? y : height - 1 - y);
    for (let x = 0; x < width; x++) {
      const color = readPixel(line, x);
      samples[at++] = color >> 16;
      samples[at++] = color >> 8;
      samples[at++] = color;
      samples[at++] = color >>> 24;
      hasAlpha ||= color >>> 24 > 0;
    }
  }
  // Some programs declare alpha and leave it empty, so viewers take that for opaque too.
  if (!hasAlpha) for (let at = 3; at < samples.length; at += 4) samples[at] = 255;
  return { height, width, channels: 4, samples, white: 255 };
}
