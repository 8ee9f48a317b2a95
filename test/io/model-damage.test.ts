// The checksum stops accidents. These files have a right one, so the damage reaches the checks behind it.
// SUBSPACE_ALL_EDITS=1 tries every edit in place of a sample.
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { Random } from "../../src/core/random.js";
import * as lib from "../../src/index.js";
import { expectError } from "../support/assertions.js";
import { blobs } from "../support/data.js";
import { edited, editsOf } from "./model-edits.js";

const { load, Matrix, SubspaceError, save } = lib;
const SAMPLE = process.env.SUBSPACE_ALL_EDITS ? Infinity : 250;

const folder = new URL("../fixtures/models/", import.meta.url);
const { X, y } = blobs({ rows: 18, features: 6 });
const inViews = (model) => save(model.fit(X, y, { viewWidths: [2, 1, 3] }));
const FILES = {
  ...Object.fromEntries(
    readdirSync(folder)
      .filter((name) => name.endsWith(".safetensors"))
      .map((name) => [name.replace(".safetensors", ""), readFileSync(new URL(name, folder))]),
  ),
  // Layouts that the default options do not reach.
  "linear SVC": save(new lib.SVC({ kernel: "linear" }).fit(X, y)),
  "precomputed SVC": save(new lib.SVC({ kernel: "precomputed" }).fit(lib.kernelMatrix(X), y)),
  "linear KernelDA": save(new lib.KernelDA({ kernel: "linear" }).fit(X, y)),
  "grouped HMMF": inViews(new lib.HMMF({ groups: [[0, 2], [1]], nComponents: [3, 1] })),
  "independent SAGP": inViews(new lib.SAGP({ encoder: "independent", kernels: [["rbf"], ["linear"], ["mlp"]] })),
  "mixed SubspaceKernelSVM": inViews(new lib.SubspaceKernelSVM({ kernels: ["rbf", "linear", "polynomial"] })),
};

const TAKE_ROWS = ["transform", "decisionFunction", "predictProba", "distances", "similarities", "residuals"];

/** A call of each getter, and of each method that uses the fit. */
function usesOf(model) {
  const rows = new Matrix(2, model.nFeaturesIn);
  rows.data.set(rows.data.map((_, i) => 1 + Math.sin(i)));
  const uses = {
    ...Object.fromEntries(
      [...TAKE_ROWS, "encode", "embed", "addSamples"].map((name) => [name, () => model[name](rows)]),
    ),
    predict() {
      const labels = model.predict(rows);
      const isKnown = (label) => (model.roles.includes("classifier") ? model.classes.includes(label) : label >= 0);
      if (labels.length !== 2 || !labels.every(isKnown)) throw new Error(`it answers ${labels}`);
    },
    decisionFunction() {
      if (model.decisionFunction(rows).cols !== model.classes.length) throw new Error("it lacks a column for a class");
    },
    transformView: () => model.transformView([Array(model.viewWidths[0]).fill(1)], 0),
    transformLazily: () => model.transformLazily(rows).view(0),
    sample: () => model.sample(model.classes),
    addPair: () => model.addPair(0, 1, true),
    clone: () => load(save(model)).clone(),
  };
  const isProtected = (name) => name === "encode" && (model instanceof lib.SAGP || model instanceof lib.MKSGP);
  const calls = Object.entries(uses).filter(([name]) => name in model && !isProtected(name));
  for (let owner = model; owner.constructor !== Object; owner = Object.getPrototypeOf(owner)) {
    const getters = Object.entries(Object.getOwnPropertyDescriptors(owner)).filter(([, { get }]) => get);
    calls.push(...getters.map(([name]) => [name, () => model[name]]));
  }
  return calls;
}

function attempt(call) {
  try {
    return { value: call() };
  } catch (error) {
    return { error };
  }
}

test.each(Object.keys(FILES))("an edited %s is refused, or is a model that can be used", (name) => {
  const outcomes = { refused: 0, loaded: 0 };
  const faults = [];
  for (const [edit, change] of new Random(5).shuffled(editsOf(FILES[name])).slice(0, SAMPLE)) {
    const { value: model, error: refusal } = attempt(() => load(edited(FILES[name], change)));
    outcomes[refusal ? "refused" : "loaded"]++;
    if (refusal && refusal.code !== "INVALID_MODEL_FILE") faults.push(`${edit}; load: ${refusal}`);
    for (const [use, call] of refusal ? [] : usesOf(model)) {
      const { error } = attempt(call);
      const isProper = error instanceof SubspaceError && !["INTERNAL", "INVALID_MODEL_FILE"].includes(error.code);
      if (error && !isProper) faults.push(`${edit}; ${use}: ${error}`);
    }
  }
  expect(faults).toEqual([]);
  expect(Math.min(outcomes.refused, outcomes.loaded)).toBeGreaterThan(0);
});

const setting = (key, fields) => (archive) =>
  archive.metadata.set(key, JSON.stringify({ ...JSON.parse(archive.metadata.get(key)), ...fields }));
const filling = (name, value) => (archive) => archive.tensors.get(name).fill(value);
const deleting = (name) => (archive) => archive.tensors.delete(name);
const writing = (key, text) => (archive) => archive.metadata.set(key, text);

// Several of these would raise no error later, but answer wrongly.
test.each([
  ["SVC", /"supportVectors" is missing/, deleting("supportVectors")],
  ["SVC", /"gamma" holds a width that is not above 0/, ({ tensors }) => tensors.set("gamma", -1)],
  ["linear SVC", /"mean" is missing/, deleting("mean")],
  ["precomputed SVC", /"support" points beyond the 18 columns/, ({ tensors }) => tensors.get("support").fill(18, -1)],
  ["KNeighborsClassifier", /"references" has 18 rows, but nNeighbors is 19/, setting("options", { nNeighbors: 19 })],
  ["KNeighborsClassifier", /"rowClasses" leaves out some of the 3 classes/, filling("rowClasses", 0)],
  ["HMMF", /"latentSizes" adds up to 6 where there are 4 outputs/, filling("latentSizes", 3)],
  ["HMMF", /"latentSizes" has 2 groups where 1 are expected/, setting("options", { groups: [[0, 1]] })],
  ["JSSL", /"ranks" adds up to 2 where there are 6 directions/, filling("ranks", 1)],
  ["MKSGP", /"scales" has 2 views where 1 are expected/, setting("fit", { viewWidths: [6] })],
  ["SAGP", /"duals" has 2 encoderOutputs where 4 are expected/, setting("options", { encoder: "independent" })],
  ["KernelPCA", /"gamma" holds a width, which the linear kernel/, setting("options", { kernel: "linear" })],
  ["PCA", /"components" has 6 outputs where 2 are expected/, setting("options", { nComponents: 2 })],
  ["StandardScaler", /"scale" holds a value that is not above 0/, filling("scale", -1)],
  ["OneHotEncoder", /"sources" repeats a column/, setting("options", { columns: [1] })],
  ["LDA", /"labels" has a repeat or is out of order/, writing("labels", '["bee","ant","cat"]')],
  ["Pipeline", /"2\.\w+" belongs to no part of it/, writing("steps", "2")],
  ["AutoClassifier", /description of its members is damaged/, setting("findings", { results: [{ description: "" }] })],
])("%s is refused because %s", (name, message, change) => {
  expectError(() => load(edited(FILES[name], change)), "INVALID_MODEL_FILE", message);
});

test("a pipeline whose steps do not join is refused", () => {
  const steps = [new lib.PCA({ nComponents: 2 }).fit(X), new lib.LDA().fit(X, y)];
  expectError(
    () => load(save(new lib.Pipeline(steps))),
    "INVALID_MODEL_FILE",
    /PCA gives 2 columns, .* LDA .* takes 6/,
  );
});

test("every transformer loads in front of another step", () => {
  for (const first of Object.values(FILES).map((file) => load(file))) {
    if (!first.roles.includes("transformer")) continue;
    const pipeline = new lib.Pipeline([first, new lib.Normalizer().fit(first.transform(X))]);
    expect(load(save(pipeline)).transform(X)).toEqual(pipeline.transform(X));
  }
});
