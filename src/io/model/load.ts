// Loading a model of any class. It is apart from `loadOnly`, since it brings every method into a bundle.
import type { Classifier, Estimator, Transformer } from "../../core/contract.js";
import { methods } from "../../methods/registry.js";
import type { SavedModel } from "./format.js";
import { readSaved } from "./load-only.js";

/** `load`, and the notes that were saved with the model. */
export function loadWithNotes<Model extends Estimator = Transformer & Classifier>(
  file: Uint8Array | ArrayBuffer,
): SavedModel<Model> {
  return readSaved<Model>(file, { methods });
}

/**
 * The model that `save` wrote. Nothing in the file is executed, and every shape is checked.
 * The type parameter is your claim about its class; `roles` and `instanceof` tell for sure.
 */
export function load<Model extends Estimator = Transformer & Classifier>(file: Uint8Array | ArrayBuffer): Model {
  return loadWithNotes<Model>(file).model;
}
