import { Gunzip } from "../../../vendor/fflate.js";
import { crc32 } from "../../crc32.js";
import { joinBytes, viewOf } from "../bytes.js";
import type { DataFile } from "../data-file.js";
import { checkExpansion, countUnpacked } from "../limits.js";
import { MAX_IDLE_BYTES, STEP_BYTES } from "./inflate.js";

/** The checksum and the length, with which each member ends. */
const TRAILER_BYTES = 8;

/** What a gzip file holds. It may have several members, as bgzip and `cat a.gz b.gz` write. */
export function gunzip(file: DataFile): DataFile {
  const { bytes } = file;
  const chunks: Uint8Array[] = [];
  let [size, crc, idle] = [0, 0, 0];
  let intact = true;
  // fflate does not verify checksums.
  const endMember = (end: number) => {
    intact &&= end > TRAILER_BYTES && viewOf(bytes).getUint32(end - TRAILER_BYTES, true) === crc;
    crc = 0;
  };
  const stream = new Gunzip((chunk) => {
    chunks.push(chunk);
    size += chunk.length;
    crc = crc32(chunk, crc);
    if (chunk.length > 0) idle = 0;
  });
  stream.onmember = endMember;

  for (let at = 0; at < bytes.length && intact; at += STEP_BYTES) {
    const end = Math.min(at + STEP_BYTES, bytes.length);
    idle += STEP_BYTES;
    try {
      stream.push(bytes.subarray(at, end), end === bytes.length);
    } catch {
      intact = false;
    }
    intact &&= idle <= MAX_IDLE_BYTES;
    // The stated length cannot be trusted, so the expansion is watched as it happens.
    checkExpansion(file, end, size);
  }
  endMember(bytes.length);
  if (!intact) throw file.damaged("gzip file", "its compressed data does not match its checksum");
  countUnpacked(file, size);
  return file.holding(joinBytes(chunks));
}
