import { strict as assert } from "node:assert";
import { declared, outputsOf } from "../support/examples.js";

/** Three interleaved classes. Every step is exact or one rounding, so that each platform gets the same bits. */
export function classes(rows, features, seed = 1) {
  const generator = (state) => () => {
    state = (state * 48271) % 2147483647;
    return state / 2147483647;
  };
  const [centre, noise] = [generator(12345), generator(987654 + seed)];
  const centres = [0, 1, 2].map(() => Array.from({ length: features }, () => 3 * centre()));
  const y = Array.from({ length: rows }, (_, row) => row % 3);
  return { X: y.map((label) => centres[label].map((value) => value + noise() + noise() + noise() - 1)), y };
}

const plain = (value) => value.toArray?.() ?? Array.from(value);

/** What a method answers about new rows, as plain lists. */
export function answersOf(name, rows, features) {
  const { X, y } = classes(rows, features);
  const model = declared.find((method) => method.name === name).create(features);
  const outputs = outputsOf(model.fit(X, y), classes(12, features, 2).X);
  if ("fitPredict" in model) outputs.labels = model.labels;
  assert(Object.keys(outputs).length > 0, `${name} gave nothing to compare.`);
  return Object.fromEntries(Object.entries(outputs).map(([method, value]) => [method, plain(value)]));
}

/** Labels must be equal, and numbers within `tolerance` of the largest expected magnitude. */
export function assertAlike(actual, expected, tolerance) {
  for (const method of Object.keys(expected)) {
    const [found, wanted] = [plain(actual[method]).flat(), expected[method].flat()];
    if (method === "predict" || method === "labels") assert.deepEqual(found, wanted);
    else {
      assert.equal(found.length, wanted.length);
      const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
      const difference = largest(wanted.map((value, i) => value - found[i]));
      assert(difference <= tolerance * largest(wanted), `${method} is off by ${difference} in ${largest(wanted)}.`);
    }
  }
}
