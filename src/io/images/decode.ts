import type { DataFile } from "../data/data-file.js";
import { decodeBmp } from "./bmp.js";
import { decodeJpeg } from "./jpeg.js";
import { decodeNetpbm } from "./netpbm.js";
import { decodePng } from "./png.js";
import { damagedImage, type Raster, textOf } from "./raster.js";

export const IMAGE_FORMATS_READ = "PGM, PPM, BMP, PNG and JPEG";

const EXTENSIONS_READ = /\.(pgm|ppm|pnm|bmp|dib|png|jpe?g|jpe|jfif)$/i;
const OTHER_EXTENSIONS = /\.(gif|tiff?|webp|hei[cf]|avif|jp2|jxl|pbm)$/i;
const OTHER_SIGNATURES = /^(GIF8[79]a|II\*\0|MM\0\*|RIFF.{4}WEBP|.{4}ftyp(hei|mif1|avif)|P[14]\s)/s;

const FORMATS: readonly { matches(head: string): boolean; decode(file: DataFile): Raster }[] = [
  { matches: (head) => /^P[2356]\s+[#\d]/.test(head), decode: decodeNetpbm },
  // A table can begin with "BMI", but is not followed by the small length of a header.
  { matches: (head) => head.startsWith("BM") && head.slice(15, 18) === "\0\0\0", decode: decodeBmp },
  { matches: (head) => head.startsWith("\x89PNG\r\n\x1a\n"), decode: decodePng },
  { matches: (head) => head.startsWith("\xff\xd8\xff"), decode: decodeJpeg },
];

const headOf = (bytes: Uint8Array) => textOf(bytes, 0, 32);

/** Formats that are not read count too: passing over them would lose samples. */
export const hasImageName = (name: string) => EXTENSIONS_READ.test(name) || OTHER_EXTENSIONS.test(name);

export const hasImageSignature = (bytes: Uint8Array) => FORMATS.some(({ matches }) => matches(headOf(bytes)));

/** The format is recognised by content. */
export function decodeImage(file: DataFile): Raster {
  const head = headOf(file.bytes);
  const format = FORMATS.find(({ matches }) => matches(head));
  if (format !== undefined) return format.decode(file);
  if (EXTENSIONS_READ.test(file.name) && !OTHER_SIGNATURES.test(head)) {
    throw damagedImage(file, head === "" ? "it is empty" : "it does not begin as an image does");
  }
  throw file.error(`it is in none of the image formats that are read: ${IMAGE_FORMATS_READ}. Convert or remove it.`);
}
