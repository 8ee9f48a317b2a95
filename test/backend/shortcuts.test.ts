// The addon takes shortcuts that WASM goes without, so the two are independent ways to one answer.
import { describe, expect, test } from "vitest";
import * as lib from "../../src/index.js";
import { findMethod } from "../../src/methods/registry.js";
import { expectClose } from "../support/assertions.js";
import { randomMatrix, range } from "../support/data.js";
import { has } from "../support/needs.js";

const [ROWS, FEATURES] = [150, 600];
// Classes of unequal sizes, one of them a single row.
const y = range(ROWS).map((row) => Math.floor(Math.sqrt(3 * row)));

function samples(seed, change = (value) => value) {
  const X = randomMatrix(ROWS, FEATURES, seed);
  X.data.set(X.data.map((value, at) => change(value + Math.sin((at % FEATURES) * y[Math.floor(at / FEATURES)]))));
  return X;
}

const sets = {
  "independent rows": (seed) => samples(seed),
  "rows far from the origin": (seed) => samples(seed, (value) => value + 100),
  "a repeated row": (seed) => samples(seed).selectRows(range(ROWS).map((row) => (row === 100 ? 99 : row))),
};

describe.runIf(has("addon")).each(Object.keys(sets))("on %s of many features", (name) => {
  test.each(["XQDA", "KISSME", "KernelKISSME", "IncrementalKernelKISSME", "OCDLPP", "KernelNDA"])(
    "the native %s gives what WASM gives",
    async (method) => {
      const [X, queries] = [sets[name](1), sets[name](2).selectRows([0, 20, 50, 90, 140])];
      const outputs = [];
      for (const backend of ["wasm", "native"]) {
        await lib.init({ backend });
        const model = new (findMethod(method))().fit(X, y);
        outputs.push(lib.isTransformer(model) ? model.transform(queries) : model.distances(queries, queries));
      }
      expect(outputs[0].get(0, 1)).not.toBe(0);
      expectClose(outputs[1], outputs[0], 1e-8);
    },
  );
});

describe.runIf(has("addon"))("a few principal components of many", () => {
  // Column j is a cosine of its own frequency, so the columns are centred and orthogonal, with these variances.
  const [rows, cols] = [700, 520];
  const spectra = {
    "fall off": (j) => 1 / (1 + j) ** 2,
    "come in equal pairs": (j) => 1 / (1 + (j >> 1)) ** 2,
    "are nearly all alike": (j) => 2 - j / cols,
    "end early": (j) => (j < 12 ? 12 - j : 0),
  };

  test.each(Object.keys(spectra))("are the largest if the variances %s", async (name) => {
    await lib.init({ backend: "native" });
    const X = new lib.Matrix(rows, cols);
    for (const j of range(cols)) {
      const height = Math.sqrt((2 * (rows - 1) * spectra[name](j)) / rows);
      for (const i of range(rows)) X.data[i * cols + j] = height * Math.cos((Math.PI * (j + 1) * (i + 0.5)) / rows);
    }
    const turned = lib.linalg.multiply(X, lib.linalg.qr(randomMatrix(cols, cols, 3)).Q);
    const model = new lib.PCA({ nComponents: 10 }).fit(turned);
    const expected = range(10).map(spectra[name]);
    expectClose(model.explainedVariance, expected, 1e-12);
    const scatter = expected.map((variance, i) => range(10).map((j) => (i === j ? variance * (rows - 1) : 0)));
    expectClose(lib.linalg.gram(model.transform(turned), { of: "columns" }), scatter, 1e-12);
  });
});
