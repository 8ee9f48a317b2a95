// Which files of a folder are samples, and what their places say about them.
import { basename } from "node:path";
import { count, SubspaceError } from "../../core/errors.js";
import { listSome } from "../data/data-file.js";
import type { Layout } from "../data/dataset.js";
import { IMAGE_FORMATS_READ } from "../images/decode.js";
import type { Listing, SampleKind } from "./listing.js";

const CAMERA_NAME = /^cam(era)?[ _-]*([a-z]|\d+)$/i;
const partName = (words: string) => new RegExp(`^([a-z]+[_-])?(${words})([ _-]?(set|data|images|spectra))?$`, "i");
const [TRAINING, TEST, VALIDATION] = ["train|training", "test|testing", "val|valid|validation"].map(partName);
const isPart = (folder: string) => [TRAINING, TEST, VALIDATION].some((name) => name.test(basename(folder)));

export interface SampleFile {
  readonly path: string;
  readonly label?: string;
  readonly camera?: string;
}

/** The samples of a whole folder, or of its training, test or validation folder. */
export interface Part {
  readonly folder: string;
  readonly files: readonly SampleFile[];
}

interface Contents {
  readonly samples: string[];
  readonly folders: string[];
}

const identityInName = (path: string) => basename(path).split(/[_.]/)[0];

export function noSamples(folder: string): SubspaceError {
  return new SubspaceError(
    "INVALID_DATA_FILE",
    `There are no images (${IMAGE_FORMATS_READ}) and no spectra (text files with an axis and a column of values) in ` +
      `${folder} or directly in its subfolders. If those are cameras that hold class folders, add --layout cameras.`,
  );
}

/** Lists the samples of one kind, and keeps account of what it guessed and what it passed over. */
export class FolderScanner {
  readonly #guesses: string[] = [];
  readonly #strays: string[] = [];

  constructor(
    readonly kind: SampleKind,
    private readonly listing: Listing,
  ) {}

  get notes(): string[] {
    const strays = this.#strays;
    if (strays.length === 0) return [...this.#guesses];
    return [
      ...this.#guesses,
      `Passed over ${count(strays.length, "stray entry", "stray entries")}: ${listSome(strays)}.`,
    ];
  }

  /** The whole folder, or else its training part and then its test and validation parts. None is empty. */
  async parts(folder: string, layout: Layout | undefined): Promise<Part[]> {
    const contents = await this.#open(folder);
    const split = layout === undefined ? await this.#split(contents) : [];
    if (split.length > 0) return split;
    const files = await this.#files(folder, contents, layout);
    return files.length > 0 ? [{ folder, files }] : [];
  }

  /** Each folder holds a subfolder for each identity, or images whose names begin with it. */
  async cameras(folders: readonly string[]): Promise<SampleFile[]> {
    const names = folders.map((folder) => basename(folder));
    const cameras = new Set(names).size === names.length ? names : folders;
    const found: SampleFile[][] = [];
    for (const [i, folder] of folders.entries()) {
      const files = await this.#classes(await this.#open(folder));
      if (files.length === 0) throw noSamples(folder);
      found.push(files.map(({ path, label = identityInName(path) }) => ({ path, label, camera: cameras[i] })));
    }
    return found.flat();
  }

  /** None if the folder is not split. One such name among others may be a class: train beside car, test beside control. */
  async #split({ samples, folders }: Contents): Promise<Part[]> {
    const named = (name: RegExp) => folders.filter((folder) => name.test(basename(folder)));
    const roles = [TRAINING, TEST, VALIDATION].map(named).filter((found) => found.length > 0);
    if (roles.length < 2 && !(roles.length === 1 && folders.length === 1 && samples.length === 0)) return [];
    const parts: Part[] = [];
    for (const folder of roles.flat()) {
      let contents = await this.#open(folder);
      // An archive often unpacks to train/train.
      const isWrapped = contents.samples.length === 0 && contents.folders.length === 1 && isPart(contents.folders[0]);
      if (isWrapped) contents = await this.#open(contents.folders[0]);
      const files = await this.#files(folder, contents, undefined);
      if (files.length > 0) parts.push({ folder, files });
      else this.#passOver([folder]);
    }
    const training = parts.filter(({ folder }) => TRAINING.test(basename(folder)));
    if (parts.length > 1 && training.length !== 1) {
      throw new SubspaceError(
        "INVALID_DATA_FILE",
        `${listSome(parts.map(({ folder }) => folder))} look like the parts of a split, but there must be one training ` +
          "part. Name the folder to read, or add --layout classes if they are classes.",
      );
    }
    this.#passOver([...samples, ...folders.filter((folder) => !isPart(folder))]);
    return parts;
  }

  /** Of a folder of class folders, of camera folders, or of samples without labels. */
  async #files(folder: string, contents: Contents, layout: Layout | undefined): Promise<SampleFile[]> {
    const names = contents.folders.map((path) => basename(path));
    const looksLikeCameras = this.kind === "image" && names.length > 1 && names.every((name) => CAMERA_NAME.test(name));
    if (layout === "classes" || (layout === undefined && !looksLikeCameras)) return this.#classes(contents);
    if (names.length < 2) {
      throw new SubspaceError("INVALID_DATA_FILE", `${folder} does not hold a folder for each of two or more cameras.`);
    }
    if (layout === undefined) this.#guesses.push(`The folders ${listSome(names)} were taken to be cameras (--layout).`);
    this.#passOver(contents.samples);
    return this.cameras(contents.folders);
  }

  async #classes({ samples, folders }: Contents): Promise<SampleFile[]> {
    const classes: SampleFile[][] = [];
    for (const subfolder of folders) {
      const inside = await this.#open(subfolder);
      this.#passOver(inside.samples.length === 0 ? [subfolder] : inside.folders);
      classes.push(inside.samples.map((path) => ({ path, label: basename(subfolder) })));
    }
    const labelled = classes.flat();
    // A cover picture may lie beside class folders, and a folder of rejects among samples. The larger part is the data.
    const isFlat = samples.length > labelled.length;
    this.#passOver(isFlat ? labelled.map(({ path }) => path) : samples);
    return isFlat ? samples.map((path) => ({ path })) : labelled;
  }

  async #open(folder: string): Promise<Contents> {
    const [samples, folders]: string[][] = [[], []];
    for (const { path, kind } of await this.listing.of(folder)) {
      (kind === "folder" ? folders : kind === this.kind ? samples : this.#strays).push(path);
    }
    return { samples, folders };
  }

  #passOver(paths: readonly string[]): void {
    for (const path of paths) this.#strays.push(path);
  }
}
