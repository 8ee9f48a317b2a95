// Data sets with one sample to a file: images or spectra.
import { basename, relative, sep } from "node:path";
import { SubspaceError } from "../core/errors.js";
import { Matrix } from "../core/matrix.js";
import type { Draft, ReadOptions } from "./data/dataset.js";
import { labelsFromText } from "./data/label-values.js";
import { checkReadOptions, flagOf, type OptionName, SAMPLE_OPTIONS } from "./data/read-options.js";
import { BY_NAME, type Choice, chooseParts } from "./folders/choose-parts.js";
import { Listing, type SampleKind, withoutExtension } from "./folders/listing.js";
import { readSpectra } from "./folders/read-spectra.js";
import { FolderScanner, noSamples, type Part } from "./folders/scanner.js";
import { readImageRows } from "./images/image-dataset.js";

const OPTIONS: Readonly<Record<SampleKind, readonly OptionName[]>> = {
  image: [...SAMPLE_OPTIONS, "layout", "size", "color"],
  spectrum: [
    ...SAMPLE_OPTIONS,
    "layout",
    "header",
    "delimiter",
    "decimal",
    "encoding",
    "skipLines",
    "ignore",
    "missing",
  ],
};
/** An image may come with a text file or two of landmarks or boxes. */
const TEXTS_TO_AN_IMAGE = 2;

function checkOptions(kind: SampleKind, options: ReadOptions): void {
  const samples = kind === "image" ? "images" : "a folder of spectra";
  const misplaced = checkReadOptions(options).find((name) => !OPTIONS[kind].includes(name));
  if (misplaced) throw new SubspaceError("INVALID_OPTION", `${flagOf(misplaced)} does not apply to ${samples}.`);
  if (options.label && options.label !== BY_NAME) {
    throw new SubspaceError(
      "INVALID_OPTION",
      `--label does not apply to ${samples}, unless it names a column of the sheet given with --labels, or is ` +
        `"${BY_NAME}" for the start of each file's name.`,
    );
  }
}

/** The parts are named together, so that no id of a test file is also that of a training file. */
function idsOf(paths: readonly string[], root: string | undefined, kind: SampleKind): string[] {
  const names = paths.map((path) => basename(withoutExtension(path, kind)));
  if (new Set(names).size === names.length) return names;
  return paths.map((path) => (root === undefined ? path : relative(root, path)).replaceAll(sep, "/"));
}

/** Both parts are read as one, which gives them the same features and the same type of label. */
async function readChoice(choice: Choice, kind: SampleKind, options: ReadOptions, root?: string): Promise<Draft> {
  const { main, test, warnings, whyNoLabels } = choice;
  const found = [...main.files, ...(test?.files ?? [])];
  const files = found.map(({ path }) => path);
  const { X, notes, ...features } = await (kind === "image" ? readImageRows : readSpectra)(files, options);
  const isLabelled = options.label !== false && main.files[0].label !== undefined;
  const y = labelsFromText(isLabelled ? found.flatMap(({ label }) => label ?? []) : [], ".");
  const ids = idsOf(files, root, kind);
  const rows = (start: number, end: number) => ({
    X: new Matrix(end - start, X.cols, X.data.subarray(start * X.cols, end * X.cols)),
    y: y.slice(start, end),
    ids: ids.slice(start, end),
    files: files.slice(start, end),
  });
  const domains = main.files.flatMap(({ camera }) => camera ?? []);
  return {
    ...rows(0, main.files.length),
    ...features,
    labelName: undefined,
    notes: [...choice.notes, ...notes],
    warnings,
    ...(whyNoLabels && !isLabelled && { whyNoLabels }),
    ...(test && { test: rows(main.files.length, found.length) }),
    ...(domains.length > 0 && { domains }),
  };
}

function readScanned(scanner: FolderScanner, parts: readonly Part[], options: ReadOptions, root?: string) {
  checkOptions(scanner.kind, options);
  const choice = chooseParts(parts, scanner.kind, options);
  return readChoice({ ...choice, notes: [...scanner.notes, ...choice.notes] }, scanner.kind, options, root);
}

export async function readFolder(folder: string, options: ReadOptions): Promise<Draft> {
  checkReadOptions(options);
  const { size, color, layout, expect } = options;
  const listing = new Listing(options);
  const find = async (kind: SampleKind) => {
    const scanner = new FolderScanner(kind, listing);
    const parts = await scanner.parts(folder, layout);
    return { scanner, parts, total: parts.reduce((sum, { files }) => sum + files.length, 0) };
  };
  const images = await find("image");
  const wantsImages = images.total > 0 && (size || color || expect?.imageShape || layout === "cameras");
  const spectra = wantsImages ? undefined : await find("spectrum");
  const { scanner, parts } = spectra && spectra.total > TEXTS_TO_AN_IMAGE * images.total ? spectra : images;
  if (parts.length === 0) throw noSamples(folder);
  return readScanned(scanner, parts, options, folder);
}

export async function readCameras(folders: readonly string[], options: ReadOptions): Promise<Draft> {
  checkReadOptions(options);
  const scanner = new FolderScanner("image", new Listing(options));
  return readScanned(scanner, [{ folder: folders.join(", "), files: await scanner.cameras(folders) }], options);
}

export async function readLoneImage(path: string, options: ReadOptions): Promise<Draft> {
  checkOptions("image", options);
  // Read first, since a format that is not read is the more useful thing to be told.
  const image = { main: { folder: path, files: [{ path }] }, notes: [], warnings: [] };
  const draft = await readChoice(image, "image", options);
  if (options.label === false || options.labelsOptional || options.expect) return draft;
  throw new SubspaceError(
    "INVALID_DATA_FILE",
    `${path} is one image, so there are no labels. Give a folder that holds a folder of images for each class.`,
  );
}
