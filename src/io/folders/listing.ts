// What each entry of a folder is, by its name and the start of its content.
import { open } from "node:fs/promises";
import { extname, join, resolve } from "node:path";
import { CHUNK_BYTES, DataFile } from "../data/data-file.js";
import type { ReadOptions } from "../data/dataset.js";
import { listFolder } from "../files.js";
import { hasImageName, hasImageSignature } from "../images/decode.js";
import { looksLikeSpectrum } from "./spectrum-text.js";

const HIDDEN = /^(\.|__MACOSX$|@eaDir$)/;
/** A backup would count a sample twice, and so would a camera's raw file, which begins as a TIFF does. */
const COPY = /(~|\.(bak|orig|dng|cr2|nef|nrw|arw|pef|srw))$/i;
const DOCUMENT =
  /^(read[ _-]?me|licen[cs]e|notes?|labels?|meta(data)?|sample[ _-]?(sheet|info|list)|samples)(\.\w+)?$/i;

export type SampleKind = "image" | "spectrum";

export interface Entry {
  readonly path: string;
  readonly kind: SampleKind | "folder" | "stray";
}

const collator = new Intl.Collator("en", { numeric: true });

/** Numbers within names go by value, so that s2 comes before s10. */
export const naturalOrder = (a: string, b: string) => collator.compare(a, b) || Number(a > b) - Number(a < b);

/** Empty if the file cannot be read. */
async function headOf(path: string): Promise<Uint8Array> {
  const handle = await open(path).catch(() => undefined);
  try {
    const read = await handle?.read(new Uint8Array(CHUNK_BYTES), 0, CHUNK_BYTES, 0).catch(() => undefined);
    return read?.buffer.subarray(0, read.bytesRead) ?? new Uint8Array();
  } finally {
    await handle?.close();
  }
}

/** Lists each folder once, in natural order. */
export class Listing {
  readonly #entries = new Map<string, Entry[]>();

  constructor(private readonly options: ReadOptions) {}

  async of(folder: string): Promise<Entry[]> {
    const entries = this.#entries.get(folder) ?? (await this.#list(folder));
    this.#entries.set(folder, entries);
    return entries;
  }

  async #list(folder: string): Promise<Entry[]> {
    const { labels } = this.options;
    const entries: Entry[] = [];
    const unknown: number[] = [];
    for (const { name, kind } of (await listFolder(folder)).sort((a, b) => naturalOrder(a.name, b.name))) {
      const path = join(folder, name);
      const isLabels = typeof labels === "string" && resolve(labels) === resolve(path);
      if (HIDDEN.test(name) || kind === "other") entries.push({ path, kind: "stray" });
      else if (kind === "folder") entries.push({ path, kind });
      else if (hasImageName(name)) entries.push({ path, kind: "image" });
      else if (isLabels || COPY.test(name) || DOCUMENT.test(name)) entries.push({ path, kind: "stray" });
      else unknown.push(entries.push({ path, kind: await this.#kindOfContent(path) }) - 1);
    }
    // A file that is named like the samples is one, however damaged: its reader will say what is wrong.
    const patternOf = (path: string) => path.replace(/\d+/g, "0");
    const samples = unknown.map((at) => entries[at]).filter(({ kind }) => kind !== "stray");
    const kinds = new Map(samples.map(({ path, kind }) => [patternOf(path), kind]));
    for (const at of unknown) {
      const { path, kind } = entries[at];
      if (kind === "stray") entries[at] = { path, kind: kinds.get(patternOf(path)) ?? kind };
    }
    return entries;
  }

  async #kindOfContent(path: string): Promise<Entry["kind"]> {
    const head = await headOf(path);
    if (hasImageSignature(head)) return "image";
    return looksLikeSpectrum(new DataFile(path, head, this.options)) ? "spectrum" : "stray";
  }
}

/** A path without its extension. What follows the dot in subject01.happy or leaf.2 is part of the name. */
export function withoutExtension(path: string, kind: SampleKind): string {
  const extension = extname(path);
  const isExtension = kind === "image" ? hasImageName(path) : /^\.[a-z][a-z\d]*$/i.test(extension);
  return isExtension ? path.slice(0, path.length - extension.length) : path;
}
