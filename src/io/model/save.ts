import { type Estimator, FITTED } from "../../core/contract.js";
import { SubspaceError, show } from "../../core/errors.js";
import { BaseEstimator, type MethodClass, restoreSteps } from "../../core/estimator.js";
import { Pipeline } from "../../core/pipeline.js";
import { elementsOf, shapeOf, type Tensor } from "../../core/state.js";
import { checksumOf, FORMAT, FORMAT_VERSION, type ModelNotes } from "./format.js";
import { type Archive, encodeArchive } from "./safetensors.js";

/** Writes the tensor, or only a second name for it if it was written under a name that ends in the same way. */
function addShared({ metadata, tensors }: Archive, prefix: string, name: string, tensor: Tensor): void {
  const [values, shape] = [elementsOf(tensor), shapeOf(tensor).join()];
  const [original] =
    [...tensors].find(
      ([key, other]) =>
        key.endsWith(`.${name}`) &&
        shapeOf(other).join() === shape &&
        (elementsOf(other) === values || elementsOf(other).every((value, at) => value === values[at])),
    ) ?? [];
  if (original === undefined) tensors.set(prefix + name, tensor);
  else
    metadata.set(
      "aliases",
      JSON.stringify({ ...JSON.parse(metadata.get("aliases") ?? "{}"), [prefix + name]: original }),
    );
}

function addEstimator(archive: Archive, prefix: string, model: Estimator): void {
  if (!(model instanceof BaseEstimator)) {
    throw new SubspaceError("INVALID_INPUT", `Only an estimator or a Pipeline can be saved, not ${show(model)}.`);
  }
  const fitted = model[FITTED];
  if (fitted === undefined)
    throw new SubspaceError("NOT_FITTED", `This ${model.name} is not fitted, so there is nothing to save.`);
  const { metadata, tensors } = archive;
  const { classes, state, history, composite, ...facts } = fitted;
  metadata.set(`${prefix}class`, model.name);
  metadata.set(`${prefix}options`, JSON.stringify(model.options));
  metadata.set(`${prefix}labels`, JSON.stringify(classes));
  metadata.set(`${prefix}fit`, JSON.stringify(facts));
  if (history.length > 0) tensors.set(`${prefix}history`, Float64Array.from(history));
  for (const [name, tensor] of Object.entries(state)) {
    if (tensor === undefined) continue;
    if (model.declaration.state[name].isShared) addShared(archive, prefix, name, tensor);
    else tensors.set(prefix + name, tensor);
  }
  if (composite === undefined) return;
  const classesOfSteps = (model.constructor as MethodClass).composition?.methods ?? [];
  metadata.set(`${prefix}findings`, JSON.stringify(composite.findings));
  metadata.set(`${prefix}members`, JSON.stringify(composite.members.map((steps) => steps.length)));
  for (const [m, steps] of composite.members.entries()) {
    for (const [i, step] of restoreSteps(steps, classesOfSteps).entries())
      addEstimator(archive, `${prefix}members.${m}.${i}.`, step);
  }
}

/** `save`, with facts about the training file that let a later file be read in the same way. */
export function saveWithNotes(model: Estimator, notes: ModelNotes | undefined): Uint8Array {
  const metadata = new Map(Object.entries({ format: FORMAT, formatVersion: String(FORMAT_VERSION) }));
  const archive: Archive = { metadata, tensors: new Map() };
  if (model instanceof Pipeline) {
    metadata.set("class", model.name).set("steps", String(model.steps.length));
    for (const [i, step] of model.steps.entries()) addEstimator(archive, `${i}.`, step);
  } else {
    addEstimator(archive, "", model);
  }
  if (notes !== undefined) metadata.set("notes", JSON.stringify(notes));
  metadata.set("checksum", checksumOf(archive));
  return encodeArchive(archive);
}

/** A fitted estimator or Pipeline as the bytes of a safetensors file. */
export function save(model: Estimator): Uint8Array {
  return saveWithNotes(model, undefined);
}
