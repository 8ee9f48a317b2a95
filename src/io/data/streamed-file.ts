import { DataFile } from "./data-file.js";

/** Smaller content is simply held in memory. */
export const LARGE_BYTES = 2 ** 20;

const PROBES = 64;
const PROBE_BYTES = 2 ** 13;
/** What is made of the probes is understated, so that a file near the limit is tried. */
const SAFETY_FACTOR = 0.9;

/** A stretch of a file. The whole is at least `scale` times this stretch and those before it. */
export type Probe = readonly [bytes: Uint8Array, scale: number];

/** Stretches from all over a large file. */
export function* probeEvenly(size: number, read: (position: number, length: number) => Uint8Array): Generator<Probe> {
  for (let probe = 0; probe < PROBES; probe++) {
    yield [
      read(Math.floor((probe * size) / PROBES), PROBE_BYTES),
      (SAFETY_FACTOR * size) / ((probe + 1) * PROBE_BYTES),
    ];
  }
}

/** A file whose `bytes` are only its start. Its `size` is Infinity where only reading all of it would tell. */
export abstract class StreamedFile extends DataFile {
  abstract probes(): Iterable<Probe>;
  abstract readAll(): Uint8Array;
}

/** The same file with all of its content in `bytes`. */
export function loaded(file: DataFile): DataFile {
  return file instanceof StreamedFile ? new DataFile(file.name, file.readAll(), file.options, file) : file;
}
