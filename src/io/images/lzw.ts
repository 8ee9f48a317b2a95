// omggif and utif2 trust their LZW codes: a wrong one can hang them, and too few leave black pixels.

const MAX_CODE_BITS = 12;

/** How many bytes a stream unpacks to. TIFF packs its codes from the high bit, and widens them one code early. */
export function lzwLength(stream: Uint8Array, literalBits: number, dialect: "gif" | "tiff"): number {
  const isTiff = dialect === "tiff";
  const clear = 2 ** literalBits;
  const lengths = new Uint16Array(2 ** MAX_CODE_BITS).fill(1, 0, clear);
  let [total, previous, next, width] = [0, 0, clear + 2, literalBits + 1];
  for (let bit = 0; bit + width <= 8 * stream.length; ) {
    const at = Math.floor(bit / 8);
    const window = isTiff
      ? ((stream[at] << 16) | (stream[at + 1] << 8) | stream[at + 2]) >> (24 - width - (bit % 8))
      : (stream[at] | (stream[at + 1] << 8) | (stream[at + 2] << 16)) >> (bit % 8);
    const code = window & ((1 << width) - 1);
    if (isTiff && bit === 0 && code !== clear) throw new Error("its compressed pixels do not begin as LZW does");
    bit += width;
    if (code === clear + 1) break;
    if (code === clear) {
      [previous, next, width] = [0, clear + 2, literalBits + 1];
      continue;
    }
    if (previous > 0 && next < lengths.length) lengths[next++] = previous + 1;
    if (code >= next) throw new Error("its compressed pixels hold a code that is not defined");
    if (next + Number(isTiff) >= 1 << width && width < MAX_CODE_BITS) width++;
    previous = lengths[code];
    total += previous;
  }
  return total;
}
