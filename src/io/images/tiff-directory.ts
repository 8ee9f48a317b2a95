// The directories of tags that TIFF files and EXIF blocks are made of.
import { textOf, viewOf } from "./raster.js";

const ENTRY_BYTES = 12;
/** By a tag's type: BYTE, SHORT and LONG. */
const VALUE_BYTES: Readonly<Record<number, number | undefined>> = { 1: 1, 3: 2, 4: 4 };

/** Gives the whole numbers of a tag, or none if it is absent. */
export type Directory = (tag: number) => number[];

/** `bytes` start at the byte-order mark. What points outside them is a RangeError. */
export function* directoriesOf(bytes: Uint8Array): Generator<Directory> {
  const view = viewOf(bytes);
  const littleEndian = textOf(bytes, 0, 2) === "II";
  const read = (size: number, at: number) =>
    size === 1 ? view.getUint8(at) : size === 2 ? view.getUint16(at, littleEndian) : view.getUint32(at, littleEndian);
  const valuesAt = (entry: number) => {
    const [size, length] = [VALUE_BYTES[read(2, entry + 2)], read(4, entry + 4)];
    if (size === undefined || size * length > bytes.length) throw new RangeError("a tag cannot be read");
    const start = size * length <= 4 ? entry + 8 : read(4, entry + 8);
    return Array.from({ length }, (_, i) => read(size, start + i * size));
  };
  const seen = new Set([0]);
  for (let at = read(4, 4); !seen.has(at); at = read(4, at + 2 + read(2, at) * ENTRY_BYTES)) {
    seen.add(at);
    const [first, end] = [at + 2, at + 2 + read(2, at) * ENTRY_BYTES];
    yield (tag) => {
      for (let entry = first; entry < end; entry += ENTRY_BYTES) if (read(2, entry) === tag) return valuesAt(entry);
      return [];
    };
  }
}
