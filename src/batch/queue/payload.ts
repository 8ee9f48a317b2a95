// Plain data with typed arrays, as bytes: the length of a JSON text, that text, then the arrays as they lie in memory.
import { createHash } from "node:crypto";
import { setImmediate as turn } from "node:timers/promises";
import { isFloat64Array, isUint32Array } from "../../backend/protocol.js";

/** Far below the 512 MB of a Redis value, and a few milliseconds of work for either side. */
export const CHUNK_BYTES = 2 ** 22;
const ALIGNMENT = 64;
const LENGTH_BYTES = 4;

export interface PayloadId {
  /** SHA-256, in hexadecimal. */
  readonly hash: string;
  readonly bytes: number;
}

export interface Payload {
  readonly id: PayloadId;
  chunk(index: number): Buffer;
}

interface Piece {
  readonly at: number;
  readonly view: ArrayBufferView;
}

const aligned = (bytes: number) => Math.ceil(bytes / ALIGNMENT) * ALIGNMENT;
export const chunkCount = (bytes: number) => Math.ceil(bytes / CHUNK_BYTES);

function layOut(value: unknown): { pieces: Piece[]; bytes: number } {
  const arrays: Piece[] = [];
  let end = 0;
  const json = JSON.stringify(value, (_, part) => {
    // JSON has no way to write these.
    if (Object.is(part, -0)) return { $: "number", text: "-0" };
    if (typeof part === "number" && !Number.isFinite(part)) return { $: "number", text: String(part) };
    if (!ArrayBuffer.isView(part)) return part;
    if (!isFloat64Array(part) && !isUint32Array(part)) return Array.from(part as Uint8Array);
    const at = end;
    arrays.push({ at, view: part });
    end = aligned(at + part.byteLength);
    return { $: isFloat64Array(part) ? "f64" : "u32", at, length: part.length };
  });
  const head = Buffer.from(" ".repeat(LENGTH_BYTES) + json);
  head.writeUInt32LE(head.length - LENGTH_BYTES);
  const body = aligned(head.length);
  return {
    pieces: [{ at: 0, view: head }, ...arrays.map(({ at, view }) => ({ at: body + at, view }))],
    bytes: body + end,
  };
}

/** The arrays are not copied, and must stay as they are while the payload is in use. */
export async function pack(value: unknown): Promise<Payload> {
  const { pieces, bytes } = layOut(value);
  const chunk = (index: number) => {
    const start = index * CHUNK_BYTES;
    const filled = Buffer.alloc(Math.min(CHUNK_BYTES, bytes - start));
    for (const { at, view } of pieces) {
      const [from, to] = [Math.max(at, start), Math.min(at + view.byteLength, start + filled.length)];
      if (from < to) filled.set(new Uint8Array(view.buffer, view.byteOffset + from - at, to - from), from - start);
    }
    return filled;
  };
  const hash = createHash("sha256");
  for (let index = 0; index < chunkCount(bytes); index++) {
    if (index > 0) await turn();
    hash.update(chunk(index));
  }
  return { id: { hash: hash.digest("hex"), bytes }, chunk };
}

/** Its arrays are views of the buffer. It throws on bytes that are no payload. */
export function unpack(buffer: ArrayBufferLike): unknown {
  const length = new DataView(buffer).getUint32(0, true);
  const body = aligned(LENGTH_BYTES + length);
  return JSON.parse(Buffer.from(buffer, LENGTH_BYTES, length).toString(), (_, part) => {
    if (part?.$ === "number") return Number(part.text);
    if (part?.$ === "f64") return new Float64Array(buffer, body + part.at, part.length);
    return part?.$ === "u32" ? new Uint32Array(buffer, body + part.at, part.length) : part;
  });
}
