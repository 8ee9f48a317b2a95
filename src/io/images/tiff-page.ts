// What the tags of a TIFF file say of its one page, if that is of a kind that is read.
import type { DataFile } from "../data/data-file.js";
import { checkImageSize, damagedImage } from "./raster.js";
import { type Directory, directoriesOf } from "./tiff-directory.js";

const TAGS = {
  subfileType: 254,
  width: 256,
  height: 257,
  bitsPerSample: 258,
  compression: 259,
  photometric: 262,
  fillOrder: 266,
  stripOffsets: 273,
  samplesPerPixel: 277,
  rowsPerStrip: 278,
  stripByteCounts: 279,
  planarConfiguration: 284,
  predictor: 317,
  colorMap: 320,
  tileWidth: 322,
  tileLength: 323,
  tileOffsets: 324,
  tileByteCounts: 325,
  extraSamples: 338,
  sampleFormat: 339,
} as const;

export const COMPRESSION = { none: 1, lzw: 5, deflate: 8, oldDeflate: 32946, packBits: 32773 } as const;
const PHOTOMETRICS = ["whiteIsZero", "blackIsZero", "rgb", "palette"] as const;
const ALPHAS = [undefined, "premultiplied", "straight"] as const;

export interface TiffPage {
  readonly width: number;
  readonly height: number;
  readonly bits: number;
  readonly samplesPerPixel: number;
  readonly photometric: (typeof PHOTOMETRICS)[number];
  /** What the sample after the colours is, if there is one. */
  readonly alpha: (typeof ALPHAS)[number];
  /** All reds, then all greens, then all blues, in 16 bits. */
  readonly colorMap: readonly number[];
  readonly compression: number;
  readonly predictor: number;
  /** Whether each sample of a pixel has blocks of its own. */
  readonly isPlanar: boolean;
  /** A block is a strip or a tile. */
  readonly blockWidth: number;
  readonly blockHeight: number;
  readonly offsets: readonly number[];
  readonly byteCounts: readonly number[];
}

function onlyPage(file: DataFile): Directory {
  const directories = [...directoriesOf(file.bytes)];
  // Bit 0 marks a thumbnail of another page.
  const pages = directories.filter((directory) => (directory(TAGS.subfileType)[0] & 1) === 0);
  if (pages.length > 1) {
    throw file.error(
      `it is a stack of ${pages.length} pages, but a sample is one image. Save the page, or a projection of the ` +
        "stack, as a file of its own.",
    );
  }
  if (pages.length === 0 || pages[0] !== directories[0]) {
    throw file.error("it does not begin with a full image, as in a camera's raw file. Save it as PNG or plain TIFF.");
  }
  return pages[0];
}

export function readTiffPage(file: DataFile): TiffPage {
  const directory = onlyPage(file);
  const all = (name: keyof typeof TAGS) => directory(TAGS[name]);
  const one = (name: keyof typeof TAGS, usual = 1) => all(name).at(0) ?? usual;
  const refuse = (kind: string) =>
    file.error(`it is a TIFF ${kind}, which is not read. Save it as PNG, or as a grey or RGB TIFF of 8 or 16 bits.`);

  const [width, height, bits] = [one("width", 0), one("height", 0), one("bitsPerSample")];
  const [compression, predictor, samplesPerPixel] = [one("compression"), one("predictor"), one("samplesPerPixel")];
  checkImageSize(file, height, width);
  if (all("sampleFormat").some((format) => format !== 1)) throw refuse("of signed or floating-point numbers");
  if (![1, 2, 4, 8, 16].includes(bits) || all("bitsPerSample").some((other) => other !== bits)) {
    throw refuse(`of ${all("bitsPerSample").slice(0, 4).join("+")} bits to a pixel`);
  }
  const isPredicted = predictor === 2 && bits >= 8;
  if (!Object.values<number>(COMPRESSION).includes(compression) || !(predictor === 1 || isPredicted)) {
    throw refuse("compressed otherwise than by LZW, Deflate or PackBits");
  }
  if (one("fillOrder") !== 1) throw refuse("with its bits in reverse order");
  const photometric = PHOTOMETRICS.at(one("photometric"));
  if (photometric === undefined) throw refuse("in CMYK, YCbCr or another colour space");
  const extras = samplesPerPixel - (photometric === "rgb" ? 3 : 1);
  const alpha = extras === 1 ? ALPHAS.at(one("extraSamples", 2)) : undefined;
  // A fourth sample of RGB may be padding, but one beside grey is a measurement.
  if (extras !== 0 && !(extras === 1 && (alpha || photometric === "rgb")))
    throw refuse(`of ${samplesPerPixel} channels`);
  const colorMap = photometric === "palette" ? all("colorMap") : [];
  if (photometric === "palette" && colorMap.length !== 3 * 2 ** bits)
    throw damagedImage(file, "its palette is missing");

  const isTiled = all("tileWidth").length > 0;
  const blockWidth = isTiled ? one("tileWidth") : width;
  const blockHeight = isTiled ? one("tileLength", 0) : Math.min(one("rowsPerStrip", height), height);
  checkImageSize(file, blockHeight, blockWidth);
  return {
    ...{ width, height, bits, samplesPerPixel, photometric, alpha, colorMap, compression, predictor },
    ...{ isPlanar: one("planarConfiguration") === 2, blockWidth, blockHeight },
    offsets: all(isTiled ? "tileOffsets" : "stripOffsets"),
    byteCounts: all(isTiled ? "tileByteCounts" : "stripByteCounts"),
  };
}
