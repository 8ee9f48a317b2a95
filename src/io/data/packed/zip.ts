// fflate's own unzip trusts the stated sizes and verifies no checksum, so the directory is read here.

import { TextDecoder } from "../../../backend/globals.js";
import { show } from "../../../core/errors.js";
import { Inflate } from "../../../vendor/fflate.js";
import { crc32 } from "../../crc32.js";
import { hasSignature, viewOf } from "../bytes.js";
import { type DataFile, listSome } from "../data-file.js";
import { checkExpansion, countUnpacked } from "../limits.js";
import { inflateUpTo } from "./inflate.js";

const END_BYTES = 22;
const LOCATOR_BYTES = 20;
const RECORD_BYTES = 46;
const LOCAL_BYTES = 30;
const MAX_COMMENT_BYTES = 0xffff;
const MAX_ENTRIES = 2 ** 16;
/** A 32-bit field with this value has its real one in the Zip64 extra field. */
const OVERFLOW = 0xffffffff;
const ZIP64_FIELD = 1;
const STORED = 0;
const DEFLATED = 8;
const ENCRYPTED_FLAG = 1;

export interface ZipEntry {
  readonly name: string;
  /** Up to `length` bytes from its start, unverified. */
  peek(length: number): Uint8Array;
  unpack(): Uint8Array;
}

const damaged = (file: DataFile, symptom: string) => file.damaged("zip archive", symptom);

function numberAt(file: DataFile, offset: number, width: 2 | 4 | 8): number {
  if (offset < 0 || offset + width > file.bytes.length) throw damaged(file, "its directory points outside it");
  const view = viewOf(file.bytes);
  if (width === 8) return Number(view.getBigUint64(offset, true));
  return width === 4 ? view.getUint32(offset, true) : view.getUint16(offset, true);
}

function findDirectory(file: DataFile): { start: number; entries: number } {
  const { bytes } = file;
  const last = bytes.length - END_BYTES;
  for (let end = last; end >= Math.max(0, last - MAX_COMMENT_BYTES); end--) {
    if (!hasSignature(bytes, "PK\x05\x06", end)) continue;
    if (!hasSignature(bytes, "PK\x06\x07", end - LOCATOR_BYTES)) {
      return { start: numberAt(file, end + 16, 4), entries: numberAt(file, end + 10, 2) };
    }
    const end64 = numberAt(file, end - LOCATOR_BYTES + 8, 8);
    return { start: numberAt(file, end64 + 48, 8), entries: numberAt(file, end64 + 32, 8) };
  }
  throw damaged(file, "its directory is missing");
}

/** Replaces each value that overflowed with the next one in the Zip64 field, which lies between `start` and `end`. */
function widen(file: DataFile, values: number[], start: number, end: number): number[] {
  for (let at = start; at + 4 <= end; at += 4 + numberAt(file, at + 2, 2)) {
    if (numberAt(file, at, 2) !== ZIP64_FIELD) continue;
    let taken = 0;
    return values.map((value) => (value === OVERFLOW ? numberAt(file, at + 4 + 8 * taken++, 8) : value));
  }
  return values;
}

/** The entry whose directory record is at `at`, and the place of the next record. */
function readRecord(file: DataFile, at: number): [ZipEntry, number] {
  if (!hasSignature(file.bytes, "PK\x01\x02", at)) throw damaged(file, "its directory is incomplete");
  const [flags, method, nameBytes, extraBytes, commentBytes] = [8, 10, 28, 30, 32].map((to) =>
    numberAt(file, at + to, 2),
  );
  const [crc, ...stated] = [16, 24, 20, 42].map((to) => numberAt(file, at + to, 4));
  const extra = at + RECORD_BYTES + nameBytes;
  const name = new TextDecoder().decode(file.bytes.subarray(at + RECORD_BYTES, extra));
  const [size, packedSize, local] = widen(file, stated, extra, extra + extraBytes);

  const peek = (length: number) => {
    if (flags & ENCRYPTED_FLAG || (method !== STORED && method !== DEFLATED)) {
      throw file.error(`${show(name)} in it is encrypted, or not compressed with Deflate. Unpack it first.`);
    }
    const nameStart = local + LOCAL_BYTES;
    const start = nameStart + numberAt(file, local + 26, 2) + numberAt(file, local + 28, 2);
    // No checksum covers the name, but it is stored twice.
    const sameName = new TextDecoder().decode(file.bytes.subarray(nameStart, nameStart + nameBytes)) === name;
    const packed = file.bytes.subarray(start, start + packedSize);
    const content = method === STORED ? packed.subarray(0, length) : inflateUpTo(Inflate, packed, length);
    if (!content || !sameName) throw damaged(file, `${show(name)} cannot be unpacked`);
    return content;
  };
  const unpack = () => {
    if (method !== STORED) checkExpansion(file, packedSize, size);
    countUnpacked(file, size);
    const content = peek(size);
    if (content.length !== size || crc32(content) !== crc) throw damaged(file, `${show(name)} fails its checksum`);
    return content;
  };
  return [{ name, peek, unpack }, extra + extraBytes + commentBytes];
}

/** The files in an archive, without its folders and the hidden files that macOS adds. */
export function listZip(file: DataFile): ZipEntry[] {
  const { start, entries } = findDirectory(file);
  if (entries > MAX_ENTRIES) throw file.error(`it holds more files than the limit of ${MAX_ENTRIES}.`);
  const found: ZipEntry[] = [];
  let at = start;
  while (found.length < entries) {
    const [entry, next] = readRecord(file, at);
    found.push(entry);
    at = next;
  }
  if (hasSignature(file.bytes, "PK\x01\x02", at)) throw damaged(file, "its directory is longer than it states");
  return found.filter(({ name }) => !/\/$|^__MACOSX\/|(^|\/)\.DS_Store$/.test(name));
}

/** What an archive of a single file holds. */
export function unzipOnlyFile(file: DataFile): DataFile {
  const entries = listZip(file);
  if (entries.length === 1) return file.holding(entries[0].unpack());
  const names = listSome(entries.map(({ name }) => show(name)));
  throw file.error(
    `it is a zip archive of ${entries.length} files (${names}). Unpack it, and name one file or folder.`,
  );
}
