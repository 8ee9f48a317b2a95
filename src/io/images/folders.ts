// Which files of a folder are samples, and what their places and names say about them.
import { basename, join } from "node:path";
import { count, SubspaceError } from "../../core/errors.js";
import { listSome } from "../data/data-file.js";
import type { Layout } from "../data/dataset.js";
import { listFolder } from "../files.js";
import { hasImageName, IMAGE_FORMATS_READ } from "./decode.js";

const HIDDEN = /^(\.|__MACOSX$|@eaDir$)/;
const CAMERA_NAME = /^cam(era)?[ _-]*([a-z]|\d+)$/i;

export interface ImageFile {
  readonly path: string;
  readonly label?: string;
  readonly camera?: string;
}

const collator = new Intl.Collator("en", { numeric: true });

/** Numbers within names go by value, so that s2 comes before s10. */
export const naturalOrder = (a: string, b: string) => collator.compare(a, b) || Number(a > b) - Number(a < b);

const identityInName = (path: string) => basename(path).split(/[_.]/)[0];

/** Lists images in natural order, and keeps account of what it guessed and what it passed over. */
export class FolderSurvey {
  readonly #guesses: string[] = [];
  readonly #strays: string[] = [];

  get notes(): string[] {
    const strays = this.#strays;
    if (strays.length === 0) return [...this.#guesses];
    return [
      ...this.#guesses,
      `Passed over ${count(strays.length, "stray entry", "stray entries")}: ${listSome(strays)}.`,
    ];
  }

  /** A folder of class folders, of camera folders, or of images without labels. */
  async dataset(folder: string, layout: Layout | undefined): Promise<ImageFile[]> {
    const contents = await this.#open(folder);
    const names = contents.folders.map((path) => basename(path));
    const looksLikeCameras = names.length > 1 && names.every((name) => CAMERA_NAME.test(name));
    if (layout === "classes" || (layout === undefined && !looksLikeCameras)) return this.#classes(folder, contents);
    if (names.length < 2) {
      throw new SubspaceError("INVALID_DATA_FILE", `${folder} does not hold a folder for each of two or more cameras.`);
    }
    if (layout === undefined) this.#guesses.push(`The folders ${listSome(names)} were taken to be cameras (--layout).`);
    this.#passOver(contents.images);
    return this.cameras(contents.folders);
  }

  /** Each folder holds a subfolder for each identity, or images whose names begin with it. */
  async cameras(folders: readonly string[]): Promise<ImageFile[]> {
    const names = folders.map((folder) => basename(folder));
    const cameras = new Set(names).size === names.length ? names : folders;
    const found: ImageFile[][] = [];
    for (const [i, folder] of folders.entries()) {
      const files = await this.#classes(folder, await this.#open(folder));
      found.push(files.map(({ path, label = identityInName(path) }) => ({ path, label, camera: cameras[i] })));
    }
    return found.flat();
  }

  async #classes(folder: string, { images, folders }: { images: string[]; folders: string[] }): Promise<ImageFile[]> {
    const classes: ImageFile[][] = [];
    for (const subfolder of folders) {
      const inside = await this.#open(subfolder);
      this.#passOver(inside.images.length === 0 ? [subfolder] : inside.folders);
      classes.push(inside.images.map((path) => ({ path, label: basename(subfolder) })));
    }
    const labelled = classes.flat();
    if (labelled.length + images.length === 0) {
      const deeper = folders.length > 1 ? " If they are cameras that hold class folders, add --layout cameras." : "";
      throw new SubspaceError(
        "INVALID_DATA_FILE",
        `There are no images (${IMAGE_FORMATS_READ}) in ${folder} or directly in its subfolders.${deeper}`,
      );
    }
    // A cover picture may lie beside class folders, and a folder of rejects among images. The larger part is the data.
    const isFlat = images.length > labelled.length;
    this.#passOver(isFlat ? labelled.map(({ path }) => path) : images);
    return isFlat ? images.map((path) => ({ path })) : labelled;
  }

  async #open(folder: string): Promise<{ images: string[]; folders: string[] }> {
    const [images, folders]: string[][] = [[], []];
    const entries = (await listFolder(folder)).sort((a, b) => naturalOrder(a.name, b.name));
    for (const { name, kind } of entries) {
      const isImage = (kind === "file" || kind === "missing") && hasImageName(name);
      const list = kind === "folder" ? folders : isImage ? images : this.#strays;
      (HIDDEN.test(name) ? this.#strays : list).push(join(folder, name));
    }
    return { images, folders };
  }

  #passOver(paths: readonly string[]): void {
    for (const path of paths) this.#strays.push(path);
  }
}
