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
export function bmp({ width, height, bits, lines, table = [], compression = 0 }) {
  const pixels = lines.flatMap((line) => [...line, ...Array(-line.length & 3).fill(0)]);
  const start = 54 + 4 * table.length;
  const head = [start + pixels.length, 0, start, 40, width, height, 1 + (bits << 16), compression, 0, 0, 0, 0, 0];
  return bytesOf("BM", ...[...head, ...table].map((value) => little(4, value)), pixels);
}

export function png({ width, height, depth = 8, colorType = 0, interlaced = 0, lines, palette }) {
  const chunk = (type, content) => {
    const body = bytesOf(type, content);
    // A gzip file ends with the same CRC-32.
    return bytesOf(big(4, content.length), body, gzipSync(body).subarray(-8, -4).reverse());
  };
  return bytesOf(
    "\x89PNG\r\n\x1a\n",
    chunk("IHDR", [...big(4, width), ...big(4, height), depth, colorType, 0, 0, interlaced]),
    palette ? chunk("PLTE", palette) : [],
    chunk("IDAT", deflateSync(Buffer.from(lines.flatMap((line) => [0, ...line])))),
    chunk("IEND", []),
  );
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
