// Whether a job is already done. Its model says so itself, so there is no journal that could disagree with the files.
import { createHash, randomUUID } from "node:crypto";
import { createReadStream } from "node:fs";
import { realpath } from "node:fs/promises";
import { join } from "node:path";
import { kindAt, listFolder, readBytes } from "../../io/files.js";
import { loadWithNotes } from "../../io/model/load.js";
import { isRecord } from "../../io/model/safetensors.js";
import type { Job } from "./jobs-file.js";

const byName = ([a]: [string, unknown], [b]: [string, unknown]) => (a < b ? -1 : 1);

/** JSON in which the order of fields makes no difference. */
export const canonicalJson = (value: unknown) =>
  JSON.stringify(value, (_, part) => (isRecord(part) ? Object.fromEntries(Object.entries(part).sort(byName)) : part));

/** `above` are the folders that led here, to which a link may lead back. */
async function hashOf(path: string, above: readonly string[] = []): Promise<string> {
  const [hash, kind] = [createHash("sha256"), await kindAt(path)];
  if (kind === "file") for await (const chunk of createReadStream(path)) hash.update(chunk);
  else if (kind === "folder") {
    const folder = await realpath(path);
    const names = above.includes(folder) ? [] : (await listFolder(path)).map(({ name }) => name).sort();
    for (const name of names) hash.update(`${name}\0${await hashOf(join(path, name), [...above, folder])}`);
  } else if (above.length === 0) throw new Error("Only files and folders can be read twice.");
  return hash.digest("hex");
}

export class Fingerprints {
  readonly #hashes = new Map<string, string>();

  /** It changes with the job's definition and with the content of its files. */
  async of({ source, steps, inputs }: Job): Promise<string> {
    for (const path of inputs) {
      // What cannot be hashed counts as changed. Reading it will tell what is wrong.
      if (!this.#hashes.has(path)) this.#hashes.set(path, await hashOf(path).catch(() => randomUUID()));
    }
    const contents = inputs.map((path) => this.#hashes.get(path));
    return createHash("sha256").update(canonicalJson({ source, steps, contents })).digest("hex");
  }
}

/** A model that is missing or damaged is not done. */
export async function isDone(output: string, fingerprint: string): Promise<boolean> {
  try {
    return (await kindAt(output)) === "file" && loadWithNotes(await readBytes(output)).notes.job === fingerprint;
  } catch {
    return false;
  }
}
