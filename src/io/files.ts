import { randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { mkdir, open, readdir, readFile, realpath, rename, rm, stat, writeFile } from "node:fs/promises";
import { basename, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { hasTag } from "../backend/protocol.js";
import { messageOf, SubspaceError, show } from "../core/errors.js";
import { type ByteSource, openOnDisk, readWhole, spool } from "./byte-source.js";

export const STANDARD_INPUT = "-";

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: "there is no such file or folder",
  EISDIR: "it is a folder",
  ENOTDIR: "part of the path is not a folder",
  EACCES: "permission is denied",
  // What Windows says of a file that is open in a spreadsheet, say.
  EPERM: "permission is denied, or another program has it open",
  EBUSY: "another program is using it",
  ENOSPC: "the disk is full",
  ERR_FS_FILE_TOO_LARGE: "it is larger than 2 GB",
};

// Not by `instanceof`, since jsdom has a URL class of its own.
const isUrl = (value: unknown): value is URL => hasTag(value, "URL");

export function pathOf(file: string | URL): string {
  return isUrl(file) ? fileURLToPath(file) : file;
}

/** `caller` is the public function that was given the path. */
export function checkPath(path: unknown, caller: string): string {
  if (typeof path === "string" || isUrl(path)) return pathOf(path);
  throw new SubspaceError("INVALID_INPUT", `${caller} takes a path or a file URL, not ${show(path)}.`);
}

export function accessError(action: string, file: string | URL, cause: unknown): SubspaceError {
  const code = String(Object(cause).code);
  return new SubspaceError("FILE_ACCESS", `Cannot ${action} ${file}: ${REASONS[code] ?? messageOf(cause)}.`, { cause });
}

/** What messages call a file that is read. */
export const nameOf = (path: string) => (path === STANDARD_INPUT ? "standard input" : path);

/** It can be read only once, and several views may come from it. */
let standardInput: Promise<ByteSource> | undefined;

async function openSource(file: string | URL): Promise<ByteSource> {
  if (file !== STANDARD_INPUT) {
    return (await stat(file)).isFile() ? openOnDisk(file) : spool(createReadStream(file), String(file));
  }
  standardInput ??= spool(process.stdin, nameOf(file));
  return { ...(await standardInput), close() {} };
}

function readError(file: string | URL, cause: unknown): SubspaceError {
  return cause instanceof SubspaceError ? cause : accessError("read", nameOf(String(file)), cause);
}

/** Calls `use` with the content of a file, a pipe or standard input. */
export async function withSource<Result>(
  file: string | URL,
  use: (source: ByteSource) => Result | Promise<Result>,
): Promise<Result> {
  const source = await openSource(file).catch((cause) => Promise.reject(readError(file, cause)));
  const read: ByteSource["read"] = (buffer, position) => {
    try {
      return source.read(buffer, position);
    } catch (cause) {
      throw readError(file, cause);
    }
  };
  try {
    return await use({ ...source, read });
  } finally {
    source.close();
  }
}

export async function readBytes(file: string | URL): Promise<Uint8Array> {
  if (file === STANDARD_INPUT || (await kindAt(file)) === "other") {
    return withSource(file, (source) => readWhole(source, nameOf(String(file))));
  }
  return readFile(file).catch((cause) => Promise.reject(readError(file, cause)));
}

type EntryKind = "file" | "folder" | "other" | "missing";

/** What a path leads to, through any links. */
export async function kindAt(path: string | URL): Promise<EntryKind> {
  const entry = await stat(path).catch(() => undefined);
  if (entry === undefined) return "missing";
  return entry.isDirectory() ? "folder" : entry.isFile() ? "file" : "other";
}

export async function listFolder(folder: string): Promise<{ name: string; kind: EntryKind }[]> {
  try {
    const names = await readdir(folder);
    return await Promise.all(names.map(async (name) => ({ name, kind: await kindAt(join(folder, name)) })));
  } catch (cause) {
    throw accessError("read the folder", folder, cause);
  }
}

export async function makeFolder(folder: string): Promise<void> {
  try {
    await mkdir(folder, { recursive: true });
  } catch (cause) {
    throw accessError("make the folder", folder, cause);
  }
}

const DRAFT = /^(.+)\.[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}\.tmp$/s;

/** Removes what `writeAtomically` left of these files when its process was killed. */
export async function removeDrafts(files: readonly string[]): Promise<void> {
  const namesIn = new Map<string, Set<string>>();
  for (const file of files) {
    const path = await realpath(file).catch(() => file);
    namesIn.set(dirname(path), (namesIn.get(dirname(path)) ?? new Set<string>()).add(basename(path)));
  }
  for (const [folder, names] of namesIn) {
    for (const name of await readdir(folder).catch(() => [])) {
      if (names.has(DRAFT.exec(name)?.[1] ?? "")) await rm(join(folder, name)).catch(() => {});
    }
  }
}

async function replaceFile(path: string, content: Uint8Array | string, mode: number | undefined): Promise<void> {
  const draft = `${path}.${randomUUID()}.tmp`;
  try {
    const handle = await open(draft, "wx", mode);
    try {
      await handle.writeFile(content);
      await handle.sync();
    } finally {
      await handle.close();
    }
    await rename(draft, path);
  } finally {
    await rm(draft, { force: true });
  }
}

/** Writes a whole file or nothing: an interrupted write leaves the earlier content in place. */
export async function writeAtomically(file: string | URL, content: Uint8Array | string): Promise<void> {
  try {
    const existing = await stat(file).catch(() => undefined);
    if (existing === undefined) await replaceFile(pathOf(file), content, undefined);
    else if (existing.isFile()) await replaceFile(await realpath(file), content, existing.mode);
    // A rename would replace a pipe or a device such as /dev/stdout, not write to it.
    else await writeFile(file, content);
  } catch (cause) {
    throw accessError("write", file, cause);
  }
}
