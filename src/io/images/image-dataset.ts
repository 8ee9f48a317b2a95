import { count, SubspaceError } from "../../core/errors.js";
import type { Dataset, ImageOptions, ReadOptions } from "../data/dataset.js";
import { labelsFromText } from "../data/label-values.js";
import { checkReadOptions, flagOf, type OptionName } from "../data/read-options.js";
import { FolderSurvey, type ImageFile } from "./folders.js";
import { type Images, readImages } from "./read-images.js";
import { checkSuitsModel, showShape, wantedForm } from "./rows.js";

const IMAGE_OPTIONS: readonly OptionName[] = ["size", "color", "layout", "labelsOptional", "expect"];

export type ImageSource = { image: string } | { folder: string } | { cameras: readonly string[] };

function checkOptions(options: ReadOptions): void {
  const applies = (name: OptionName) => IMAGE_OPTIONS.includes(name) || (name === "label" && options.label === false);
  const misplaced = checkReadOptions(options).find((name) => !applies(name));
  if (misplaced) throw new SubspaceError("INVALID_OPTION", `${flagOf(misplaced)} does not apply to images.`);
}

async function findFiles(source: ImageSource, survey: FolderSurvey, options: ReadOptions): Promise<ImageFile[]> {
  if ("cameras" in source) return survey.cameras(source.cameras);
  const files: ImageFile[] =
    "image" in source ? [{ path: source.image }] : await survey.dataset(source.folder, options.layout);
  const needsLabels = options.label !== false && !options.labelsOptional && options.expect === undefined;
  if (files[0].label !== undefined || !needsLabels) return files;
  const problem = "image" in source ? `${source.image} is one image` : `${source.folder} has no class folders`;
  throw new SubspaceError(
    "INVALID_DATA_FILE",
    `${problem}, so there are no labels. Give a folder that holds a folder of images for each class.`,
  );
}

function describeGuesses({ imageShape, color, resized }: Images, wanted: ImageOptions, options: ReadOptions): string[] {
  const guesses: string[] = [];
  if (wanted.color === undefined && color === "rgb") {
    guesses.push("The images were read in colour, with 3 values to a pixel (--color grey gives 1).");
  }
  if (options.size === undefined && resized > 0) {
    guesses.push(`Resized ${count(resized, "image")} to ${showShape(imageShape)}, the size of the training images.`);
  }
  return guesses;
}

export async function readImageDataset(source: ImageSource, options: ReadOptions): Promise<Dataset> {
  checkOptions(options);
  const wanted = wantedForm(options);
  const survey = new FolderSurvey();
  const found = await findFiles(source, survey, options);
  const files = found.map(({ path }) => path);
  const images = await readImages(files, wanted);
  const { X, imageShape, color } = images;
  checkSuitsModel(files[0], images, options);
  const labels = options.label === false ? [] : found.flatMap(({ label }) => label ?? []);
  const cameras = found.flatMap(({ camera }) => camera ?? []);
  return {
    X,
    y: labelsFromText(labels, "."),
    featureNames: undefined,
    labelName: undefined,
    notes: [...survey.notes, ...describeGuesses(images, wanted, options)],
    imageShape,
    color,
    files,
    ...(cameras.length > 0 && { domains: cameras }),
  };
}
