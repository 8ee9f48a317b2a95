import type { Classifier, Estimator, Transformer } from "../core/contract.js";
import { readBytes, writeAtomically } from "./files.js";
import type { SavedModel } from "./model/format.js";
import { load, loadWithNotes } from "./model/load.js";
import { save, saveWithNotes } from "./model/save.js";

/**
 * Saves a model to a file, with its notes if it comes as `trainModel` or `loadWithNotes` gives it. An interrupted write
 * leaves the earlier file in place.
 */
export async function writeModel(file: string | URL, model: Estimator | SavedModel): Promise<void> {
  const hasNotes = typeof model === "object" && model !== null && "model" in model;
  await writeAtomically(file, hasNotes ? saveWithNotes(model.model, model.notes) : save(model));
}

/** `loadWithNotes`, from a file. */
export async function readModelWithNotes<Model extends Estimator = Transformer & Classifier>(
  file: string | URL,
): Promise<SavedModel<Model>> {
  return loadWithNotes<Model>(await readBytes(file));
}

/** `load`, from a file. */
export async function readModel<Model extends Estimator = Transformer & Classifier>(
  file: string | URL,
): Promise<Model> {
  return load<Model>(await readBytes(file));
}
