// `subspace rank --model`: the best gallery images for each probe.
import { Pipeline } from "../../core/pipeline.js";
import { nearestFirst } from "../../evaluation/ranking.js";
import type { ImageOptions } from "../../io/data/dataset.js";
import { readBytes } from "../../io/files.js";
import { loadWithNotes } from "../../io/model/load.js";
import { readData } from "../data.js";
import { type CommonFlags, usageError } from "../flags.js";
import { print, toCsv } from "../output.js";
import { distancesOf } from "./matcher.js";

export const DEFAULT_TOP = 5;

export interface SearchFlags extends CommonFlags, ImageOptions {
  top?: number;
}

export async function searchGallery(modelPath: string, probePath: string, galleryPath: string, flags: SearchFlags) {
  const { top = DEFAULT_TOP, size, color } = flags;
  if (top === 0) throw usageError("--top must be at least 1.");
  const { model, notes } = loadWithNotes(await readBytes(modelPath));
  // A model from `subspace fit` may end in a classifier, which is not used here.
  const pipeline = new Pipeline(new Pipeline([model]).steps.slice(0, notes.transformSteps));
  if (!pipeline.roles.some((role) => role === "metric" || role === "transformer")) {
    throw usageError(`${modelPath} gives neither distances nor features. Make a model with \`subspace rank -o\`.`);
  }
  const read = async (path: string) => {
    const expect = { features: pipeline.nFeaturesIn, imageShape: notes.imageShape, color: notes.color };
    const { X, files } = await readData(path, { size, color }, expect);
    if (files === undefined) throw usageError(`${path} is neither an image nor a folder of images.`);
    return { X, files };
  };
  const [probes, gallery] = [await read(probePath), await read(galleryPath)];
  const distances = distancesOf(pipeline, probes.X, gallery.X);

  const matches = probes.files.map((probe, row) => {
    const best = nearestFirst(distances.row(row)).slice(0, top);
    return {
      probe,
      gallery: best.map((column) => ({ file: gallery.files[column], distance: distances.get(row, column) })),
    };
  });
  if (flags.json) return print(JSON.stringify({ matches }));
  const lines = matches.flatMap((match) =>
    match.gallery.map(({ file, distance }, i) => [match.probe, i + 1, file, distance]),
  );
  print(toCsv([["probe", "rank", "gallery", "distance"], ...lines]));
}
