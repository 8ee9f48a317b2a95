import { node } from "../backend/node.js";

const TABLE = Int32Array.from({ length: 256 }, (_, byte) => {
  let remainder = byte;
  for (let bit = 0; bit < 8; bit++) remainder = (remainder >>> 1) ^ (remainder & 1 ? 0xedb88320 : 0);
  return remainder;
});

/** The CRC-32 of `bytes`, or of them appended to whatever gave `earlier`. */
export function crc32(bytes: Uint8Array, earlier = 0): number {
  // Node's is many times faster, but loading zlib takes longer than a short loop.
  if (node && bytes.length >= 2 ** 12) return node.getBuiltinModule("node:zlib").crc32(bytes, earlier);
  let crc = ~earlier;
  for (let i = 0; i < bytes.length; i++) crc = (crc >>> 8) ^ TABLE[(crc ^ bytes[i]) & 0xff];
  return ~crc >>> 0;
}
