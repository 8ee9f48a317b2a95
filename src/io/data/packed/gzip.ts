import { SubspaceError } from "../../../core/errors.js";
import { Gunzip } from "../../../vendor/fflate.js";
import { crc32 } from "../../crc32.js";
import { inChunks, joinBytes, viewOf } from "../bytes.js";
import { CHUNK_BYTES, type DataFile } from "../data-file.js";
import { isMostlyNumbers } from "../estimate.js";
import { checkExpansion, checkExpansionRatio, checkStreamedSize, countUnpacked } from "../limits.js";
import { LARGE_BYTES, type Probe, StreamedFile } from "../streamed-file.js";
import { MAX_IDLE_BYTES, STEP_BYTES } from "./inflate.js";

/** The checksum and the length, with which each member ends. */
const TRAILER_BYTES = 8;
/** How much of the compressed file an estimate rests on, and by how much it is understated for seeing only the start. */
const PROBED_BYTES = 2 ** 21;
const SAFETY_FACTOR = 0.6;

/**
 * What a gzip file holds, a part at a time, with the number of compressed bytes read so far. It may have several
 * members, as bgzip and `cat a.gz b.gz` write.
 */
function* inflateParts(file: DataFile): Generator<[part: Uint8Array, read: number]> {
  const parts: Uint8Array[] = [];
  /** The input up to `read`, from far enough back to hold the trailer of the last member. */
  let recent: Uint8Array = new Uint8Array();
  let [read, crc, idle] = [0, 0, 0];
  let intact = true;
  // fflate does not verify checksums.
  const endMember = (end: number) => {
    const at = recent.length - (read - end) - TRAILER_BYTES;
    intact &&= end > TRAILER_BYTES && at >= 0 && viewOf(recent).getUint32(at, true) === crc;
    crc = 0;
  };
  const stream = new Gunzip((part) => {
    if (part.length === 0) return;
    parts.push(part);
    crc = crc32(part, crc);
    idle = 0;
  });
  stream.onmember = endMember;

  function* push(step: Uint8Array, position: number, isLast: boolean): Generator<[Uint8Array, number]> {
    idle += step.length;
    try {
      stream.push(step, isLast);
    } catch {
      intact = false;
    }
    if (isLast) endMember(read);
    if (!intact || idle > MAX_IDLE_BYTES) {
      throw file.damaged("gzip file", "its compressed data does not match its checksum");
    }
    for (const part of parts.splice(0)) yield [part, position];
  }

  for (const chunk of file.chunks()) {
    recent = joinBytes([recent.subarray(-MAX_IDLE_BYTES), chunk]);
    read += chunk.length;
    for (let left = chunk.length; left > 0; left -= STEP_BYTES) {
      yield* push(recent.subarray(-left).subarray(0, STEP_BYTES), read - Math.max(0, left - STEP_BYTES), false);
    }
  }
  yield* push(new Uint8Array(), read, true);
}

/** The stated length cannot be trusted, so the expansion is watched as it happens. */
function* watched(file: DataFile): Generator<Uint8Array> {
  let [size, suspect] = [0, 0];
  for (const [part, read] of inflateParts(file)) {
    size += part.length;
    // A table of mostly zeros shrinks as much as a bomb does. It is held to the limit on values instead.
    if (!isMostlyNumbers(part.length, (at) => part[at])) suspect += part.length;
    checkExpansionRatio(file, Math.min(read, file.unpacking.stored), suspect);
    checkStreamedSize(file.name, size);
    yield part;
  }
}

/** It is inflated anew for each pass. */
class GunzippedFile extends StreamedFile {
  /** Shared with the copies that `with` makes. */
  private readonly checksum = { verified: false };

  constructor(
    private readonly packed: DataFile,
    start: Uint8Array,
  ) {
    const { notes, warnings, unpacking } = packed;
    super(packed.name, start, packed.options, { notes, warnings, unpacking });
  }

  override get size(): number {
    return Number.POSITIVE_INFINITY;
  }

  override *chunks(): Generator<Uint8Array> {
    yield* inChunks(watched(this.packed), CHUNK_BYTES);
    this.checksum.verified = true;
  }

  *probes(): Generator<Probe> {
    if (!Number.isFinite(this.packed.size)) return;
    for (const [part, read] of inflateParts(this.packed)) {
      yield [part, (SAFETY_FACTOR * this.packed.size) / read];
      if (read >= PROBED_BYTES) return;
    }
  }

  readAll(): Uint8Array {
    const parts: Uint8Array[] = [];
    let size = 0;
    for (const [part, read] of inflateParts(this.packed)) {
      parts.push(part);
      size += part.length;
      checkExpansion(this.packed, read, size);
    }
    countUnpacked(this.packed, size);
    return joinBytes(parts);
  }

  override errorAt(line: number, problem: string): SubspaceError {
    return this.findDamage() ?? super.errorAt(line, problem);
  }

  /** Damage garbles the rows long before the checksum is reached, and the user must not be told to correct those. */
  private findDamage(): SubspaceError | undefined {
    try {
      if (!this.checksum.verified) for (const _ of this.chunks());
      return undefined;
    } catch (error) {
      if (error instanceof SubspaceError) return error;
      throw error;
    }
  }
}

/** What a gzip file holds: in memory if that is little, and otherwise as a stream. */
export function gunzip(file: DataFile): DataFile {
  const parts: Uint8Array[] = [];
  let size = 0;
  for (const [part] of inflateParts(file)) {
    parts.push(part);
    size += part.length;
    if (size >= LARGE_BYTES) return new GunzippedFile(file, joinBytes(parts).slice(0, CHUNK_BYTES));
  }
  return file.holding(joinBytes(parts));
}
