// A large table is read from the disk in chunks, since its text can be several times the size of its numbers.
import { closeSync, openSync, readSync, statSync } from "node:fs";
import { CHUNK_BYTES, DataFile } from "./data/data-file.js";
import type { ReadOptions } from "./data/dataset.js";
import { recogniseFormat } from "./data/formats.js";
import { checkReadOptions } from "./data/read-options.js";
import { accessError, nameOf, readBytes } from "./files.js";
import { hasImageName } from "./images/decode.js";

const LARGE_BYTES = 2 ** 20;

function readChunk(path: string, descriptor: number, buffer: Uint8Array, position: number): Uint8Array {
  try {
    return buffer.subarray(0, readSync(descriptor, buffer, { position }));
  } catch (cause) {
    throw accessError("read", path, cause);
  }
}

/** Its `bytes` are only the first chunk. */
class FileOnDisk extends DataFile {
  constructor(
    path: string,
    options: ReadOptions,
    private readonly descriptor: number,
    private readonly length: number,
  ) {
    super(path, readChunk(path, descriptor, new Uint8Array(CHUNK_BYTES), 0), options);
  }

  override get size(): number {
    return this.length;
  }

  override *chunks(): Generator<Uint8Array> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let position = 0; position < this.length; ) {
      const chunk = readChunk(this.name, this.descriptor, buffer.subarray(0, this.length - position), position);
      if (chunk.length === 0) throw this.error("it became shorter while it was being read.");
      position += chunk.length;
      yield chunk;
    }
  }
}

function openIfLarge(path: string): { descriptor: number; size: number } | undefined {
  try {
    const { size } = statSync(path);
    return size < LARGE_BYTES ? undefined : { descriptor: openSync(path, "r"), size };
  } catch {
    // The usual way of reading reports why.
    return undefined;
  }
}

/** Lends `use` the file at a path, or standard input. */
export async function withDataFile<Result>(
  path: string,
  options: ReadOptions,
  use: (file: DataFile) => Promise<Result>,
): Promise<Result> {
  checkReadOptions(options);
  const opened = hasImageName(path) ? undefined : openIfLarge(path);
  try {
    const onDisk = opened && new FileOnDisk(path, options, opened.descriptor, opened.size);
    if (onDisk && "readsChunks" in recogniseFormat(onDisk)) return await use(onDisk);
    return await use(new DataFile(nameOf(path), await readBytes(path), options));
  } finally {
    if (opened) closeSync(opened.descriptor);
  }
}
