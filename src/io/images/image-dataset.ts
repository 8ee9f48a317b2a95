import { count } from "../../core/errors.js";
import { listSome } from "../data/data-file.js";
import type { Draft, ReadOptions } from "../data/dataset.js";
import { readImages } from "./read-images.js";
import { checkSuitsModel, showShape, wantedForm } from "./rows.js";

/** A row for each file, as the options or their model want it, with a note of each guess. */
export async function readImageRows(
  paths: readonly string[],
  options: ReadOptions,
): Promise<Pick<Draft, "X" | "featureNames" | "notes" | "imageShape" | "color">> {
  const wanted = wantedForm(options);
  const { resized, animated, ...rows } = await readImages(paths, wanted);
  checkSuitsModel(paths[0], rows, options);
  const notes: string[] = [];
  if (wanted.color === undefined && rows.color === "rgb") {
    notes.push("The images were read in colour, with 3 values to a pixel (--color grey gives 1).");
  }
  if (options.size === undefined && resized > 0) {
    notes.push(`Resized ${count(resized, "image")} to ${showShape(rows.imageShape)}, the size of the training images.`);
  }
  if (animated.length > 0) notes.push(`Only the first frame was read of ${listSome(animated)}.`);
  return { ...rows, featureNames: undefined, notes };
}
