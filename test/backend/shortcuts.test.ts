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
