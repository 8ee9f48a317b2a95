// utif2 unpacks one strip or tile at a time. Given a whole file, it mixes up planes, cuts 16 bits to 8, prints to
// standard output, and takes missing pixels for black.
import { inflateSync } from "node:zlib";
import type { decodeImage, IFD } from "utif2";
import { messageOf, SubspaceError } from "../../core/errors.js";
import type { DataFile } from "../data/data-file.js";
import { lzwLength } from "./lzw.js";
import { turnUpright } from "./orientation.js";
import { damagedImage, type Raster } from "./raster.js";
import { COMPRESSION, readTiffPage, type TiffPage } from "./tiff-page.js";

const BYTE_ORDER_BYTES = 2;

function packBitsLength(stream: Uint8Array): number {
  let total = 0;
  for (let at = 0; at < stream.length; ) {
    const head = stream[at++];
    const stored = head < 128 ? head + 1 : head > 128 ? 1 : 0;
    at += stored;
    if (at <= stream.length) total += head > 128 ? 257 - head : stored;
  }
  return total;
}

/** A block's bytes with the compression that is left to undo, once it is sure that they hold `lines` lines. */
function checkedBlock({ bytes }: DataFile, page: TiffPage, index: number, lines: number, stride: number) {
  const start = page.offsets.at(index) ?? bytes.length;
  let stream = bytes.subarray(start, start + (page.byteCounts.at(index) ?? lines * stride));
  let { compression } = page;
  if (compression === COMPRESSION.deflate || compression === COMPRESSION.oldDeflate) {
    // zlib, unlike utif2, bounds the output and verifies the checksum.
    stream = inflateSync(stream, { maxOutputLength: page.blockHeight * stride });
    compression = COMPRESSION.none;
  }
  let { length } = stream;
  if (compression === COMPRESSION.lzw) length = lzwLength(stream, 8, "tiff");
  if (compression === COMPRESSION.packBits) length = packBitsLength(stream);
  if (length < lines * stride) throw new Error("some of its pixels are missing");
  if (compression !== COMPRESSION.none && length > page.blockHeight * stride) throw new Error("it has too many pixels");
  return { stream, compression };
}

/** The samples as they are stored, pixel after pixel. */
function readSamples(file: DataFile, page: TiffPage, unpack: typeof decodeImage): Uint16Array {
  const { width, height, bits, samplesPerPixel, blockWidth, blockHeight } = page;
  const [planes, interleaved] = page.isPlanar ? [samplesPerPixel, 1] : [1, samplesPerPixel];
  const [across, down] = [Math.ceil(width / blockWidth), Math.ceil(height / blockHeight)];
  const stride = Math.ceil((blockWidth * interleaved * bits) / 8);
  const samples = new Uint16Array(height * width * samplesPerPixel);
  for (let index = 0; index < planes * down * across; index++) {
    const plane = Math.floor(index / (down * across));
    const [top, left] = [(Math.floor(index / across) % down) * blockHeight, (index % across) * blockWidth];
    const lines = Math.min(blockHeight, height - top);
    const { stream, compression } = checkedBlock(file, page, index, lines, stride);
    const block: IFD = {
      ...{ t256: [blockWidth], t257: [lines], t258: [bits], t259: [compression], t277: [interleaved] },
      ...{ t273: [BYTE_ORDER_BYTES], t279: [stream.length], t317: [page.predictor] },
      // Its types want the results to be there already, but it does nothing if they are.
    } as Partial<IFD> as IFD;
    unpack(Buffer.concat([file.bytes.subarray(0, BYTE_ORDER_BYTES), stream]), block);
    const { data } = block;
    const perLine = Math.min(blockWidth, width - left) * interleaved;
    for (let y = 0; y < lines; y++) {
      const to = ((top + y) * width + left) * samplesPerPixel + plane;
      for (let i = 0, bit = 0; i < perLine; i++, bit += bits) {
        const at = y * stride + Math.floor(bit / 8);
        samples[to + i * planes] =
          bits === 16 ? data[at] | (data[at + 1] << 8) : (data[at] >> (8 - bits - (bit % 8))) & ((1 << bits) - 1);
      }
    }
  }
  return samples;
}

function toRaster(stored: Uint16Array, page: TiffPage): Raster {
  const { width, height, bits, samplesPerPixel, photometric, alpha, colorMap } = page;
  const most = 2 ** bits - 1;
  if (samplesPerPixel === 1 && photometric !== "palette") {
    const samples = photometric === "whiteIsZero" ? stored.map((value) => most - value) : stored;
    return { height, width, channels: 1, samples, white: most };
  }
  if (samplesPerPixel === 3) return { height, width, channels: 3, samples: stored, white: most };

  // Programs widen a palette's 8 bits by 256 or by 257, and some not at all.
  const shift = colorMap.some((value) => value > 255) ? 8 : 0;
  const white = photometric === "palette" ? 255 : most;
  const colorOf = (at: number, channel: number) => {
    if (photometric === "palette") return colorMap[channel * (most + 1) + stored[at]] >> shift;
    return photometric === "whiteIsZero" ? most - stored[at] : stored[photometric === "rgb" ? at + channel : at];
  };
  const samples = new Uint16Array(4 * height * width);
  for (let at = 0, to = 0; at < stored.length; at += samplesPerPixel, to += 4) {
    const opacity = alpha ? Math.round((white * stored[at + samplesPerPixel - 1]) / most) : white;
    const showing = alpha === "premultiplied" ? white - opacity : 0;
    for (let channel = 0; channel < 3; channel++)
      samples[to + channel] = Math.min(colorOf(at, channel) + showing, white);
    samples[to + 3] = opacity + showing;
  }
  return { height, width, channels: 4, samples, white };
}

export async function decodeTiff(file: DataFile): Promise<Raster> {
  const { default: utif } = await import("utif2");
  try {
    const page = readTiffPage(file);
    return turnUpright(toRaster(readSamples(file, page, utif.decodeImage), page), file.bytes);
  } catch (cause) {
    if (cause instanceof SubspaceError) throw cause;
    throw damagedImage(file, cause instanceof RangeError ? "its tags do not fit its content" : messageOf(cause));
  }
}
