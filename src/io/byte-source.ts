// Content that can be read at any position, and more than once, without being held in memory.
import { randomUUID } from "node:crypto";
import { closeSync, fstatSync, openSync, readSync, unlinkSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { checkHeldSize, checkStreamedSize } from "./data/limits.js";

/** A stream is gathered in blocks of this size, and one that ends within the first never touches the disk. */
const BLOCK_BYTES = 2 ** 22;
/** Node reads less than 2 GiB at once. */
const MOST_BYTES_AT_ONCE = 2 ** 30;

export interface ByteSource {
  readonly size: number;
  /** Fills `buffer`, which must not reach past the end, and returns it. */
  read(buffer: Uint8Array, position: number): Uint8Array;
  close(): void;
}

function readFully(descriptor: number, buffer: Uint8Array, position: number): Uint8Array {
  for (let filled = 0; filled < buffer.length; ) {
    const part = buffer.subarray(filled, filled + MOST_BYTES_AT_ONCE);
    const length = readSync(descriptor, part, { position: position + filled });
    if (length === 0) throw new Error("it became shorter while it was being read");
    filled += length;
  }
  return buffer;
}

export function openOnDisk(file: string | URL): ByteSource {
  const descriptor = openSync(file, "r");
  return {
    size: fstatSync(descriptor).size,
    read: (buffer, position) => readFully(descriptor, buffer, position),
    close: () => closeSync(descriptor),
  };
}

export function readWhole(source: ByteSource, name: string): Uint8Array {
  if (source.size > BLOCK_BYTES) checkHeldSize(name, source.size);
  return source.read(new Uint8Array(source.size), 0);
}

/** A temporary file that has no name, so that it goes with the process however that ends. */
function openUnnamed(): number {
  const path = join(tmpdir(), `subspace-${randomUUID()}`);
  const descriptor = openSync(path, "wx+", 0o600);
  unlinkSync(path);
  return descriptor;
}

/** Keeps a stream in a temporary file, and in memory from where there is no room for that. */
export async function spool(stream: AsyncIterable<Uint8Array>, name: string): Promise<ByteSource> {
  let descriptor: number | undefined;
  let [size, onDisk] = [0, 0];
  /** What follows the part on disk. */
  const blocks = [new Uint8Array(BLOCK_BYTES)];

  const movedToDisk = () => {
    try {
      descriptor ??= openUnnamed();
      writeFileSync(descriptor, blocks[0]);
      onDisk += BLOCK_BYTES;
      return true;
    } catch {
      return false;
    }
  };
  const append = (chunk: Uint8Array) => {
    for (let at = 0; at < chunk.length; ) {
      const part = chunk.subarray(at, at + BLOCK_BYTES - (size % BLOCK_BYTES));
      blocks[blocks.length - 1].set(part, size % BLOCK_BYTES);
      at += part.length;
      size += part.length;
      if (size % BLOCK_BYTES > 0 || (blocks.length === 1 && movedToDisk())) continue;
      checkHeldSize(`${name}, for which ${tmpdir()} has no room`, size - onDisk);
      blocks.push(new Uint8Array(BLOCK_BYTES));
    }
    checkStreamedSize(name, size);
  };
  const read = (buffer: Uint8Array, position: number) => {
    const stored = buffer.subarray(0, Math.max(0, onDisk - position));
    if (descriptor !== undefined) readFully(descriptor, stored, position);
    for (let filled = stored.length; filled < buffer.length; ) {
      const at = position + filled - onDisk;
      const part = blocks[Math.floor(at / BLOCK_BYTES)].subarray(at % BLOCK_BYTES).subarray(0, buffer.length - filled);
      buffer.set(part, filled);
      filled += part.length;
    }
    return buffer;
  };
  const close = () => {
    if (descriptor !== undefined) closeSync(descriptor);
  };

  try {
    for await (const chunk of stream) append(chunk);
  } catch (error) {
    close();
    throw error;
  }
  return { size, read, close };
}
