// PGM and PPM: P2 and P3 hold numerals, and P5 and P6 big-endian samples of one or two bytes.
import type { DataFile } from "../data/data-file.js";
import { checkImageSize, damagedImage, type Raster, textOf } from "./raster.js";

const [ZERO, NINE, HASH, LF, CR, TAB, SPACE] = [..."09#\n\r\t "].map((character) => character.charCodeAt(0));
const isSpace = (byte: number) => byte === SPACE || (byte >= TAB && byte <= CR);

class Numerals {
  /** Past the signature. */
  at = 2;

  constructor(private readonly file: DataFile) {}

  next(): number {
    const { bytes } = this.file;
    for (this.skipComment(); isSpace(bytes[this.at]); this.skipComment()) this.at++;
    const start = this.at;
    let value = 0;
    while (bytes[this.at] >= ZERO && bytes[this.at] <= NINE) value = 10 * value + bytes[this.at++] - ZERO;
    if (this.at === start) throw damagedImage(this.file, `there is no number at byte ${start}`);
    return value;
  }

  skipComment(): void {
    const { bytes } = this.file;
    if (bytes[this.at] !== HASH) return;
    while (this.at < bytes.length && bytes[this.at] !== LF && bytes[this.at] !== CR) this.at++;
  }
}

/** A function that gives each sample in turn, once it is sure that the file has room for them all. */
function openSamples(file: DataFile, numerals: Numerals, length: number, white: number): () => number {
  const { bytes } = file;
  const isText = "23".includes(textOf(bytes, 1, 2));
  numerals.skipComment();
  let at = numerals.at + 1;
  const needed = isText ? 2 * length - 1 : white > 255 ? 2 * length : length;
  if (bytes.length - at < needed) throw damagedImage(file, "some of its pixels are missing");
  if (isText) return () => numerals.next();
  // One byte ends the header, but some Windows programs write two.
  if (bytes[at - 1] === CR && bytes[at] === LF && bytes.length - at > needed) at++;
  return white > 255 ? () => 256 * bytes[at++] + bytes[at++] : () => bytes[at++];
}

export function decodeNetpbm(file: DataFile): Raster {
  const channels = "25".includes(textOf(file.bytes, 1, 2)) ? 1 : 3;
  const numerals = new Numerals(file);
  const [width, height, white] = [numerals.next(), numerals.next(), numerals.next()];
  checkImageSize(file, height, width);
  if (white < 1 || white > 0xffff) throw damagedImage(file, `it states ${white} as its largest value`);

  const length = height * width * channels;
  const nextSample = openSamples(file, numerals, length, white);
  const samples = white > 255 ? new Uint16Array(length) : new Uint8Array(length);
  for (let i = 0; i < length; i++) {
    const sample = nextSample();
    if (sample > white) throw damagedImage(file, `it holds ${sample}, but states ${white} as its largest value`);
    samples[i] = sample;
  }
  return { height, width, channels, samples, white };
}
