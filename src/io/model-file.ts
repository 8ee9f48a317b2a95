import type { Classifier, Estimator, Transformer } from "../core/contract.js";
import { readBytes, writeAtomically } from "./files.js";
import { load } from "./model/load.js";
import { save } from "./model/save.js";

/** Saves a model to a file. An interrupted write leaves the earlier file in place. */
export async function writeModel(file: string | URL, model: Estimator): Promise<void> {
  await writeAtomically(file, save(model));
}

/** `load`, from a file. */
export async function readModel<Model extends Estimator = Transformer & Classifier>(
  file: string | URL,
): Promise<Model> {
  return load<Model>(await readBytes(file));
}
