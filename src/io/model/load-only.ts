import { isArrayBuffer, isBytes, isFloat64Array } from "../../backend/protocol.js";
import { findNonFinite } from "../../core/checks.js";
import { type Classifier, type Estimator, FITTED, isClassifier, type Transformer } from "../../core/contract.js";
import { count, SubspaceError, show } from "../../core/errors.js";
import { type BaseEstimator, captureStep, type MethodClass } from "../../core/estimator.js";
import type { Fitted } from "../../core/fitted.js";
import { encodeLabels, isLabel, type Label } from "../../core/labels.js";
import { Pipeline } from "../../core/pipeline.js";
import { elementsOf, findStateFault, measure, type Sizes } from "../../core/state.js";
import { sum } from "../../core/views.js";
import { isCategories, isColor, isColumnPlaces, isImageShape } from "../data/read-options.js";
import { checksumOf, FORMAT, FORMAT_VERSION, type ModelNotes, type SavedModel } from "./format.js";
import { type Archive, decodeArchive, invalidModel, isRecord, parseJson } from "./safetensors.js";

/** The classes that a file may name, and the error for another one, if an upgrade is not the remedy. */
interface Known {
  readonly methods: readonly MethodClass[];
  readonly lacking?: (name: string) => SubspaceError;
}

const isCount = (value: unknown): value is number => Number.isSafeInteger(value) && (value as number) > 0;
const isTextList = (value: unknown): value is string[] =>
  Array.isArray(value) && value.every((item) => typeof item === "string");

function checkEnvelope(archive: Archive): void {
  const { metadata, tensors } = archive;
  if (metadata.get("format") !== FORMAT) throw invalidModel("this safetensors file was not written by subspace-learn");
  const version = metadata.get("formatVersion");
  if (version !== String(FORMAT_VERSION)) {
    throw invalidModel(
      `it has format version ${version}, and this release reads ${FORMAT_VERSION}. Upgrade subspace-learn`,
    );
  }
  if (metadata.get("checksum") !== checksumOf(archive))
    throw invalidModel("the checksum is wrong, so the file is damaged");
  for (const [name, tensor] of tensors) {
    if (findNonFinite(elementsOf(tensor)) >= 0) throw invalidModel(`"${name}" holds a value that is not finite`);
  }
}

/** Gives a tensor that the file keeps once its other names. */
function resolveAliases({ metadata, tensors }: Archive): void {
  const aliases = parseJson(metadata.get("aliases") ?? "{}", '"aliases"');
  if (!isRecord(aliases)) throw invalidModel('"aliases" is damaged');
  for (const [name, original] of Object.entries(aliases)) {
    const tensor = tensors.get(String(original));
    if (tensor === undefined || tensors.has(name)) throw invalidModel('"aliases" is damaged');
    tensors.set(name, tensor);
  }
}

function readComposite(
  archive: Archive,
  prefix: string,
  { composition }: MethodClass,
  whole: Pick<Fitted, "features" | "classes">,
) {
  if (composition === undefined) return {};
  const [findings, lengths] = ["findings", "members"].map((name) => readField(archive, prefix + name));
  const isLength = (length: unknown) => isCount(length) && length < archive.metadata.size;
  const hasLengths = Array.isArray(lengths) && lengths.length > 0 && lengths.every(isLength);
  if (!(hasLengths && composition.areFindings(findings, lengths.length))) {
    throw invalidModel("the description of its members is damaged");
  }
  const members = lengths.map((length: number, m) => {
    const member = readPipeline(archive, `${prefix}members.${m}.`, length, composition);
    const agrees = isClassifier(member) && JSON.stringify(member.classes) === JSON.stringify(whole.classes);
    if (agrees && member.nFeaturesIn === whole.features) return member.steps.map(captureStep);
    throw invalidModel(`its member ${m} has other features or classes than the whole`);
  });
  return { composite: { members, findings: findings as object } };
}

const readField = ({ metadata }: Archive, key: string) => parseJson(metadata.get(key) ?? "", `"${key}"`);

function findLabelFault({ needsLabels, declaration }: BaseEstimator, classes: readonly Label[]): string | undefined {
  const isEnough = classes.length >= 2 || (declaration.takesPairs && classes.length === 0);
  if (needsLabels ? !isEnough : classes.length > 0)
    return `"labels" cannot hold ${count(classes.length, "class", "classes")}`;
  const ordered = encodeLabels(classes).classes;
  return classes.every((label, code) => label === ordered[code])
    ? undefined
    : '"labels" has a repeat or is out of order';
}

/** The columns that a fitted transformer gives, where its declaration tells. */
function outputsOf(step: BaseEstimator): number | undefined {
  const { state, keepsColumns } = step.declaration;
  const sizes = measure(state, step[FITTED] as Fitted) as Sizes;
  return keepsColumns ? sizes.features : sizes[state.components?.sizes[0] ?? "outputs"];
}

function readPipeline(archive: Archive, prefix: string, length: number, known: Known): Pipeline {
  const steps = Array.from({ length }, (_, i) => readEstimator(archive, `${prefix}${i}.`, known));
  for (const [i, next] of steps.slice(1).entries()) {
    const outputs = outputsOf(steps[i]) ?? next.nFeaturesIn;
    if (outputs === next.nFeaturesIn) continue;
    throw invalidModel(
      `its ${steps[i].name} gives ${count(outputs, "column")}, but the ${next.name} after it takes ${next.nFeaturesIn}`,
    );
  }
  return new Pipeline(steps);
}

/** A step or tensor that was passed over would leave a model that answers otherwise than the one that was saved. */
function checkNothingLeft({ metadata, tensors }: Archive): void {
  const [stray] = [...tensors.keys(), ...[...metadata.keys()].filter((key) => key.endsWith(".class"))];
  if (stray !== undefined) throw invalidModel(`${show(stray)} belongs to no part of it`);
}

function readEstimator(archive: Archive, prefix: string, known: Known): BaseEstimator {
  const { metadata, tensors } = archive;
  const field = (name: string) => readField(archive, prefix + name);
  const name = metadata.get(`${prefix}class`);
  const Method = known.methods.find(({ declaration }) => declaration.name === name);
  if (Method === undefined) {
    throw (
      known.lacking?.(show(name)) ?? invalidModel(`this release has no method ${show(name)}. Upgrade subspace-learn`)
    );
  }

  const [options, classes, facts] = [field("options"), field("labels"), field("fit")];
  const { features, viewWidths, converged, warnings } = isRecord(facts) ? facts : ({} as Record<string, unknown>);
  const history = tensors.get(`${prefix}history`) ?? new Float64Array();
  const hasLabels = Array.isArray(classes) && classes.every(isLabel);
  const hasFacts = isCount(features) && typeof converged === "boolean" && isTextList(warnings);
  const hasViews = Array.isArray(viewWidths) && viewWidths.every(isCount) && sum(viewWidths) === features;
  if (!(isRecord(options) && hasViews && hasLabels && hasFacts && isFloat64Array(history))) {
    throw invalidModel(`the description of its ${name} is damaged`);
  }

  const table = Method.declaration.state;
  const state = Object.fromEntries(Object.keys(table).map((slot) => [slot, tensors.get(prefix + slot)]));
  const model = new Method(options);
  const fault =
    findLabelFault(model, classes) ?? findStateFault(table, model.options, { features, viewWidths, classes, state });
  if (fault !== undefined) throw invalidModel(`in its ${name}, ${fault}`);
  // What is read is taken out, so that `checkNothingLeft` finds the rest.
  for (const slot of ["history", ...Object.keys(table)]) tensors.delete(prefix + slot);
  metadata.delete(`${prefix}class`);

  model[FITTED] = {
    features,
    viewWidths: Object.freeze(viewWidths),
    classes: Object.freeze(classes),
    state,
    history: Object.freeze([...history]),
    converged,
    warnings: Object.freeze(warnings),
    ...readComposite(archive, prefix, Method, { features, classes }),
  };
  return model;
}

function readModel(archive: Archive, known: Known): Estimator {
  if (archive.metadata.get("class") !== "Pipeline") return readEstimator(archive, "", known);
  const length = Number(archive.metadata.get("steps"));
  if (!isCount(length) || length > archive.metadata.size) throw invalidModel("its number of steps is damaged");
  return readPipeline(archive, "", length, known);
}

const readCategories = (value: unknown) => (isCategories(value) ? value.map((list) => list ?? undefined) : undefined);

function readCut(value: unknown): ModelNotes["cutFrom"] {
  const { features, categories, columns } = Object(value);
  const isSound =
    isCount(features) && Array.isArray(columns) && columns.every((at) => isCount(at + 1) && at < features);
  return isSound ? { features, categories: readCategories(categories), columns } : undefined;
}

function readNotes({ metadata }: Archive): ModelNotes {
  const notes = parseJson(metadata.get("notes") ?? "{}", '"notes"');
  if (!isRecord(notes)) throw invalidModel('"notes" is damaged');
  return {
    featureNames: isTextList(notes.featureNames) ? notes.featureNames : undefined,
    labelName: typeof notes.labelName === "string" ? notes.labelName : undefined,
    categories: readCategories(notes.categories),
    places: isColumnPlaces(notes.places) ? notes.places : undefined,
    fillValues:
      Array.isArray(notes.fillValues) && notes.fillValues.every(Number.isFinite) ? notes.fillValues : undefined,
    imageShape: isImageShape(notes.imageShape) ? notes.imageShape : undefined,
    color: isColor(notes.color) ? notes.color : undefined,
    cutFrom: readCut(notes.cutFrom),
    transformSteps: isCount(notes.transformSteps) ? notes.transformSteps : undefined,
    job: typeof notes.job === "string" ? notes.job : undefined,
  };
}

export function readSaved<Model extends Estimator>(file: Uint8Array | ArrayBuffer, known: Known): SavedModel<Model> {
  const bytes = isArrayBuffer(file) ? new Uint8Array(file) : file;
  if (!isBytes(bytes)) {
    throw new SubspaceError(
      "INVALID_INPUT",
      `load takes the bytes of a model file, not ${show(file)}. For a path, use readModel.`,
    );
  }
  const archive = decodeArchive(bytes);
  checkEnvelope(archive);
  resolveAliases(archive);
  try {
    const model = readModel(archive, known) as Model;
    checkNothingLeft(archive);
    return { model, notes: readNotes(archive) };
  } catch (error) {
    const fromOptions = error instanceof SubspaceError && error.code === "INVALID_OPTION";
    throw fromOptions ? invalidModel(error.message.replace(/\.$/, ""), error) : error;
  }
}

/**
 * `loadWithNotes` for a model that is made of these classes, so that a bundle need not hold the others.
 *
 * @example const { model, notes } = loadOnly([StandardScaler, LDA], bytes)
 */
export function loadOnly<Model extends Estimator = Transformer & Classifier>(
  methods: readonly MethodClass[],
  file: Uint8Array | ArrayBuffer,
): SavedModel<Model> {
  if (!Array.isArray(methods) || !methods.every((Method) => typeof Method === "function" && "declaration" in Method)) {
    throw new SubspaceError("INVALID_INPUT", "loadOnly takes a list of classes first, as in loadOnly([LDA], bytes).");
  }
  const lacking = (name: string) =>
    new SubspaceError("UNSUPPORTED", `The model has the method ${name}. Add that class to the list for loadOnly.`);
  return readSaved<Model>(file, { methods, lacking });
}
