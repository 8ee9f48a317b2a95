export function joinBytes(parts: readonly Uint8Array[]): Uint8Array {
  const whole = new Uint8Array(parts.reduce((total, part) => total + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** The same bytes in chunks of one size, but for the last. Each chunk overwrites the one before. */
export function* inChunks(parts: Iterable<Uint8Array>, size: number, skipped = 0): Generator<Uint8Array> {
  const chunk = new Uint8Array(size);
  let [filled, at] = [0, skipped];
  for (const part of parts) {
    while (at < part.length) {
      const taken = part.subarray(at, at + size - filled);
      chunk.set(taken, filled);
      at += taken.length;
      filled = (filled + taken.length) % size;
      if (filled === 0) yield chunk;
    }
    at -= part.length;
  }
  if (filled > 0) yield chunk.subarray(0, filled);
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}

/** Whether the bytes at `offset` are the character codes of `signature`. */
export function hasSignature(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, at) => bytes[offset + at] === character.charCodeAt(0));
}
