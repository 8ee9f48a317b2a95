import fc from "fast-check";
import { expect, it } from "vitest";
import { StandardScaler, save } from "../../../src/index.js";
import { failure, finiteDoubles, isReadOrRefused, matrices, read, SAMPLE, SEEDED, withFlips } from "./support.js";

function safetensors(tensors: Record<string, [dtype: string, shape: number[], data: ArrayBufferView]>) {
  let end = 0;
  const entries = Object.entries(tensors).map(([name, [dtype, shape, { byteLength }]]) => {
    end += byteLength;
    return [name, { dtype, shape, data_offsets: [end - byteLength, end] }];
  });
  const header = Buffer.from(JSON.stringify(Object.fromEntries(entries)));
  const parts = [BigUint64Array.of(BigInt(header.length)), header, ...Object.values(tensors).map(([, , data]) => data)];
  return Buffer.concat(parts.map((part) => Buffer.from(part.buffer, part.byteOffset, part.byteLength)));
}

const labelled = safetensors({
  embeddings: ["F32", [4, 3], Float32Array.from(SAMPLE.X.flat())],
  labels: ["I64", [4], BigInt64Array.from(SAMPLE.y, BigInt)],
});

it("reads samples and labels", () => {
  expect(read(labelled)).toMatchObject({ X: SAMPLE.X, y: SAMPLE.y, labelName: "labels" });
});

it.each([
  ["F16", Uint16Array.of(0x3e00, 0xc200, 0, 0x4500), [1.5, -3, 0, 5]],
  ["BF16", Uint16Array.of(0x3fc0, 0xc040, 0, 0x40a0), [1.5, -3, 0, 5]],
  ["I8", Int8Array.of(1, -3, 0, 5), [1, -3, 0, 5]],
  ["U16", Uint16Array.of(1, 60000, 0, 5), [1, 60000, 0, 5]],
  ["BOOL", Uint8Array.of(1, 0, 0, 1), [1, 0, 0, 1]],
])("reads %s", (dtype, data, values) => {
  expect(read(safetensors({ a: [dtype, [2, 2], data] }), { label: false }).X.flat()).toEqual(values);
});

it("asks for the labels of a matrix alone", () => {
  const file = safetensors({ a: ["F64", [2, 2], new Float64Array(4)] });
  expect(() => read(file)).toThrow(failure(/a \(2×2 F64\).*--labels/));
});

it("says that a model is not data", () => {
  expect(() => read(save(new StandardScaler().fit(SAMPLE.X)))).toThrow(failure(/a saved model, and not data/));
});

it("gives back any matrix", () => {
  const roundTrip = (X) => {
    const file = safetensors({ X: ["F64", [X.length, X[0].length], Float64Array.from(X.flat())] });
    expect(read(file, { label: false }).X).toEqual(X);
  };
  fc.assert(fc.property(matrices(finiteDoubles), roundTrip), SEEDED);
});

it("refuses a file that is cut short, and reads or refuses one with flipped bytes", async () => {
  for (let end = 9; end < labelled.length; end++) {
    expect(() => read(labelled.subarray(0, end))).toThrow(failure(/cut short/));
  }
  await fc.assert(
    fc.asyncProperty(withFlips(labelled), (bytes) => isReadOrRefused(bytes)),
    SEEDED,
  );
});
