import { inflateSync } from "node:zlib";
import { messageOf } from "../../core/errors.js";
import { PNG } from "../../vendor/pngjs.js";
import type { DataFile } from "../data/data-file.js";
import { turnUpright } from "./orientation.js";
import { checkImageSize, damagedImage, type Raster, textOf, viewOf } from "./raster.js";

const SIGNATURE_BYTES = 8;
/** A chunk's length, type and checksum. */
const FRAME_BYTES = 12;
const HEADER_BYTES = 13;
const CHANNELS_BY_COLOR_TYPE: Readonly<Record<number, number | undefined>> = { 0: 1, 2: 3, 3: 1, 4: 2, 6: 4 };

/** The contents of the chunks that matter here, and where the last chunk ends. Some programs append to a file. */
function readChunks(file: DataFile) {
  const { bytes } = file;
  const view = viewOf(bytes);
  const data: Uint8Array[] = [];
  let header: Uint8Array | undefined;
  let exif: Uint8Array | undefined;
  for (let at = SIGNATURE_BYTES; at + FRAME_BYTES <= bytes.length; ) {
    const type = textOf(bytes, at + 4, at + 8);
    const content = bytes.subarray(at + 8, at + 8 + view.getUint32(at));
    at += FRAME_BYTES + content.length;
    if (type === "IHDR" && header !== undefined) throw damagedImage(file, "it has two headers");
    if (type === "IHDR") header = content;
    else if (type === "IDAT") data.push(content);
    else if (type === "eXIf") exif = content;
    else if (type === "IEND" && header?.length === HEADER_BYTES) return { header, data, exif, end: at };
  }
  throw damagedImage(file, "its header or its end is missing");
}

/** pngjs neither bounds what an interlaced image unpacks to, nor notices when a plain one falls short. */
function checkUnpackedSize(data: Uint8Array[], height: number, lineBits: number): void {
  const least = height * (1 + Math.ceil(lineBits / 8));
  // Interlacing gives under two part-lines for each line, each with a filter byte and some padding.
  const { length } = inflateSync(Buffer.concat(data), { maxOutputLength: least + 4 * height + 16 });
  if (length < least) throw new Error("some of its pixels are missing");
}

export function decodePng(file: DataFile): Raster {
  const { header, data, exif, end } = readChunks(file);
  const [width, height] = [0, 4].map((at) => viewOf(header).getUint32(at));
  const [depth, colorType] = header.subarray(8);
  checkImageSize(file, height, width);
  try {
    const channels = CHANNELS_BY_COLOR_TYPE[colorType];
    if (channels === undefined || depth > 16) throw new Error("its kind of pixel is not known");
    checkUnpackedSize(data, height, width * depth * channels);
    // Without rescaling, pngjs gives 16-bit samples as a Uint16Array.
    const { data: samples } = PNG.sync.read(Buffer.from(file.bytes.subarray(0, end)), { skipRescale: depth === 16 });
    return turnUpright({ height, width, channels: 4, samples, white: depth === 16 ? 0xffff : 255 }, exif);
  } catch (cause) {
    throw damagedImage(file, messageOf(cause));
  }
}
