import type { Gunzip, Inflate, Unzlib } from "../../../vendor/fflate.js";

/** Deflate expands about 1000 times at most, so a step of this size gives no more than 16 MiB. */
export const STEP_BYTES = 2 ** 14;
/** A sound stream gives output at least once in a stored block, which holds up to 64 KiB. */
export const MAX_IDLE_BYTES = 2 ** 17;

/**
 * Up to `size` bytes from the start of a compressed stream, or undefined if it is damaged. It stops there, whatever
 * the rest would expand to.
 */
export function inflateUpTo(
  Stream: typeof Gunzip | typeof Inflate | typeof Unzlib,
  compressed: Uint8Array,
  size: number,
): Uint8Array | undefined {
  const output = new Uint8Array(size);
  let filled = 0;
  let idle = 0;
  const stream = new Stream((chunk) => {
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
    return undefined;
  }
  return output.subarray(0, filled);
}
