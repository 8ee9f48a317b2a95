// Writers of small image files, from the formats' specifications.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { deflateSync, gzipSync } from "node:zlib";
import { scratchFolder } from "./processes.js";

export const bytesOf = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part, "latin1")));

const little = (size, value) => Array.from({ length: size }, (_, i) => (value >> (8 * i)) & 0xff);
const big = (size, value) => little(size, value).reverse();

/** A binary PGM file of these lines. */
export const pgm = (lines) => bytesOf(`P5\n${lines[0].length} ${lines.length}\n255\n`, lines.flat());

/** `lines` are bytes in the order of the file, and `table` is the palette or the masks. */
export function bmp({ width, height, bits, lines, table = [], compression = 0, headerBytes = 40 }) {
  const pixels = lines.flatMap((line) => [...line, ...Array(-line.length & 3).fill(0)]);
  const start = 54 + 4 * table.length;
  const head = [
    start + pixels.length,
    0,
    start,
    headerBytes,
    width,
    height,
    1 + (bits << 16),
    compression,
    0,
    0,
    0,
    0,
    0,
  ];
  return bytesOf("BM", ...[...head, ...table].map((value) => little(4, value)), pixels);
}

export function png({ width, height, depth = 8, colorType = 0, interlaced = 0, lines, palette, transparent }) {
  const chunk = (type, content) => {
    const body = bytesOf(type, content);
    // A gzip file ends with the same CRC-32.
    return bytesOf(big(4, content.length), body, gzipSync(body).subarray(-8, -4).reverse());
  };
  return bytesOf(
    "\x89PNG\r\n\x1a\n",
    chunk("IHDR", [...big(4, width), ...big(4, height), depth, colorType, 0, 0, interlaced]),
    palette ? chunk("PLTE", palette) : [],
    transparent ? chunk("tRNS", transparent) : [],
    chunk("IDAT", deflateSync(Buffer.from(lines.flatMap((line) => [0, ...line])))),
    chunk("IEND", []),
  );
}

/** The LZW codes of GIF and TIFF for some bytes, each with its width in bits. TIFF widens them one code early. */
function lzwCodes(bytes, literalBits, early) {
  const clear = 2 ** literalBits;
  const codes = [];
  let [table, width, run] = [new Map(), literalBits + 1, bytes[0]];
  const put = (code) => codes.push(code.toString(2).padStart(width, "0"));
  const widen = (size) => {
    if (clear + 2 + size + early > 2 ** width) width++;
  };
  put(clear);
  for (const byte of bytes.slice(1)) {
    const key = 256 * run + byte;
    if (table.has(key)) {
      run = table.get(key);
      continue;
    }
    put(run);
    table.set(key, clear + 2 + table.size);
    widen(table.size);
    run = byte;
    if (clear + 2 + table.size < 4094) continue;
    put(clear);
    [table, width] = [new Map(), literalBits + 1];
  }
  put(run);
  widen(table.size + 1);
  put(clear + 1);
  return codes;
}

const octets = (bits) => bits.match(/.{1,8}/g).map((octet) => octet.padEnd(8, "0"));
const reversed = (bits) => [...bits].reverse().join("");

/** `frames` hold lines of indices into `palette`, which has four colours. */
export function gif({ palette, frames, interlaced = false, transparent, local = false, at = [0, 0] }) {
  const size = [little(2, frames[0][0].length), little(2, frames[0].length)];
  const pass = (y) => (y % 8 === 0 ? 0 : y % 4 === 0 ? 1 : y % 2 === 0 ? 2 : 3);
  const frame = (lines) => {
    const stored = interlaced ? [0, 1, 2, 3].flatMap((n) => lines.filter((_, y) => pass(y) === n)) : lines;
    const data = octets(lzwCodes(stored.flat(), 2, 0).map(reversed).join("")).map((bits) =>
      Number.parseInt(reversed(bits), 2),
    );
    const blocks = data.flatMap((byte, i) => (i % 255 === 0 ? [Math.min(255, data.length - i), byte] : byte));
    const flags = (local ? 0x81 : 0) | (interlaced ? 0x40 : 0);
    return bytesOf(",", little(2, at[0]), little(2, at[1]), ...size, [flags], local ? palette : [], [2, ...blocks, 0]);
  };
  return bytesOf(
    "GIF89a",
    little(2, at[0] + frames[0][0].length),
    little(2, at[1] + frames[0].length),
    local ? [0, 0, 0] : [0x81, 0, 0, ...palette],
    transparent === undefined ? [] : [0x21, 0xf9, 4, 1, 0, 0, transparent, 0],
    ...frames.map(frame),
    ";",
  );
}

const TIFF_PACKERS = {
  1: (bytes) => bytes,
  5: (bytes) => octets(lzwCodes(bytes, 8, 1).join("")).map((bits) => Number.parseInt(bits, 2)),
  8: (bytes) => deflateSync(Buffer.from(bytes)),
  32773: (bytes) =>
    bytes.flatMap((byte, i) =>
      i % 2 ? [] : byte === bytes[i + 1] ? [255, byte] : i + 1 < bytes.length ? [1, byte, bytes[i + 1]] : [0, byte],
    ),
};

/** `blocks` are the samples of each strip or tile, or their bytes below 8 bits. Each of `pages` has more tags. */
export function tiff({ width, height, blocks, bits = 8, compression = 1, order = "II", tags = {}, pages = [{}] }) {
  const number = order === "II" ? little : big;
  const pack = TIFF_PACKERS[compression] ?? TIFF_PACKERS[1];
  const packed = blocks.map((samples) => pack(samples.flatMap((sample) => number(bits === 16 ? 2 : 1, sample))));
  const offsets = packed.map((_, i) => 8 + bytesOf(...packed.slice(0, i)).length);
  const [offsetsTag, countsTag] = tags[322] ? [324, 325] : [273, 279];
  const stated = { 256: width, 257: height, 258: Array(tags[277] ?? 1).fill(bits), 259: compression, 262: 1 };
  let body = bytesOf(...packed);
  const first = 8 + body.length;
  for (const [page, own] of pages.entries()) {
    const all = Object.entries({
      ...stated,
      [offsetsTag]: offsets,
      [countsTag]: packed.map(({ length }) => length),
      ...tags,
      ...own,
    });
    const outside = [];
    const end = 8 + body.length + 6 + 12 * all.length;
    const entries = all.flatMap(([tag, given]) => {
      const size = [offsetsTag, countsTag].includes(Number(tag)) ? 4 : 2;
      const values = [given].flat().flatMap((value) => number(size, value));
      const field = values.length > 4 ? number(4, end + outside.length) : [...values, 0, 0].slice(0, 4);
      if (values.length > 4) outside.push(...values);
      return [...number(2, Number(tag)), ...number(2, size / 2 + 2), ...number(4, values.length / size), ...field];
    });
    body = bytesOf(
      body,
      number(2, all.length),
      entries,
      number(4, page + 1 < pages.length ? end + outside.length : 0),
      outside,
    );
  }
  return bytesOf(order, number(2, 42), number(4, first), body);
}

export function withOrientation(jpeg, orientation, order) {
  const number = order === "II" ? little : big;
  const fields = [42, 8, 1, 0x112, 3, 1, orientation, 0, 0].map((value, i) =>
    number([2, 4, 2, 2, 2, 4, 2, 2, 4][i], value),
  );
  const exif = bytesOf("Exif\0\0", order, ...fields);
  return bytesOf(jpeg.subarray(0, 2), [0xff, 0xe1], big(2, exif.length + 2), exif, jpeg.subarray(2));
}

/** A scratch folder with these contents at these relative paths. */
export function folderOf(files) {
  const folder = scratchFolder();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
