import { Unzlib } from "../../../vendor/fflate.js";
import type { DataFile } from "../data-file.js";
import { checkExpansion, countUnpacked } from "../limits.js";
import { inflateUpTo } from "../packed/inflate.js";
import { damaged } from "./elements.js";

/** Up to `size` bytes from the start of a zlib stream. */
export function inflateStart(file: DataFile, compressed: Uint8Array, size: number): Uint8Array {
  const output = inflateUpTo(Unzlib, compressed, size);
  if (!output) throw damaged(file, "its compressed data cannot be unpacked");
  return output;
}

/** A whole zlib stream, which must expand to exactly `size` bytes. */
export function inflateAll(file: DataFile, compressed: Uint8Array, size: number): Uint8Array {
  checkExpansion(file, compressed.length, size);
  countUnpacked(file, size);
  const output = inflateStart(file, compressed, size);
  // fflate does not verify the checksum, and damaged data often unpacks to wrong numbers without any error.
  const stated = compressed.subarray(-4).reduce((sum, byte) => sum * 256 + byte, 0);
  if (output.length !== size || adler32(output) !== stated)
    throw damaged(file, "its compressed data fails its checksum");
  return output;
}

function adler32(bytes: Uint8Array): number {
  const modulus = 65521;
  let low = 1;
  let high = 0;
  // The sums stay small integers for this many bytes, so the costly remainder can wait.
  const run = 2048;
  for (let start = 0; start < bytes.length; start += run) {
    for (let i = start, end = Math.min(start + run, bytes.length); i < end; i++) {
      low += bytes[i];
      high += low;
    }
    low %= modulus;
    high %= modulus;
  }
  return high * 2 ** 16 + low;
}
