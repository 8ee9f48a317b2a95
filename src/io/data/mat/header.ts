export const HEADER_BYTES = 128;

/** The header ends with "MI" as a 16-bit number, which a little-endian machine stores as "IM". */
export function isLittleEndian(bytes: Uint8Array): boolean {
  return bytes[126] === "I".charCodeAt(0);
}

/** 1 for level 5 (which -v6 and -v7 write), 2 for v7.3, and undefined without a MAT-file header. */
export function matVersion(bytes: Uint8Array): number | undefined {
  const mark = String.fromCharCode(...bytes.subarray(126, HEADER_BYTES));
  if (mark !== "IM" && mark !== "MI") return undefined;
  const [major, minor] = isLittleEndian(bytes) ? [bytes[125], bytes[124]] : [bytes[124], bytes[125]];
  return minor === 0 ? major : undefined;
}

/** Level 4 has no signature. It opens with five integers: type, rows, columns, complex or not, and name length. */
export function isLevel4(bytes: Uint8Array): boolean {
  if (bytes.length < 20) return false;
  const view = new DataView(bytes.buffer, bytes.byteOffset);
  return [true, false].some((littleEndian) => {
    const [type, complex, nameLength] = [0, 12, 16].map((offset) => view.getUint32(offset, littleEndian));
    return type < 5000 && complex <= 1 && nameLength > 1 && nameLength <= 64 && bytes[19 + nameLength] === 0;
  });
}
