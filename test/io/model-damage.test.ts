// The checksum stops accidents. These files have a right one, so the damage reaches the checks behind it.
import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { load, Matrix, methods, SubspaceError } from "../../src/index.js";
import { checksumOf } from "../../src/io/model/format.js";
import { decodeArchive, encodeArchive } from "../../src/io/model/safetensors.js";

const VALUES = [null, -1, 0, 1, 2.5, 1e9, "", "x", true, [], [0], ["a", "a"], {}];
const TENSORS = [0, -1, new Float64Array(), new Float64Array(2), Uint32Array.of(9), new Matrix(0, 0), new Matrix(1, 1)];

const pick = (list, choice) => list[choice % list.length];

function damageMetadata({ metadata }, [first, second, third]) {
  const key = pick([...metadata.keys()], first);
  const fields = metadata.get(key).startsWith("{") ? JSON.parse(metadata.get(key)) : {};
  const field = pick(Object.keys(fields), second);
  const value = pick(VALUES, third);
  metadata.set(key, JSON.stringify(field === undefined ? value : { ...fields, [field]: value }));
}

function damageTensor({ tensors }, [first, second]) {
  const name = pick([...tensors.keys()], first);
  if (name !== undefined) tensors.set(name, pick(TENSORS, second));
}

test.each([...methods.map(({ name }) => name), "Pipeline"])(
  "an edited %s is loaded or refused, never a crash",
  (name) => {
    const file = readFileSync(new URL(`../fixtures/models/${name}.safetensors`, import.meta.url));
    const choices = fc.noBias(fc.tuple(fc.nat(999), fc.nat(999), fc.nat(999)));
    let refused = 0;
    const property = fc.property(fc.constantFrom(damageMetadata, damageTensor), choices, (damage, choice) => {
      const archive = decodeArchive(file);
      damage(archive, choice);
      archive.metadata.set("checksum", checksumOf(archive));
      try {
        load(encodeArchive(archive));
      } catch (error) {
        if (!(error instanceof SubspaceError && error.code === "INVALID_MODEL_FILE")) throw error;
        refused++;
      }
    });
    fc.assert(property, { seed: 5, numRuns: 100 });
    expect(refused).toBeGreaterThan(0);
  },
);
