import { count } from "../../core/errors.js";
import { Matrix } from "../../core/matrix.js";
import { DataFile } from "../data/data-file.js";
import type { Draft, ReadOptions } from "../data/dataset.js";
import { checkValueCount } from "../data/limits.js";
import { readBytes } from "../files.js";
import { placesForModel, valuesAlong } from "./axes.js";
import { readSpectrum } from "./spectrum.js";

/** A row for each file. The first file's axis names the features. */
export async function readSpectra(
  paths: readonly string[],
  options: ReadOptions,
): Promise<Pick<Draft, "X" | "featureNames" | "notes">> {
  const { expect } = options;
  const filesByNote = new Map<string, string[]>();
  const read = async (path: string) => {
    const spectrum = readSpectrum(new DataFile(path, await readBytes(path), options));
    for (const note of spectrum.file.notes) filesByNote.set(note, [...(filesByNote.get(note) ?? []), path]);
    return spectrum;
  };
  const first = await read(paths[0]);
  const places = expect && placesForModel(first, expect);
  const cols = (places ?? first.values).length;
  checkValueCount(first.file, paths.length, cols);
  const X = new Matrix(paths.length, cols);
  for (const [row, path] of paths.entries()) {
    const values = row === 0 ? first.values : valuesAlong(first, await read(path));
    X.row(row).set(places?.map((at) => values[at]) ?? values);
  }

  const { axis, values } = first;
  const extent = axis ? `, from ${axis[0]} to ${axis.at(-1)}` : ", without an axis";
  const notes = [`Each file was read as one spectrum of ${count(values.length, "point")}${extent}.`];
  for (const [note, [path, ...others]] of filesByNote) {
    notes.push(`${path}${others.length > 0 ? ` and ${others.length} more` : ""}: ${note}`);
  }
  if (expect && !places) notes.push("The points were taken in order, as there are not two axes to compare.");
  if (cols < values.length)
    notes.push(`Passed over ${count(values.length - cols, "point")} that the model does not use.`);
  return { X, featureNames: places ? expect?.featureNames?.slice() : axis?.map(String), notes };
}
