// The HDF5 library loops for ever on a global heap, where texts are kept, in which an object has no length.
import { hasSignature, viewOf } from "../bytes.js";

const SIGNATURE = "GCOL\x01\0\0\0";
/** Of the heap, and of each object in it. Both have their size at byte 8. */
const HEADER_BYTES = 16;

function isSoundHeap(view: DataView, start: number): boolean {
  const end = start + view.getUint32(start + 8, true);
  if (end > view.byteLength) return false;
  for (let at = start + HEADER_BYTES; at + HEADER_BYTES <= end; ) {
    const size = view.getUint32(at + 8, true);
    // Object 0 is the free space, whose size includes its header.
    const length = view.getUint16(at, true) === 0 ? size : HEADER_BYTES + 8 * Math.ceil(size / 8);
    at += length;
    if (length === 0 || at > end) return false;
  }
  return true;
}

export function hasSoundHeaps(bytes: Uint8Array): boolean {
  const view = viewOf(bytes);
  const next = (from: number) => bytes.indexOf(SIGNATURE.charCodeAt(0), from);
  for (let at = next(0); at >= 0 && at + HEADER_BYTES <= bytes.length; at = next(at + 1)) {
    const isHeap = bytes[at + 1] === SIGNATURE.charCodeAt(1) && hasSignature(bytes, SIGNATURE, at);
    if (isHeap && !isSoundHeap(view, at)) return false;
  }
  return true;
}
