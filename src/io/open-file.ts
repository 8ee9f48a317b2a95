// A large table or array is read from the disk in chunks, since its text can be several times the size of its numbers.
import { type ByteSource, readWhole } from "./byte-source.js";
import { CHUNK_BYTES, DataFile } from "./data/data-file.js";
import type { ReadOptions } from "./data/dataset.js";
import { readied } from "./data/formats.js";
import { checkReadOptions } from "./data/read-options.js";
import { LARGE_BYTES, type Probe, probeEvenly, StreamedFile } from "./data/streamed-file.js";
import { nameOf, withSource } from "./files.js";
import { hasImageName, hasImageSignature } from "./images/decode.js";

class FileOnDisk extends StreamedFile {
  constructor(
    name: string,
    options: ReadOptions,
    private readonly source: ByteSource,
  ) {
    const unpacking = { stored: source.size, total: 0 };
    super(name, source.read(new Uint8Array(CHUNK_BYTES), 0), options, { unpacking });
  }

  override get size(): number {
    return this.source.size;
  }

  override *chunks(): Generator<Uint8Array> {
    const buffer = new Uint8Array(CHUNK_BYTES);
    for (let at = 0; at < this.size; at += CHUNK_BYTES) yield this.source.read(buffer.subarray(0, this.size - at), at);
  }

  probes(): Iterable<Probe> {
    return probeEvenly(this.size, (position, length) => this.source.read(new Uint8Array(length), position));
  }

  readAll(): Uint8Array {
    return readWhole(this.source, this.name);
  }
}

function fileFrom(source: ByteSource, name: string, options: ReadOptions): DataFile {
  if (source.size >= LARGE_BYTES && !hasImageName(name)) {
    const file = new FileOnDisk(name, options, source);
    if (!hasImageSignature(file.bytes)) return readied(file);
  }
  return new DataFile(name, readWhole(source, name), options);
}

/** Calls `use` with the file at a path, or standard input. */
export async function withDataFile<Result>(
  path: string,
  options: ReadOptions,
  use: (file: DataFile) => Promise<Result>,
): Promise<Result> {
  checkReadOptions(options);
  return withSource(path, (source) => use(fileFrom(source, nameOf(path), options)));
}
