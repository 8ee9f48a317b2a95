import type { DataFile } from "../data/data-file.js";
import { decodeBmp } from "./bmp.js";
import { decodeGif } from "./gif.js";
import { decodeJpeg } from "./jpeg.js";
import { decodeNetpbm } from "./netpbm.js";
import { decodePng } from "./png.js";
import { damagedImage, type Raster, textOf } from "./raster.js";
import { decodeTiff } from "./tiff.js";

export const IMAGE_FORMATS_READ = "PGM, PPM, BMP, PNG, JPEG, GIF and TIFF";

const EXTENSIONS = /\.(p[bgpn]m|bmp|dib|png|jpe?g|jpe|jfif|gif|tiff?|webp|hei[cf]|avif|jp2|jxl)$/i;

type Format = { readonly signature: RegExp } & (
  | { decode(file: DataFile): Raster | Promise<Raster> }
  | { readonly name: string }
);

/** Those with only a name are not read. */
const FORMATS: readonly Format[] = [
  { signature: /^P[2356]\s+[#\d]/, decode: decodeNetpbm },
  // A table can begin with "BMI", but is not followed by the small length of a header.
  { signature: /^BM.{13}\0\0\0/s, decode: decodeBmp },
  { signature: /^\x89PNG\r\n.\n/s, decode: decodePng },
  { signature: /^\xff\xd8\xff/, decode: decodeJpeg },
  { signature: /^GIF8[79]a/, decode: decodeGif },
  { signature: /^(II\*\0|MM\0\*)/, decode: decodeTiff },
  { signature: /^(II\+\0|MM\0\+)/, name: "BigTIFF" },
  { signature: /^RIFF.{4}WEBP/s, name: "WebP" },
  { signature: /^\0.{3}ftyp(.{4})*avi[fs]/s, name: "AVIF" },
  { signature: /^\0.{3}ftyp(he[iv]|m[is]f1)/s, name: "HEIC" },
  { signature: /^\0\0\0\fjP {2}/, name: "JPEG 2000" },
  { signature: /^(\0\0\0\fJXL |\xff\n)/, name: "JPEG XL" },
];
/** Too like the start of a table to show that a file is an image. */
const PBM: Format = { signature: /^P[14]\s/, name: "PBM" };

const formatOf = (bytes: Uint8Array, formats = FORMATS) => {
  const head = textOf(bytes, 0, 32);
  return formats.find(({ signature }) => signature.test(head));
};

/** Formats that are not read count too: passing over them would lose samples. */
export const hasImageName = (name: string) => EXTENSIONS.test(name);

export const hasImageSignature = (bytes: Uint8Array) => formatOf(bytes) !== undefined;

/** The format is recognised by content. */
export async function decodeImage(file: DataFile): Promise<Raster> {
  const format = formatOf(file.bytes, [...FORMATS, PBM]);
  if (format !== undefined && "decode" in format) return format.decode(file);
  if (format !== undefined) {
    throw file.error(
      `it is an image in the ${format.name} format, which is not read. Convert it to PNG, as with ImageMagick's ` +
        `"magick mogrify -format png FILES", and move the original away. The formats read are ${IMAGE_FORMATS_READ}.`,
    );
  }
  if (hasImageName(file.name)) {
    throw damagedImage(file, file.size === 0 ? "it is empty" : "it does not begin as an image does");
  }
  throw file.error(`it is in none of the image formats that are read: ${IMAGE_FORMATS_READ}. Convert or remove it.`);
}
