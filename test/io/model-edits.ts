// Every small edit of a model file: of one tensor, of one named size throughout, or of one piece of metadata.
import { shapeOf } from "../../src/core/state.js";
import { Matrix, methods } from "../../src/index.js";
import { checksumOf } from "../../src/io/model/format.js";
import { decodeArchive, encodeArchive } from "../../src/io/model/safetensors.js";

/** A file that is wrong in its content, though its checksum is right. */
export function edited(file, change) {
  const archive = decodeArchive(file);
  change(archive);
  archive.metadata.set("checksum", checksumOf(archive));
  return encodeArchive(archive);
}

/** Cut or repeated along one axis. */
function resized(tensor, axis, length) {
  if (!(tensor instanceof Matrix)) return tensor.constructor.from({ length }, (_, i) => tensor[i % tensor.length]);
  const [rows, cols] = shapeOf(tensor).with(axis, length);
  const at = (i) => tensor.get(Math.floor(i / cols) % tensor.rows, (i % cols) % tensor.cols);
  return new Matrix(
    rows,
    cols,
    Float64Array.from({ length: rows * cols }, (_, i) => at(i)),
  );
}

function withValues(tensor, change) {
  if (typeof tensor === "number") return change([tensor])[0];
  if (tensor instanceof Matrix) return new Matrix(tensor.rows, tensor.cols, change(tensor.data.slice()));
  return change(tensor.slice());
}

const lengthsNear = (length) => [...new Set([0, 1, length - 1, length + 1, 2 * length])].filter((n) => n !== length);
const NUMBERS = [0, -1, 1, 2, 0.5, 7, 1e9, 1e300, 1e-300];
const REVALUINGS = [
  ...NUMBERS.flatMap((value) => [
    [`all ${value}`, (values) => values.fill(value)],
    [`first ${value}`, (values) => values.fill(value, 0, 1)],
    [`last ${value}`, (values) => values.fill(value, -1)],
  ]),
  ["reversed", (values) => values.reverse()],
  ["negated", (values) => values.map((value) => -value)],
  ["plus 1", (values) => values.map((value) => value + 1)],
  ["1 moved", (values) => values.map((value, i) => value + ([1, -1][i] ?? 0))],
];
const OTHER_TENSORS = [0, new Float64Array(2), Uint32Array.of(9), new Matrix(1, 1)];

function* tensorEdits(name, tensor) {
  const to = (how, make) => [`${name}: ${how}`, ({ tensors }) => tensors.set(name, make())];
  yield [`${name}: deleted`, ({ tensors }) => tensors.delete(name)];
  for (const [i, other] of OTHER_TENSORS.entries()) yield to(`other tensor ${i}`, () => other);
  for (const [how, change] of REVALUINGS) yield to(how, () => withValues(tensor, change));
  for (const [axis, length] of shapeOf(tensor).entries()) {
    for (const n of lengthsNear(length)) yield to(`axis ${axis} of ${n}`, () => resized(tensor, axis, n));
  }
}

/** These leave the shapes in agreement with each other. */
function* sizeEdits(prefix, table, tensors) {
  const axes = Object.entries(table)
    .filter(([slot]) => tensors.has(prefix + slot))
    .flatMap(([slot, { sizes }]) => sizes.map((size, axis) => ({ name: prefix + slot, size, axis })));
  for (const size of new Set(axes.map((use) => use.size))) {
    const uses = axes.filter((use) => use.size === size);
    for (const n of lengthsNear(shapeOf(tensors.get(uses[0].name))[uses[0].axis]).filter(Boolean)) {
      const change = (archive) => {
        for (const { name, axis } of uses) archive.tensors.set(name, resized(archive.tensors.get(name), axis, n));
      };
      yield [`${prefix}${size}: ${n} throughout`, change];
    }
  }
}

// No large numbers, since a model may rightly be told to iterate for hours.
const VALUES = [
  null,
  -1,
  0,
  1,
  2,
  2.5,
  40,
  "",
  "x",
  true,
  false,
  [],
  [0],
  [1, 1],
  [9],
  [[0]],
  [[0, 1]],
  ["a", "a"],
  {},
];

/** The value with one part changed, at any depth. */
function* variantsOf(value) {
  yield* VALUES;
  if (typeof value === "number") yield* [value - 1, value + 1];
  if (typeof value !== "object" || value === null) return;
  if (Array.isArray(value)) {
    yield* [value.slice(1), value.slice(0, -1), value.toReversed(), [...value, value[0]], [...value, "z"]];
    for (const variant of variantsOf(value[0])) yield [variant, ...value.slice(1)];
    return;
  }
  for (const [name, field] of Object.entries(value)) {
    for (const variant of [undefined, ...variantsOf(field)]) yield { ...value, [name]: variant };
  }
}

function* metadataEdits({ metadata, tensors }, key, text) {
  const to = (value) => [`${key}: ${value}`, (archive) => archive.metadata.set(key, value)];
  yield [`${key}: deleted`, (archive) => archive.metadata.delete(key)];
  const prefix = key.replace(/[^.]*$/, "");
  const { state = {}, options = {} } =
    methods.find(({ name }) => name === metadata.get(`${prefix}class`))?.declaration ?? {};
  if (key.endsWith("class")) {
    yield* methods.map(({ name }) => to(name));
    yield* sizeEdits(prefix, state, tensors);
  }
  if (!/^[[{\d]/.test(text)) return;
  const value = JSON.parse(text);
  for (const variant of variantsOf(value)) yield to(JSON.stringify(variant));
  if (key.endsWith("options")) {
    for (const [name, { choices = [], grid = [] }] of Object.entries(options)) {
      for (const other of [...choices, ...grid]) yield to(JSON.stringify({ ...value, [name]: other }));
    }
  }
  if (key.endsWith("fit")) {
    const { features } = value;
    for (const viewWidths of [[features], [1, features - 1], [1, 1, features - 2], [features - 1], [features, 1]]) {
      yield to(JSON.stringify({ ...value, features: viewWidths.reduce((a, b) => a + b), viewWidths }));
    }
  }
}

/** Pairs of a description and a change for `edited`. */
export function editsOf(file) {
  const archive = decodeArchive(file);
  archive.metadata.delete("checksum");
  return [
    ...[...archive.tensors].flatMap(([name, tensor]) => [...tensorEdits(name, tensor)]),
    ...[...archive.metadata].flatMap(([key, text]) => [...metadataEdits(archive, key, text)]),
  ];
}
