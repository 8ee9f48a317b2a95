import { Unzlib } from "fflate";
import type { DataFile } from "../data-file.js";
import { checkInflatedSize } from "../limits.js";
import { damaged } from "./elements.js";

/** Deflate expands about 1000 times at most, so a step of this size gives no more than 16 MiB. */
const STEP_BYTES = 2 ** 14;
/** A sound stream gives output at least once in a stored block, which holds up to 64 KiB. */
const MAX_IDLE_BYTES = 2 ** 17;

/** Up to `size` bytes from the start of a zlib stream. It stops there, whatever the rest would expand to. */
export function inflateStart(file: DataFile, compressed: Uint8Array, size: number): Uint8Array {
  const output = new Uint8Array(size);
  let filled = 0;
  let idle = 0;
  const stream = new Unzlib((chunk) => {
    const part = chunk.subarray(0, size - filled);
    output.set(part, filled);
    filled += part.length;
    if (part.length > 0) idle = 0;
  });
  const step = Math.min(size, STEP_BYTES);
  try {
    for (let at = 0; at < compressed.length && filled < size && idle < MAX_IDLE_BYTES; at += step) {
      idle += step;
      stream.push(compressed.subarray(at, at + step), at + step >= compressed.length);
    }
  } catch {
    throw damaged(file, "its compressed data cannot be unpacked");
  }
  return output.subarray(0, filled);
}

/** A whole zlib stream, which must expand to exactly `size` bytes. */
export function inflateAll(file: DataFile, compressed: Uint8Array, size: number): Uint8Array {
  checkInflatedSize(file, compressed.length, size);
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
  for (let i = 0; i < bytes.length; i++) {
    low = (low + bytes[i]) % modulus;
    high = (high + low) % modulus;
  }
  return high * 2 ** 16 + low;
}
